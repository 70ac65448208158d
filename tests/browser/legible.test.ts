import { beforeAll, expect, inject, test } from "vitest";
import { useBrowser } from "../support/browser.ts";
import { addMedia, download } from "../support/exports.ts";
import { readPdf, requirePoppler } from "../support/pdf.ts";
import { useSite } from "../support/site.ts";

const site = useSite({ CUEBOOK_CHROMIUM: inject("chromium") });
const open = useBrowser();
const phone = { viewport: { width: 360, height: 800 } };
const boxOf = (page, selector) => page.locator(selector).first().boundingBox();

const some = (count, make) => Array.from({ length: count }, (_, index) => make(index + 1));
const table = (name, count) =>
  [some(count, (n) => `${name}${n}x`), some(count, () => "---"), some(count, (n) => `${n}234.5`)]
    .map((row) => `|${row.join("|")}|`)
    .join("\n");
const sum = (count) => some(count, (n) => `c_{${n}}`).join(" + ");
const word = "long".repeat(30);

beforeAll(async () => {
  requirePoppler();
  await site.publish(
    "wide",
    String.raw`---
description: ${word}
state: { pick: "" }
---

# Jumping frogs, quaggy paths

A note[^a] leaves its sentence whole on a phone, however many lines that sentence goes on for.

$$T = 2\pi\sqrt{\frac{L}{g}}\left(1 + \frac{\theta^2}{16} + \frac{11\theta^4}{3072}\right) \label{eq:a}$$

$$${sum(30)} + \text{BROKEN} \label{eq:b}$$

$$\left(${sum(30)} + \text{WHOLE}\right) \label{eq:c}$$

\begin{align} a &= ${sum(9)} \label{eq:d} \\ b &= 1 \label{eq:e} \end{align}

In a line: $\left(${sum(25)} + \text{INLINE}\right)$ and so on, ${word} and <code>${word}</code>.

${table("Month", 14)}

${table("Day", 40)}

<div style="width: 900px">A box</div>

<div style="min-width: 900px">A box</div>

<p style="margin-left: 500px">Far in</p>

- <span style="white-space: nowrap">${word}</span>

<svg width="900" height="40"><text x="850" y="20">End</text></svg>

<Select bind="pick" label="${word}" options={["${word}"]} /> <Download filename="${word}" data={[1]} />

[^a]: This is the note.`,
  );
});

test("on a phone, what is wider than the page wraps or scrolls, and nothing covers or cuts anything", async () => {
  const page = await open(`${site.url}/articles/wide`, phone);
  const faults = await page.evaluate(() => {
    const all = (selector, root = document) => [...root.querySelectorAll(selector)];
    const box = (element) => element.getBoundingClientRect();
    const scrolls = (element) =>
      element && (getComputedStyle(element).overflowX === "auto" || scrolls(element.parentElement));
    const meet = (a, b) =>
      a.left < b.right - 1 && b.left < a.right - 1 && a.top < b.bottom - 1 && b.top < a.bottom - 1;
    return {
      wide: document.documentElement.scrollWidth > innerWidth,
      lost: all("article *:not(.katex-mathml *)")
        .filter((one) => box(one).right > innerWidth && !scrolls(one.parentElement))
        .map((one) => one.outerHTML.slice(0, 80)),
      covered: all(".tag")
        .filter((tag) => all(".base", tag.parentElement).some((base) => meet(box(base), box(tag))))
        .map((tag) => tag.textContent),
    };
  });
  expect(faults).toEqual({ wide: false, lost: [], covered: [] });
  const [sentence, note] = [await boxOf(page, ".cb-noted"), await boxOf(page, ".cb-note")];
  expect(note.y).toBeGreaterThanOrEqual(sentence.y + sentence.height);
});

test("with room, a note is in the margin beside its paragraph, and a title has its tails", async () => {
  await site.publish(
    "noted",
    `# Jumping quaggy\n\nA note[^a] ${"and more words ".repeat(30)}\n\n[^a]: The note.`,
  );
  const page = await open(`${site.url}/articles/noted`);
  const [words, note, title] = await Promise.all(
    [".cb-noted", ".cb-note", ".cb-title"].map((one) => boxOf(page, one)),
  );
  expect(note.x).toBeGreaterThan(words.x + words.width);
  expect(Math.abs(note.y - words.y)).toBeLessThan(12);
  const tails = await page.locator("h1").evaluate((heading) => {
    const range = new Range();
    range.selectNodeContents(heading);
    return range.getBoundingClientRect().bottom;
  });
  expect(tails).toBeLessThanOrEqual(title.y + title.height);
});

test("a PDF has every column and term, on a page that has not shrunk", async () => {
  const { text } = readPdf(await download(site, "/articles/wide/export.pdf"));
  for (const part of [
    "BROKEN",
    "WHOLE",
    "INLINE",
    ...some(14, (n) => `Month${n}x`),
    ...some(40, (n) => `Day${n}x`),
  ])
    expect(text).toContain(part);
  const page = await open(`${site.url}/articles/wide?print=true`, { viewport: { width: 658, height: 900 } });
  await page.waitForSelector("html[data-print-ready]");
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(658);
});

test("in an article that runs right to left, maths, code, charts and numbers do not", async () => {
  await site.publish(
    "leftward",
    "---\nlang: fa\n---\n\nمتن `f(2);` و $a - b$\n\n```js\nf(2);\n```\n\n$$a - b = c$$\n\n|عدد|\n|-|\n|-1|\n\n<Chart data={[1, 2]} />\n\n<Table data={[-1]} />",
  );
  const page = await open(`${site.url}/articles/leftward`);
  const directions = (selector) =>
    page.$$eval(selector, (all) => all.map((one) => getComputedStyle(one).direction));
  expect(await directions(".cb-prose > p")).toEqual(["rtl"]);
  for (const selector of [".cb-prose code", ".katex", ".cb-chart svg", "td"])
    expect(new Set(await directions(selector)), selector).toEqual(new Set(["ltr"]));
});

test("a table shows its file's cells as they are written, and sorts them as numbers and dates", async () => {
  const src = await addMedia(
    site,
    'item,price,share,release,sold\nKettle,"$1,250.50",45%,1.10,2 Apr 2024\nStove,"$13,000.00",7.0%,1.9,30 Dec 2023\nFan,$200,n/a,1.20,9 Jan 2024\n',
  );
  await site.publish("prices", `<Table src="${src}" />\n\n<Metric label="Risk" value={0.0004} />`);
  const page = await open(`${site.url}/articles/prices`);
  await expect
    .poll(async () => {
      if (!(await page.locator("[aria-sort]").count()))
        await page.getByRole("button", { name: "price" }).click();
      return page.locator("tbody tr").allInnerTexts();
    })
    .toEqual([
      "Fan\t$200\tn/a\t1.20\t9 Jan 2024",
      "Kettle\t$1,250.50\t45%\t1.10\t2 Apr 2024",
      "Stove\t$13,000.00\t7.0%\t1.9\t30 Dec 2023",
    ]);
  await page.getByRole("button", { name: "sold" }).click();
  await expect.poll(() => page.locator("td:first-child").allInnerTexts()).toEqual(["Stove", "Fan", "Kettle"]);
  expect(await page.locator(".cb-metric b").innerText()).toContain("0.0004");
});
