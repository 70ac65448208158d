import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import fc from "fast-check";
import { beforeAll, expect, test } from "vitest";
import { projectPath } from "../../server/base/project.ts";
import { expectAccessible } from "../support/axe.ts";
import { cueNames, frameOf, gap, nextFrames, received, useBrowser } from "../support/browser.ts";
import { addMedia, download, useDisk } from "../support/exports.ts";
import { recorder } from "../support/packs.ts";
import { readPdf, requirePoppler } from "../support/pdf.ts";
import { useSite } from "../support/site.ts";

const site = useSite({ CUEBOOK_EXAMPLES: "true" });
const [open, save] = [useBrowser(), useDisk()];
const phone = { viewport: { width: 360, height: 740 } };
const quakes = () => `${site.url}/articles/example-earthquakes`;
const example = (name) => addMedia(site, readFileSync(projectPath("packs/example-media", name)));
const story = (...parts) => `<Scrolly>\n\n${parts.join("\n\n")}\n\n</Scrolly>${gap(900)}`;

async function goTo(page, index) {
  await page.waitForSelector(".cb-step[data-current]");
  await page
    .locator(".cb-step")
    .nth(index)
    .evaluate((step) =>
      scrollBy({
        top:
          step.getBoundingClientRect().top -
          innerHeight * getComputedStyle(step).getPropertyValue("--cue-line") +
          30,
        behavior: "instant",
      }),
    );
  await expect.poll(() => page.locator(".cb-step").nth(index).getAttribute("data-current")).toBe("");
}

beforeAll(async () => {
  await site.addPack(
    { name: "teller", cues: ["a", "b"], properties: [{ id: "n", type: "number", default: 0 }] },
    {
      "index.html": recorder(
        'let n, cue = "none"; onmessage = ({ data }) => { n = data.props?.n ?? n; cue = data.name ?? cue; document.body.textContent = "Pack " + n + " " + cue }; parent.postMessage({ type: "ready" }, "*")',
      ),
    },
  );
  await site.publish(
    "told",
    story(
      '<Visual id="teller" height={200} />',
      "<Step>First</Step>",
      '<Step show={{ n: 5 }} name="a">Second</Step>',
      "<Step show={{ n: 5 }}>Third</Step>",
      '<Step name="b">Fourth</Step>',
    ),
  );
});

test("after 100 random jumps, every figure is as after a slow scroll", async () => {
  const page = await open(quakes(), { reducedMotion: "reduce" });
  await page.waitForSelector(".cb-step[data-current]");
  const look = (places) =>
    page.evaluate(async (all) => {
      const seen = [];
      for (const place of all) {
        scrollTo({
          top: (place / 60) * (document.documentElement.scrollHeight - innerHeight),
          behavior: "instant",
        });
        await new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done)));
        const describe = (node) => [
          node.nodeName,
          node.nodeValue,
          [...(node.attributes ?? [])].map(({ name, value }) => name + value).sort(),
          [...node.childNodes].map(describe),
        ];
        const stories = [...document.querySelectorAll(".cb-scrolly")].map((one) => [
          one.dataset.step,
          describe(one.querySelector(".cb-pinned:not([data-away]) .cb-drawing")),
        ]);
        seen.push(
          new Uint8Array(
            await crypto.subtle.digest("SHA-1", new TextEncoder().encode(JSON.stringify(stories))),
          ).join(),
        );
      }
      return seen;
    }, places);
  const slow = await look([...Array(61).keys()]);
  expect(new Set(slow).size).toBe(9);
  const jumps = fc.sample(fc.nat(60), { seed: 7, numRuns: 100 });
  expect(await look(jumps)).toEqual(jumps.map((place) => slow[place]));
  await expectAccessible(page);
});

test.each([
  ["a phone", phone.viewport],
  ["a desktop at 200%", { width: 640, height: 400 }],
])("on %s nothing covers the figure or its words", async (_, viewport) => {
  const page = await open(quakes(), { viewport, reducedMotion: "reduce" });
  await goTo(page, 7);
  const uncovered = (selector) =>
    page.locator(selector).evaluate((element) => {
      const { left, top, width, height } = element.getBoundingClientRect();
      return [
        [0.1, 0.05],
        [0.9, 0.05],
        [0.5, 0.5],
      ].every(([x, y]) =>
        element.contains(
          document.elementFromPoint(left + x * width, Math.min(innerHeight - 15, top + y * height)),
        ),
      );
    });
  const figure = ".cb-pinned:not([data-away]) .cb-chart .cb-drawing";
  expect([
    await uncovered(figure),
    await uncovered(".cb-scrolly:last-of-type [data-current] .cb-card"),
  ]).toEqual([true, true]);
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(viewport.width);
  if (viewport !== phone.viewport) return;
  await page.getByRole("button", { name: "Discuss" }).press("Enter");
  await page.waitForSelector(".cb-sheet[open]");
  expect(await uncovered(figure)).toBe(true);
});

