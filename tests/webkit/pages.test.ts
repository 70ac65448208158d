import { expect, test } from "vitest";
import { gap } from "../support/browser.ts";
import { download, useDisk } from "../support/exports.ts";
import { password, useSite } from "../support/site.ts";
import { remotePage, useTab } from "../support/tab.ts";

const site = useSite();
const tab = useTab();
const save = useDisk();
const textOf = (selector) =>
  expect.poll(() => tab.page.evaluate((one) => document.querySelector(one)?.textContent, selector));

test("a story shows each step's picture after any jump, and its figure stays in view", async () => {
  const names = ["North", "South", "East"];
  const steps = names
    .map((name) => `<Step show={{ y: "${name}", title: "${name}" }}>Words.</Step>`)
    .join("\n");
  const data = "[{ x: 1, North: 1, South: 4, East: 2 }, { x: 2, North: 3, South: 1, East: 2 }]";
  await site.publish("story", `<Scrolly>\n\n<Chart data={${data}} />\n\n${steps}\n\n</Scrolly>${gap(1500)}`);
  await tab.visit(`${site.url}/articles/story`);
  for (const width of [1280, 500]) {
    await tab.page.setViewportSize({ width, height: 800 });
    await expect.poll(() => tab.page.evaluate(() => innerWidth)).toBeLessThanOrEqual(width);
    for (const index of [2, 0, 1]) {
      await expect
        .poll(() =>
          tab.page.evaluate((at) => {
            const step = document.querySelectorAll(".cb-step")[at];
            const line = innerHeight * Number(getComputedStyle(step).getPropertyValue("--cue-line"));
            scrollBy({ top: step.getBoundingClientRect().top - line + 60, behavior: "instant" });
            const { top, height } = document.querySelector(".cb-pinned .cb-plot").getBoundingClientRect();
            return [
              document.querySelector(".cb-pinned .cb-figure-title").textContent,
              top >= 0 && top < innerHeight && height > 100,
            ];
          }, index),
        )
        .toEqual([names[index], true]);
    }
  }
  await tab.page.setViewportSize({ width: 1280, height: 800 });
});

test("the offline file runs a pack with modules, its cues, a control and a question", async () => {
  await site.addPack(
    { name: "parts" },
    {
      "index.html": remotePage(
        '<script type="module">import { n } from "./n.js"; window.sum = n + (await (await fetch("d.json")).json());</script>',
      ),
      "n.js": "export const n = 40;",
      "d.json": "2",
    },
  );
  await site.publish(
    "carried",
    '---\nstate: { on: false }\n---\n\n<Visual id="parts" height={100} />\n<Cue target="parts" name="start" />\n\n<Toggle bind="on" label="On" /> It is {on ? "on" : "off"}.\n\n<Question prompt="Which?">\n<Option correct>This</Option>\n<Option>That</Option>\n</Question>\n\nYou are {ww_2.correct ? "right" : "wrong"}.',
  );
  for (const url of [
    await save("carried.html", await download(site, "/articles/carried/export.html")),
    `${site.url}/articles/carried`,
  ]) {
    await tab.visit(url);
    expect(
      await tab.run(
        'return [await until(() => window.sum), (await until(() => got.find(({ type }) => type === "cue"))).name]',
      ),
    ).toEqual([42, "start"]);
    await tab.click("#ww_1 input");
    await textOf("article").toContain("It is on.");
    for (const selector of ["#ww_2 label", "#ww_2 button"]) await tab.click(selector);
    await textOf("article").toContain("You are right.");
  }
});

test("the editor takes typing, previews it, has a panel, and publishes", async () => {
  const { email } = await site.addUser("Writer", "author");
  await site.publish("typed", '<Metric label="Total" value={3} />\n\nEnd', { status: "draft" });
  await tab.visit(`${site.url}/admin/articles/typed`);
  await tab.page.waitForSelector("input[type=email]");
  await tab.click("input[type=email]");
  await tab.page.keyboard.type(`${email}\uE004${password}\uE007`);
  await tab.page.waitForSelector(".cb-widget-panel input");
  await tab.click(".cm-line:last-child");
  await tab.page.keyboard.type("\uE010 of the tide");
  await expect
    .poll(() => tab.page.evaluate(() => document.querySelector("iframe").contentDocument.body.textContent))
    .toContain("End of the tide");
  await tab.click(".cb-toolbar .cb-primary");
  await textOf("dialog").toContain("in order");
  await tab.click("dialog [type=submit]");
  await expect.poll(() => site.html("/articles/typed")).toContain("End of the tide");
});

test("a chart's labels stand at its lines and bars", async () => {
  const data = '[{ x: "a", North: 1, South: 4 }, { x: "b", North: 3, South: 1 }]';
  const kinds = ['type="line"', 'type="bar"', 'type="bar" horizontal'];
  await site.publish("labels", kinds.map((kind) => `<Chart ${kind} data={${data}} />`).join("\n\n"));
  await tab.visit(`${site.url}/articles/labels`);
  const gaps = await tab.page.evaluate(() =>
    [...document.querySelectorAll(".cb-end, .cb-amount")].map((label) => {
      const mark =
        label.closest("svg").querySelector(`g[data-series="${label.dataset.series}"]`) ??
        label.closest("[data-series]").querySelector("rect");
      const [one, other] = [label, mark].map((each) => each.getBoundingClientRect());
      return Math.max(
        one.left - other.right,
        other.left - one.right,
        one.top - other.bottom,
        other.top - one.bottom,
        label.matches(".cb-end") ? other.right - one.left : 0,
      );
    }),
  );
  expect(gaps.map((gap) => gap < 15)).toEqual(Array(10).fill(true));
});
