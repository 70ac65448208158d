/** Reads PDFs with Poppler, which is installed if it is missing. */
import { execFileSync, spawnSync } from "node:child_process";

const asRoot = process.getuid?.() === 0 ? "" : "sudo -n ";
const installers = [
  `${asRoot}apt-get update && ${asRoot}apt-get install -y poppler-utils`,
  `${asRoot}dnf install -y poppler-utils`,
  `${asRoot}apk add poppler-utils`,
  "brew install poppler",
];
const isInstalled = () => !spawnSync("pdftotext", ["-v"]).error;

export function requirePoppler() {
  for (const command of installers) {
    if (isInstalled()) return;
    console.log(`Poppler was not found. Trying: ${command}`);
    const env = { ...process.env, DEBIAN_FRONTEND: "noninteractive" };
    spawnSync(command, { shell: true, stdio: "inherit", timeout: 600_000, env });
  }
  if (!isInstalled()) throw new Error("The PDF tests need pdftotext. Install Poppler's utilities.");
}

/** How many of the first page's pixels, at 36 to the inch, have about that colour. */
export function countPixels(bytes, colour) {
  const page = execFileSync("pdftoppm", ["-r", "36", "-l", "1", "-"], { input: bytes });
  let count = 0;
  for (let at = page.indexOf("255\n") + 4; at < page.length; at += 3)
    if (colour.every((part, index) => Math.abs(page[at + index] - part) < 8)) count++;
  return count;
}

export function readPdf(bytes) {
  const run = (tool, ...options) => execFileSync(tool, options, { input: bytes, stdio: "pipe" }).toString();
  const pages = run("pdftotext", "-", "-")
    .split("\f")
    .slice(0, -1)
    .map((page) => page.replace(/\s+/g, " ").trim());
  const info = run("pdfinfo", "-");
  const outline = run("pdftohtml", "-xml", "-i", "-stdout", "-", "unused");
  return {
    pages,
    text: pages.join(" "),
    pageCount: Number(/Pages:\s+(\d+)/.exec(info)[1]),
    paper: /Page size:.*\((\w+)\)/.exec(info)?.[1],
    links: run("pdfinfo", "-url", "-").match(/https?:\S+/g) ?? [],
    bitmaps: run("pdfimages", "-list", "-").trim().split("\n").length - 2,
    bookmarks: [...outline.matchAll(/<item[^>]*>(.*?)<\/item>/g)].map(([, title]) => title),
  };
}
