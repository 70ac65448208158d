import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import { beforeAll, expect, onTestFinished, test } from "vitest";
import { projectPath } from "../../../server/base/project.ts";
import { expectAccessible } from "../../support/axe.ts";
import { useBrowser } from "../../support/browser.ts";
import { button, deliver, previewOf, source, sourceText } from "../../support/dashboard.ts";
import { download, useDisk } from "../../support/exports.ts";
import { photo, png } from "../../support/media.ts";
import { readPdf } from "../../support/pdf.ts";
import { useSite } from "../../support/site.ts";
import { wordFile } from "../../support/word.ts";

const site = useSite();
const open = useBrowser();
const save = useDisk();
const sample = (path) => projectPath("tests/server/formats/import/cases", path);
let user;
beforeAll(async () => {
  user = await site.addUser("An author", "author");
});

test("a folder and a dropped file are imported with a report, and their pictures are in the library", async () => {
  const page = await open(`${site.url}/admin/articles`, { user });
  await page.getByLabel("a folder").setInputFiles(sample("hugo/input"));
  await page.getByText("Imported 2 drafts.").waitFor();
  await page.getByText(/nothing like "badge"/).waitFor();
  await expectAccessible(page);
  await deliver(
    page.getByRole("heading", { name: "Articles" }),
    "drop",
    "Report.docx",
    await wordFile(await photo("png")),
  );
  await page.getByText("Imported 1 draft.").waitFor();

  await page.getByRole("link", { name: "Media" }).click();
  const card = page.getByRole("listitem", { name: "hull.svg" });
  await card.getByRole("link", { name: "Boats" }).waitFor();
  await expectAccessible(page);
  await button(card, "Delete").click();
  await page.getByText("It will be missing from Boats.").waitFor();
  await button(page.getByRole("dialog"), "Delete").click();
  await card.waitFor({ state: "detached" });
});

test("the editor takes rich text, documents, a bibliography and pictures from other sites", async () => {
  const remote = createServer((_, response) =>
    response
      .writeHead(200, { "Content-Type": "image/png", "Access-Control-Allow-Origin": "*" })
      .end(png(9, 9)),
  ).listen(0, "127.0.0.1");
  onTestFinished(() => remote.close());
  await once(remote, "listening");
  await site.publish("open", `![Far](http://127.0.0.1:${remote.address().port}/far.png)\n`);
  const page = await open(`${site.url}/admin/articles/open`, {
    user,
    viewport: { width: 1280, height: 1600 },
  });
  await source(page).evaluate(
    (element, html) => {
      const clipboardData = new DataTransfer();
      clipboardData.setData("text/html", html);
      clipboardData.setData("text/plain", "Ports");
      element.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true, cancelable: true }));
    },
    readFileSync(sample("pasted-from-google-docs/input/pasted.html"), "utf8"),
  );
  await expect.poll(() => sourceText(page)).toContain("## Ports\n\n**Deep** *water*");
  await deliver(
    source(page),
    "paste",
    "notes.md",
    "---\ntitle: Notes\n---\n\nSee [@tides].\n\n```mermaid\ngraph LR\nEbb-->Flood\n```\n",
  );
  await deliver(source(page), "paste", "refs.bib", readFileSync(sample("myst/input/refs.bib")));
  await expect
    .poll(() => sourceText(page))
    .toMatch(/^---\ntitle: Notes\nbibliography: \/media\/\w+\.bib\n---\n/);
  const preview = await previewOf(page);
  await preview.locator(".cb-references").waitFor();
  await preview.locator(".cb-diagram svg").getByText("Flood").waitFor();

  await button(page, "Media").click();
  await button(page, "Copy them in").click();
  await expect.poll(() => sourceText(page)).toMatch(/!\[Far\]\(\/media\/\w+\.png\)/);
  await button(page, "Media").click();
  await button(page.getByRole("listitem", { name: "far.png" }), "Insert").click();
  await expect.poll(() => sourceText(page)).toMatch(/!\[far\]\(\/media/);
});

test("code is copied, and a diagram is drawn in the page, offline and in print, at no cost to other pages", async () => {
  const code = '> [!TIP]\n> Read it twice.\n\n```js title="tide.js" {2}\nrise();\nfall();\n```\n';
  await site.publish("code", code);
  await site.publish(
    "diagram",
    `${code}\n\`\`\`mermaid\ngraph LR\nA[Moon] -->|pulls| B[Sea] --> C[Harbour] --> D[Boats]\n\`\`\`\n\n\`\`\`mermaid\nnonsense\n\`\`\``,
  );
  await site.publish("prose", "Words.");
  expect(await site.html("/articles/prose")).not.toContain("fences");

  const asked = [];
  const page = await open(`${site.url}/articles/code`, {
    permissions: ["clipboard-read", "clipboard-write"],
    before: (one) => one.on("request", (request) => asked.push(request.url())),
  });
  await button(page, "Copy").click();
  await button(page, "Copied").waitFor();
  expect([
    await page.evaluate(() => navigator.clipboard.readText()),
    asked.filter((url) => url.includes("mermaid")),
  ]).toEqual(["rise();\nfall();", []]);

  for (const url of [
    await save("diagram.html", await download(site, "/articles/diagram/export.html")),
    `${site.url}/articles/diagram`,
  ]) {
    await page.goto(url);
    await page.locator(".cb-diagram svg").getByText("Harbour").waitFor();
    await page.getByText("This diagram cannot be drawn.").waitFor();
  }
  const { text } = readPdf(await download(site, "/articles/diagram/export.pdf"));
  expect([text.includes("Harbour"), text.includes("graph LR")]).toEqual([true, false]);
});