test.each([
  ["its author's height", "height={600}"],
  ["its own height", 'height="auto"'],
  ["its shape", ""],
])("on a phone, a tall pack shows to its foot at %s", async (name, height) => {
  const slug = `tall-${name.length}`;
  await site.addPack(
    { name: slug, dimensions: { width: 300, height: 600 } },
    {
      "index.html": `<!doctype html><body style="margin: 0"><div style="height: 600px"></div><script>parent.postMessage({ type: "ready" }, "*")</script>`,
    },
  );
  await site.publish(slug, story(`<Visual id="${slug}" ${height} />`, "<Step>One</Step>"));
  const page = await open(`${site.url}/articles/${slug}`, phone);
  const frame = await frameOf(page);
  await expect.poll(() => frame.evaluate(() => innerHeight)).toBeGreaterThanOrEqual(599);
  const [inner, outer] = await Promise.all(
    ["iframe", ".cb-frame"].map((one) => page.locator(one).boundingBox()),
  );
  expect(inner.height).toBeCloseTo(outer.height, 0);
  expect(inner.width).toBeLessThan(outer.width + 1);
});

test("a step sets a pack's properties and sends its cue, and turning the phone keeps it, in under 12 kB", async () => {
  const scripts = [];
  const page = await open(`${site.url}/articles/told`, {
    ...phone,
    before: (one) =>
      one.on("response", (response) => response.url().endsWith(".js") && scripts.push(response.body())),
  });
  const frame = await frameOf(page);
  await goTo(page, 2);
  await expect.poll(() => frame.innerText("body")).toBe("Pack 5 a");
  for (const [width, height] of [
    [740, 360],
    [1400, 900],
    [360, 740],
  ]) {
    await page.setViewportSize({ width, height });
    await nextFrames(page);
    expect(await page.getAttribute(".cb-scrolly", "data-step")).toBe("2");
  }
  expect(await cueNames(frame)).toEqual(["a"]);
  await goTo(page, 3);
  await expect.poll(async () => (await received(frame, "props")).at(-1).props).toEqual({ n: 0 });
  expect((await Promise.all(scripts)).reduce((sum, code) => sum + gzipSync(code).length, 0)).toBeLessThan(
    12_000,
  );
});

test("paper shows each step with its own picture, and skips repeats", async () => {
  requirePoppler();
  const pdf = async (slug) => readPdf(await download(site, `/articles/${slug}/export.pdf`)).text;
  expect((await pdf("told")).match(/Pack \d \w+|First|Second|Third|Fourth/g)).toEqual([
    "Pack 0 none",
    "First",
    "Pack 5 a",
    "Second",
    "Third",
    "Pack 0 b",
    "Fourth",
  ]);
  expect(await pdf("example-earthquakes")).toMatch(
    /Seven days.*Every dot.*Half of them.*California alone.*came in bursts.*Magnitude 6.4.*Taiwan had two/,
  );
});

test("with no script the story reads in order, and offline it moves", async () => {
  const still = await open(quakes(), { javaScriptEnabled: false });
  expect(await still.locator(".cb-drawing:visible").count()).toBe(10);
  const page = await open(
    await save("quakes.html", await download(site, "/articles/example-earthquakes/export.html")),
  );
  await goTo(page, 4);
  await page.locator(".cb-pinned").getByText("Half of them were in California").waitFor();
  expect(await page.locator(".cb-pinned img").evaluate((image) => image.naturalWidth)).toBeGreaterThan(1000);
});

