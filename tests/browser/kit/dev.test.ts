import { once } from "node:events";
import { mkdirSync, readFileSync, symlinkSync } from "node:fs";
import { get } from "node:http";
import { imageSize } from "image-size";
import { expect, test } from "vitest";
import { projectPath } from "../../../server/base/project.ts";
import { useBrowser } from "../../support/browser.ts";
import { createDesk } from "../../support/cli.ts";

const open = useBrowser();
const ringIn = (place) => () =>
  place
    .frameLocator(".cb-frame iframe")
    .locator("svg")
    .getAttribute("aria-label", { timeout: 1000 })
    .catch(() => "");

test("dev shows a pack and its article, follows saves, and answers only its own pages", async () => {
  const desk = createDesk();
  await desk.ok("init ring");
  const { url, stop } = await desk.start("dev ring --port 0");
  const page = await open(url);
  await page.getByRole("button", { name: "fill" }).click();
  await expect.poll(ringIn(page)).toBe("A ring, 100% full");
  expect(await page.getAttribute(".cb-frame iframe", "sandbox")).toBe("allow-scripts allow-forms");

  desk.edit("ring/index.html", "A ring, 0%", "A hoop, 0%");
  desk.edit("ring/main.js", "A ring", "A hoop");
  await expect.poll(ringIn(page)).toBe("A hoop, 0% full");
  desk.edit("ring/manifest.json", '"index.html"', '"Index.htm"');
  await expect.poll(() => page.getByRole("status").textContent()).toContain('Did you mean "index.html"?');
  expect(await ringIn(page)()).toBe("A hoop, 0% full");
  desk.edit("ring/manifest.json", '"Index.htm"', '"index.html"');
  await expect.poll(() => page.getByRole("status").textContent()).toBe("");

  await page.getByRole("link", { name: "ring.mdx" }).click();
  const preview = page.frameLocator("[title=Preview]");
  await expect.poll(ringIn(preview)).toBe("A hoop, 40% full");
  desk.edit("ring/ring.mdx", "The ring is", "It is now");
  await expect.poll(() => preview.locator("article").textContent()).toContain("It is now");

  const status = async (path, headers) =>
    (await once(get(url + path, { headers }), "response"))[0].resume().statusCode;
  expect([
    await status("/", { Host: "example.com" }),
    await status("/api/packs/ring", { Origin: "null" }),
    await status("/api/packs/ring", {}),
  ]).toEqual([403, 403, 200]);
  expect(await stop()).toEqual([0, null]);
});

test("the React template runs behind its Vite server, and builds", async () => {
  const desk = createDesk();
  await desk.ok("init ring --template react");
  mkdirSync(desk.path("ring/node_modules"));
  for (const name of [".bin", "@types", "react", "react-dom", "vite"])
    symlinkSync(projectPath("node_modules", name), desk.path(`ring/node_modules/${name}`));
  const { url, stop } = await desk.start("dev ring --port 0");
  const page = await open(url);
  await expect.poll(ringIn(page)).toBe("A ring, 0% full");
  await page.getByRole("button", { name: "fill" }).click();
  await expect.poll(ringIn(page)).toBe("A ring, 100% full");
  desk.edit("ring/src/ring.tsx", "A ring", "A hoop");
  await expect.poll(ringIn(page)).toContain("A hoop");
  expect(await page.locator("[data-kind=error]").allTextContents()).toEqual([]);
  await stop();
  expect(await desk.ok("build ring")).toMatchObject({
    out: expect.stringContaining("ring-1.0.0.zip"),
    err: expect.not.stringContaining("warning"),
  });
});

test("snapshot draws the pack after its cues, and enters the picture in the manifest", async () => {
  const desk = createDesk();
  desk.write({
    "flag/manifest.json":
      '{"name": "flag", "version": "1.0.0", "entry": "index.html", "snapshot": "none.svg", "dimensions": {"width": 50, "height": 30}, "cues": ["red"]}',
    "flag/index.html": `<script>
      onmessage = ({ data }) => { if (data.type === "cue") document.documentElement.style.background = data.name };
      parent.postMessage({ type: "ready" }, "*")</script>`,
  });
  await desk.ok("snapshot flag --cue red");
  expect(JSON.parse(desk.read("flag/manifest.json")).snapshot).toBe("snapshot.png");
  const png = readFileSync(desk.path("flag/snapshot.png"));
  expect(imageSize(png)).toMatchObject({ width: 100, height: 60 });
  const page = await open(`data:image/png;base64,${png.toString("base64")}`);
  const corners = await page.evaluate(() => {
    const context = new OffscreenCanvas(100, 60).getContext("2d");
    context.drawImage(document.images[0], 0, 0);
    return [...context.getImageData(0, 0, 1, 1).data, ...context.getImageData(99, 59, 1, 1).data];
  });
  expect(corners).toEqual([255, 0, 0, 255, 255, 0, 0, 255]);
});
