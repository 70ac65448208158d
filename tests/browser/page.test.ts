import { gzipSync } from "node:zlib";
import { beforeAll, expect, test } from "vitest";
import { cueNames, frameOf, gap, received, useBrowser } from "../support/browser.ts";
import { picture, recorder } from "../support/packs.ts";
import { useSite } from "../support/site.ts";

const site = useSite({ CUEBOOK_EXAMPLES: "true", CUEBOOK_VIDEO_HOSTS: "video.example" });
const open = useBrowser();

beforeAll(async () => {
  await site.addPack({ name: "log", dimensions: { width: 600, height: 300 } });
  const sections = Array.from(
    { length: 30 },
    (_, n) =>
      `## Part ${n}\n\nSome *text* and $x^${n % 9}$.\n\n<Visual id="log" />\n\n<Cue target="log" name="go" />`,
  );
  await site.publish("thirty", sections.join("\n\n"));
});

test.each([300, 800])("a pack made %i pixels wide is that wide, and centred on the text", async (width) => {
  await site.addPack({ name: `wide-${width}`, dimensions: { width, height: 200 } });
  await site.publish(`wide-${width}`, `Words.\n\n<Visual id="wide-${width}" />`);
  const page = await open(`${site.url}/articles/wide-${width}`);
  const [text, frame] = await Promise.all(
    [".cb-prose", ".cb-frame"].map((one) => page.locator(one).boundingBox()),
  );
  expect(frame.width).toBe(width);
  expect(frame.x + width / 2).toBeCloseTo(text.x + text.width / 2, 0);
});

test("30 visuals: at most 15 kB of script, no layout shift, and only nearby frames", async () => {
  const scripts = [];
  const page = await open(`${site.url}/articles/thirty`, {
    before: (one) =>
      one.on(
        "response",
        (response) => response.request().resourceType() === "script" && scripts.push(response.body()),
      ),
  });
  await frameOf(page);
  await page.waitForLoadState("networkidle");
  const inline = await page.evaluate(() => [...document.scripts].map((script) => script.text).join(""));
  const bytes = [inline, ...(await Promise.all(scripts))].reduce(
    (sum, code) => sum + gzipSync(code).length,
    0,
  );
  expect(scripts.length).toBeGreaterThan(0);
  expect(bytes).toBeLessThanOrEqual(15_000);
  const shifts = await page.evaluate(() => {
    const observer = new PerformanceObserver(() => {});
    observer.observe({ type: "layout-shift", buffered: true });
    return observer.takeRecords().map(({ value }) => value);
  });
  expect(shifts).toEqual([]);
  expect(await page.locator("iframe").count()).toBeLessThanOrEqual(4);

  await page.evaluate(() => Object.assign(location, { hash: "#ww_k" }));
  await frameOf(page, "ww_k");
  expect(await page.locator("#ww_a iframe").count()).toBe(0);
  await expect
    .poll(async () => (await received(await frameOf(page), "visibility")).at(-1).visible)
    .toBe(false);
});

test("without JavaScript, snapshots stand in for packs and all the text shows", async () => {
  const page = await open(`${site.url}/articles/example-gps`, { javaScriptEnabled: false });
  expect(await page.locator("iframe").count()).toBe(0);
  for (const part of await page.locator(".cb-snapshot, .cb-card, .cb-note, .cb-display").all())
    expect((await part.boundingBox()).width).toBeGreaterThan(100);
  expect(await page.locator(".cb-snapshot").count()).toBe(3);
});

test.each([360, 1280])("the examples run without complaint and fit %i px", async (width) => {
  for (const slug of ["example-gps", "example-particles"]) {
    expect((await site.api("GET", `/api/articles/${slug}`)).body.warnings).toEqual([]);
    const page = await open(`${site.url}/articles/${slug}`, { viewport: { width, height: 740 } });
    await page.evaluate(() =>
      addEventListener("cuebook:error", ({ detail }) => Object.assign(window, { problem: detail })),
    );
    for (const visual of await page.locator(".cb-visual").all()) {
      await visual.scrollIntoViewIfNeeded();
      await frameOf(page, await visual.getAttribute("id"));
    }
    for (const formula of await page.locator(".cb-display").all())
      expect((await formula.boundingBox()).width).toBeGreaterThan(300);
    expect(await page.evaluate(() => [window.problem, document.documentElement.scrollWidth])).toEqual([
      undefined,
      width,
    ]);
  }
});

test("the theme starts from the system's, and a choice is applied before the page's script runs", async () => {
  const page = await open(`${site.url}/articles/thirty`, { colorScheme: "dark" });
  const background = () => page.evaluate(() => getComputedStyle(document.documentElement).backgroundColor);
  const dark = await background();
  expect((await received(await frameOf(page), "theme"))[0].mode).toBe("dark");
  await page.getByRole("button", { name: "Switch theme" }).click();
  const light = await background();
  expect(light).not.toBe(dark);
  await page.route("**/assets/*.js", (route) => route.abort());
  await page.reload();
  expect(await background()).toBe(light);
});

