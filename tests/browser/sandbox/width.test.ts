import { expect, test } from "vitest";
import { useSite } from "../../support/site.ts";
import { remotePage, showPack, useTab } from "../../support/tab.ts";

const site = useSite();
const tab = useTab();

const sketch = '<canvas id="sketch" width="640" height="400" style="display: block; flex: none"></canvas>';
const setWidth = (width) =>
  tab.page.evaluate((to) => document.querySelector(".cb-frame").style.setProperty("width", to), width);
const boxOf = (selector) =>
  tab.page.evaluate((wanted) => document.querySelector(wanted).getBoundingClientRect().toJSON(), selector);
const frameWidth = () => tab.page.evaluate(() => document.querySelector("iframe").offsetWidth);
const cutOff = `const { left, right } = sketch.getBoundingClientRect(); return Math.max(0, -left, right - innerWidth)`;

async function showNarrow(name, html, attributes) {
  await showPack(site, tab, name, { "index.html": remotePage(html) }, attributes);
  await tab.run("");
  await setWidth("320px");
}

test.each([
  ["plain", ""],
  ["centred", "body { display: flex; justify-content: center; overflow: hidden }"],
  ["right-to-left", "html { direction: rtl }"],
])("a %s sketch that is wider than its frame shows whole", async (name, css) => {
  await showNarrow(name, `<style>${css}</style>${sketch}`);
  await expect.poll(frameWidth).toSatisfy((width) => width >= 640 && width < 670);
  await expect.poll(() => tab.run("return innerWidth")).toBe(await frameWidth());
  await expect.poll(() => tab.run(cutOff)).toBe(0);
  const [frame, box] = [await boxOf("iframe"), await boxOf(".cb-frame")];
  for (const side of ["left", "right", "top", "bottom"]) expect(frame[side]).toBeCloseTo(box[side], 0);
});

test("so does one that only its margin pushes out", async () => {
  await showNarrow("pushed", sketch.replace("640", "320"));
  await expect.poll(frameWidth).toSatisfy((width) => width >= 328 && width < 350);
});

test("the scale goes when the sketch does", async () => {
  await showNarrow("passing", `Words${sketch}`);
  await expect.poll(frameWidth).toBeGreaterThan(640);
  await tab.run("sketch.remove()");
  await expect.poll(frameWidth).toBe(320);
});

test("the pointer and the height follow the scale, which goes when there is room", async () => {
  await showNarrow("pointed", `<style>body { margin: 0 }</style>${sketch}`, 'height="auto"');
  await expect.poll(frameWidth).toBeGreaterThan(640);
  // A little under a half, where there was a scroll bar to make room for.
  const scale = 320 / (await frameWidth());
  await expect.poll(async () => (await boxOf(".cb-frame")).height).toBeCloseTo(400 * scale, 0);
  await tab.run("onclick = ({ clientX }) => (window.hit = clientX)");
  await expect
    .poll(() => tab.click(".cb-frame").then(() => tab.run("return window.hit")))
    .toSatisfy((x) => Math.abs(x - 12 / scale) <= 2);
  await setWidth("660px");
  await expect.poll(async () => Math.round((await boxOf(".cb-frame")).height)).toBe(400);
  await expect.poll(() => tab.run("return innerWidth")).toBe(660);
  expect(await tab.problems()).toEqual([]);
});

test("a picture that grows with its frame is left at its size", async () => {
  await showPack(site, tab, "waves", { "index.html": remotePage() });
  await tab.run("");
  await setWidth("320px");
  await expect.poll(() => tab.run("return innerWidth")).toBe(320);
  await tab.run(`window.widths = []; onresize = () => widths.push(innerWidth);
    make("canvas", { style: "width: 200%; height: 280px" })`);
  await expect.poll(() => tab.run("return widths.some((width) => width > 600) && innerWidth")).toBe(320);
});