test("code, tables, formulas, films and charts that follow state take steps too", async () => {
  await site.publish(
    "kinds",
    `---\nstate: { n: 2 }\n---\n\n${story(
      "```js\none();\ntwo();\n```",
      "<Step show={{ lines: 2 }}>A</Step>",
      "| a | b |\n|-|-|\n| Oslo | 1 |\n| Rome | 2 |",
      "<Step>B</Step>",
      '<Step show={{ rows: "Rome" }}>C</Step>',
      "$$E = mc^2$$",
      "<Step>D</Step>",
      '<Step show={{ highlight: "c^2" }}>E</Step>',
      `<Video src="${await example("flip.webm")}" />`,
      "<Step show={{ time: 0 }}>F</Step>",
      "<Step show={{ time: 1 }}>G</Step>",
      "<Chart data={[1, n]} />",
      "<Step set={{ n: 700 }}>H</Step>",
      '<Step show={{ title: "Later" }}>I</Step>',
    )}`,
  );
  const page = await open(`${site.url}/articles/kinds`, { reducedMotion: "reduce" });
  const pinned = page.locator(".cb-pinned:not([data-away])");
  const lit = () =>
    pinned
      .locator(".line, tr")
      .evaluateAll((all) =>
        all
          .filter((one) => getComputedStyle(one).getPropertyValue("--lit"))
          .map((one) => one.textContent.trim()),
      );
  for (const [step, read, wanted] of [
    [0, lit, ["two();"]],
    [2, lit, [expect.stringMatching(/^Rome/)]],
    [1, lit, []],
    [
      4,
      () => pinned.locator('.katex-html [style*="highlight"]').first().innerText(),
      expect.stringContaining("c"),
    ],
    [6, () => pinned.locator("video").evaluate((film) => film.currentTime), 1],
    [8, () => pinned.innerText(), expect.stringMatching(/Later.*700/s)],
  ]) {
    await goTo(page, step);
    await expect.poll(read, { message: `step ${step}` }).toEqual(wanted);
  }
  await page.goto(`${site.url}/articles/kinds?print=true`);
  await page.waitForSelector("html[data-print-ready]");
  expect(
    new Set(await page.locator("canvas").evaluateAll((all) => all.map((one) => one.toDataURL()))).size,
  ).toBe(2);
});

test("figures answer the pointer and the keyboard, and no label meets another on a phone", async () => {
  const [first, second] = [await example("earth.jpg"), await example("flip.svg")];
  const sectors = [
    "Agriculture, forestry and fishing",
    "Manufacturing and mining",
    "Wholesale and retail trade",
    "Information and communication",
  ];
  await site.publish(
    "handled",
    [
      '<Chart unit="%" data={[{ year: 2019, a: 4, b: 4.1 }, { year: 2020, a: 9, b: 9.1 }]} />',
      `<Chart type="bar" data={${JSON.stringify(sectors.map((sector, jobs) => ({ sector, jobs })))}} />`,
      '<Map data={[{ country: "BR", share: 7 }]} />',
      `<Compare before="${first}" after="${second}" />`,
      `<Gallery>\n![One](${first} "First")\n![Two](${second})\n![Three](${first})\n</Gallery>`,
      '<Timeline data={[{ when: "1986-11-01", what: "The spill" }]} />',
    ].join("\n\n"),
  );
  const page = await open(`${site.url}/articles/handled`, { ...phone, reducedMotion: "reduce" });
  const tip = () => page.locator(".cb-tip").allInnerTexts();
  await expect
    .poll(() => page.locator("#ww_0 .cb-plot").press("End").then(tip))
    .toEqual(["2020\na: 9%\nb: 9.1%"]);
  await page.locator('[data-name="Brazil"]').hover();
  await expect.poll(tip).toEqual(["Brazil\n7"]);

  const boxes = await page
    .locator(".cb-plot text:visible")
    .evaluateAll((all) =>
      all.map((one) => ({ ...one.getBoundingClientRect().toJSON(), words: one.textContent })),
    );
  const meet = (a, b) =>
    a !== b && a.left < b.right && b.left < a.right && a.top + 2 < b.bottom && b.top + 2 < a.bottom;
  expect(boxes.filter((a) => a.left < 0 || a.right > 360 || boxes.some((b) => meet(a, b)))).toEqual([]);
  expect(boxes.map(({ words }) => words)).toEqual(expect.arrayContaining(sectors));

  await page.getByRole("slider").press("Home");
  expect(
    await page.locator(".cb-halves > div + div").evaluate((half) => getComputedStyle(half).clipPath),
  ).toMatch(/ 0%\)|inset\(0px\)/);
  await page.getByRole("button", { name: "Next picture" }).click();
  await expect
    .poll(() => page.locator(".cb-strip").evaluate((strip) => strip.scrollLeft))
    .toBeGreaterThan(100);
  expect(await page.innerText("#ww_5")).toContain("November 1, 1986");
  await expectAccessible(page);
});