test("the copy-link control copies the widget's address", async () => {
  const page = await open(`${site.url}/articles/thirty?from=mail`, {
    permissions: ["clipboard-read", "clipboard-write"],
  });
  await page.locator("#ww_1").getByRole("link", { name: "Copy link" }).click();
  await page.getByText("Link copied").waitFor();
  expect(await page.evaluate(() => navigator.clipboard.readText())).toBe(`${site.url}/articles/thirty#ww_1`);
});

test("a pack that throws, fails to load or is missing affects nothing else", async () => {
  await site.addPack({ name: "throws" }, { "index.html": '<script>throw new Error("boom")</script>' });
  await site.addPack({ name: "gone" });
  const visuals = ["throws", "gone", "missing", "log"].map((id) => `<Visual id="${id}" height={80} />`);
  await site.publish("mixed", `${visuals.join("\n")}\n<Cue target="log" name="go" />`);
  const page = await open(`${site.url}/articles/mixed`, {
    before: (one) =>
      one.route("**/gone/1.0.0/index.html", (route) => route.fulfill({ status: 404, body: "gone" })),
  });
  await expect.poll(async () => cueNames(await frameOf(page, "ww_3"))).toEqual(["go"]);
  await frameOf(page, "ww_1", "failed");
  expect(await page.locator("#ww_1 img").isVisible()).toBe(true);
  expect(await page.locator('#ww_2[data-state="failed"]').innerText()).toContain("not available");
});

test("a listed video host loads on a click, and not before", async () => {
  await site.publish(
    "video",
    '<iframe src="https://video.example/v/1" title="Talk"></iframe>\n\n<iframe src="https://other.example/"></iframe>',
  );
  const page = await open(`${site.url}/articles/video`, {
    before: (one) =>
      one.route("https://video.example/**", (route) =>
        route.fulfill({ contentType: "text/html", body: "playing" }),
      ),
  });
  expect(await page.locator("iframe").count()).toBe(0);
  await page.getByRole("link", { name: /Talk/ }).click();
  await page.frameLocator("iframe").getByText("playing").waitFor();
  expect(await page.getByRole("link", { name: /other.example/ }).getAttribute("data-plays")).toBeNull();
});

test("the print view shows the answer, else the file, else the frame, and sends cues only to a frame that prints", async () => {
  const answer = `data:image/svg+xml,${encodeURIComponent(picture)}`;
  const ready = 'parent.postMessage({ type: "ready" }, "*");';
  await site.addPack(
    { name: "answers" },
    {
      "index.html": recorder(
        `onmessage = ({ data }) => data.type === "print" && parent.postMessage({ type: "snapshot", dataUrl: "${answer}" }, "*"); ${ready}`,
      ),
    },
  );
  await site.addPack(
    { name: "bare", snapshot: undefined },
    {
      "index.html": recorder(
        `window.painted = 0; (function paint() { painted++; requestAnimationFrame(paint); })(); ${ready}`,
      ),
    },
  );
  const tags = ['id="answers"', 'id="log"', 'id="bare"', 'id="log" print="live"'];
  await site.publish(
    "print",
    tags
      .map((tag, n) => `<Visual ${tag} widget="ww_${n}" />\n<Cue target="ww_${n}" name="go" />`)
      .join(gap(3000)),
  );
  const page = await open(`${site.url}/articles/print?print=true`, { colorScheme: "dark" });
  await page.waitForSelector("html[data-print-ready]");
  const outcome = [];
  for (const n of tags.keys()) {
    const shown = page.locator(`#ww_${n} :is(img, iframe):visible`);
    outcome.push([
      await shown.evaluate((element) => element.src.split("/").at(-1).slice(0, 12)),
      await cueNames(await frameOf(page, `ww_${n}`)),
    ]);
  }
  expect(outcome).toEqual([
    ["svg+xml,%3Cs", []],
    ["snapshot.svg", []],
    ["index.html", ["go"]],
    ["index.html", ["go"]],
  ]);
  expect(await (await frameOf(page, "ww_2")).evaluate(() => painted)).toBeGreaterThan(2);
});

test("the browser's own Print command shows snapshots", async () => {
  const page = await open(`${site.url}/articles/thirty`);
  await frameOf(page);
  expect(await page.locator("#ww_0 img").isVisible()).toBe(false);
  await page.emulateMedia({ media: "print" });
  const visible = (selector) => page.locator(selector).isVisible();
  expect([await visible("#ww_0 img"), await visible("#ww_0 iframe"), await visible(".cb-bar")]).toEqual([
    true,
    false,
    false,
  ]);
});
