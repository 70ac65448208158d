import fc from "fast-check";
import { beforeAll, expect, test } from "vitest";
import { cueNames, drain, frameOf, gap, received, say, useBrowser } from "../support/browser.ts";
import { recorder } from "../support/packs.ts";
import { useSite } from "../support/site.ts";

const site = useSite();
const open = useBrowser();

const steps = Array.from(
  { length: 12 },
  (_, index) => `## Step ${index}\n\n<Cue target="log" name="c${index}" />${gap(300 + index * 37)}`,
).join("");

beforeAll(async () => {
  await site.addPack({ name: "log" });
  await site.addPack({ name: "late" }, { "index.html": recorder("") });
  await site.publish("steps", `<Scrolly>\n\n<Visual id="log" height={200} />\n\n${steps}</Scrolly>`);
  await site.publish(
    "late",
    `<Scrolly>\n\n<Visual id="late" height={200} />\n\n${steps.replaceAll('"log"', '"late"')}</Scrolly>`,
  );
});

/** The rule as the manual states it, worked out apart from the stage. */
const dueCue = (page) =>
  page.evaluate(() => {
    const atEnd = scrollY + innerHeight >= document.documentElement.scrollHeight - 1;
    const reached = [...document.querySelectorAll("[data-cue]")].filter(
      (cue) => atEnd || cue.getBoundingClientRect().top < innerHeight / 2,
    );
    return reached.length > 0 ? `c${reached.length - 1}` : undefined;
  });

async function expectDueCue(page, frame) {
  await drain(page, frame);
  const due = await dueCue(page);
  if (due) expect((await cueNames(frame)).at(-1)).toBe(due);
  return due;
}

const scrollTo = (page, top) => page.evaluate((y) => scrollTo(0, y), top);

test("the last cue is right after each of 100 random jumps", async () => {
  const page = await open(`${site.url}/articles/steps`);
  const frame = await frameOf(page);
  const height = await page.evaluate(() => document.documentElement.scrollHeight);
  const seen = new Set();
  for (const top of fc.sample(fc.noBias(fc.integer({ min: 0, max: height })), { seed: 7, numRuns: 100 })) {
    await scrollTo(page, top);
    seen.add(await expectDueCue(page, frame));
  }
  expect(seen.size).toBeGreaterThanOrEqual(12);
});

test("and after an anchor link, a resize and a reload", async () => {
  const page = await open(`${site.url}/articles/steps#step-6`);
  expect(await expectDueCue(page, await frameOf(page))).toBe("c6");
  await page.evaluate(() => Object.assign(location, { hash: "#step-2" }));
  expect(await expectDueCue(page, await frameOf(page))).toBe("c2");
  await scrollTo(page, 5000);
  const due = await expectDueCue(page, await frameOf(page));
  await page.setViewportSize({ width: 1280, height: 2600 });
  expect(await expectDueCue(page, await frameOf(page))).toBe(due);
  const before = await dueCue(page);
  await page.reload();
  await expect.poll(() => dueCue(page)).toBe(before);
  await expectDueCue(page, await frameOf(page));
});

test("a pack that never says ready is caught up anyway, and again when it does", async () => {
  const page = await open(`${site.url}/articles/late#step-2`);
  const frame = await frameOf(page);
  await expect.poll(() => cueNames(frame)).toEqual(["c0", "c1", "c2"]);
  await say(frame, { type: "ready" });
  await expect.poll(() => cueNames(frame)).toEqual(["c0", "c1", "c2", "c0", "c1", "c2"]);
  expect(await received(frame, "theme")).toHaveLength(2);
});

test("leave, once, params, offset and hidden cues", async () => {
  await site.publish(
    "kinds",
    `<Visual id="log" height={100} />${gap(1000)}
<Cue target="log" name="a" leave="undo-a" params={{ n: 1 }} />${gap(1000)}
<details><summary>More</summary>

<Cue target="log" name="hidden" />

</details>

<Cue target="ww_0" name="b" once offset={0.25} />${gap(3000)}`,
  );
  const page = await open(`${site.url}/articles/kinds`);
  const frame = await frameOf(page);
  const visit = async (top) => {
    await frame.evaluate(() => got.splice(0));
    await scrollTo(page, top);
    await drain(page, frame);
    return (await received(frame, "cue")).map(({ type, ...cue }) => cue);
  };
  expect(await visit(2000)).toEqual([{ name: "a", params: { n: 1 } }]);
  expect(await visit(3000)).toEqual([{ name: "b" }]);
  expect(await visit(2000)).toEqual([{ name: "a", params: { n: 1 }, direction: "back" }]);
  expect(await visit(3000)).toEqual([]);
  expect(await visit(0)).toEqual([{ name: "undo-a", direction: "back" }]);
  await page.getByText("More").click();
  await expect.poll(() => cueNames(frame)).toContain("hidden");
});

test("a scroll cue reports its progress, with exact ends however fast the reader moves", async () => {
  await site.publish(
    "span",
    `<Visual id="log" height={100} />${gap(1000)}<Cue target="log" when="scroll" name="zoom">${gap(1000)}</Cue>${gap(2000)}`,
  );
  const page = await open(`${site.url}/articles/span`);
  const frame = await frameOf(page);
  const start = await page
    .locator("[data-cue]")
    .evaluate((cue) => cue.getBoundingClientRect().top - innerHeight);
  for (const top of [start + 250, 99_999, 0]) {
    await scrollTo(page, top);
    await drain(page, frame);
  }
  expect((await received(frame, "progress")).map(({ progress }) => progress)).toEqual([
    0,
    expect.closeTo(0.25, 2),
    1,
    0,
  ]);
  expect(await cueNames(frame)).toEqual(["zoom"]);
});

test("a pack's name means the nearest such visual above, else the first below", async () => {
  const cue = (name) => `<Cue target="log" when="click" name="${name}" />\n\n`;
  const visual = '<Visual id="log" height={60} />\n\n';
  await site.publish("two", cue("first") + visual + cue("second") + visual + cue("third"));
  const page = await open(`${site.url}/articles/two`);
  for (const name of ["first", "second", "third"]) await page.getByRole("button", { name }).press("Enter");
  await expect.poll(async () => cueNames(await frameOf(page, "ww_0"))).toEqual(["first", "second"]);
  await expect.poll(async () => cueNames(await frameOf(page, "ww_1"))).toEqual(["third"]);
});

test("a click on a cue whose visual is far away starts the frame and arrives", async () => {
  await site.publish("far", `<Cue target="log" when="click" name="go" />${gap(6000)}<Visual id="log" />`);
  const page = await open(`${site.url}/articles/far`);
  await page.getByRole("button", { name: "go" }).click();
  await expect.poll(async () => cueNames(await frameOf(page))).toEqual(["go"]);
});
