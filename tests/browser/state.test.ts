import { gzipSync } from "node:zlib";
import { beforeAll, expect, test } from "vitest";
import { cueNames, drain, frameOf, gap, received, say, useBrowser } from "../support/browser.ts";
import { recorder } from "../support/packs.ts";
import { useSite } from "../support/site.ts";

const site = useSite();
const open = useBrowser();

const orbit = (state = "{ speed: 2, hits: 0 }") => `---
state: ${state}
derived: { energy: "speed * speed / 2" }
---
<Visual id="orbit" widget="ww_0" height={60} props={{ speed: speed }} markers={{ top: { y: 9 } }} />
<Visual id="orbit" widget="ww_1" height={60} />
<Slider bind="speed" label="Speed" min={0} max={10} />

The energy is {energy}. Hits: {hits}.

<On source="ww_0" event="crashed" set={{ hits: hits + event.count }} />
<On source="ww_0" event="crashed" target="ww_1" cue="reset" params={{ after: hits }} />
<On source="ww_0" reached="top" set={{ speed: 10 }} />
<If when={hits > 2}>Try a lower speed. You are at {ww_0.altitude} km.</If>

<Cue target="ww_0" when="click" marker="top">To the top</Cue>
`;

beforeAll(async () => {
  const properties = [
    { id: "speed", type: "number" },
    { id: "trail", type: "boolean", default: true },
  ];
  await site.addPack({
    name: "orbit",
    properties,
    events: ["crashed"],
    exposes: ["altitude"],
    cues: ["reset"],
    sync: ["time"],
  });
  expect((await site.publish("orbit", orbit())).warnings).toEqual([]);
});

const shows = (page, text) => page.getByText(text).waitFor();
async function read(slug, options = {}) {
  const page = await open(`${site.url}/articles/${slug}`, options);
  await frameOf(page);
  return page;
}
const faster = (page) => page.getByLabel("Speed").press("ArrowRight");

test("prose, controls and packs are wired together, in at most 24 kB, and a change touches only what reads it", async () => {
  const scripts = [];
  const page = await read("orbit", {
    before: (one) =>
      one.on(
        "response",
        (response) => response.request().resourceType() === "script" && scripts.push(response.body()),
      ),
  });
  const [first, second] = [await frameOf(page), await frameOf(page, "ww_1")];
  await page.evaluate(() => {
    window.touched = new Set();
    const note = ({ target }) =>
      touched.add((target.closest ? target : target.parentElement).closest("[data-use]")?.dataset.use);
    new MutationObserver((records) => records.forEach(note)).observe(document.body, {
      subtree: true,
      childList: true,
      characterData: true,
      attributes: true,
    });
    window.hitsText = [...document.querySelectorAll('[data-use="Text"]')][1].firstChild;
  });
  await faster(page);
  await shows(page, "The energy is 4.5.");
  expect(await page.evaluate(() => [[...touched].sort(), hitsText.isConnected])).toEqual([
    ["Slider", "Text"],
    true,
  ]);
  await drain(page, second);
  await expect
    .poll(async () => (await received(first, "props")).map(({ props }) => props))
    .toEqual([
      { speed: 2, trail: true },
      { speed: 3, trail: true },
    ]);
  expect(await received(second, "props")).toHaveLength(1);

  await say(first, { type: "expose", values: { altitude: 120 } });
  await say(second, { type: "event", name: "crashed", data: { count: 50 } });
  await say(first, { type: "event", name: "crashed", data: { count: 3 } });
  await shows(page, "You are at 120 km.");
  await expect
    .poll(() => received(second, "cue"))
    .toEqual([{ type: "cue", name: "reset", params: { after: 3 } }]);

  await say(first, { type: "sync", group: "time", value: 7 });
  await expect.poll(() => received(second, "sync")).toEqual([{ type: "sync", group: "time", value: 7 }]);
  await page.getByRole("button", { name: "To the top" }).click();
  await expect
    .poll(() => received(first, "state"))
    .toEqual([{ type: "state", state: { y: 9 }, version: "1.0.0", marker: "top" }]);
  expect(await received(first, "sync")).toEqual([]);
  await say(first, { type: "marker", name: "top" });
  await shows(page, "The energy is 50.");
  expect(
    (await Promise.all(scripts)).reduce((sum, code) => sum + gzipSync(code).length, 0),
  ).toBeLessThanOrEqual(24_000);
});

test("state survives a reload, agrees across tabs, travels in a link, and resets", async () => {
  const page = await read("orbit", { permissions: ["clipboard-read", "clipboard-write"] });
  await faster(page);
  await say(await frameOf(page), { type: "state", state: { laps: 4 } });
  await expect.poll(() => page.evaluate(() => JSON.stringify(localStorage))).toContain("laps");
  await page.reload();
  await expect
    .poll(async () =>
      (await received(await frameOf(page))).filter(({ type }) => ["props", "state"].includes(type)),
    )
    .toEqual([
      { type: "props", props: { speed: 3, trail: true } },
      { type: "state", state: { laps: 4 }, version: "1.0.0" },
    ]);

  await page.getByRole("button", { name: "Copy a link to this state" }).click();
  await shows(page, "Link copied");
  const stranger = await open(await page.evaluate(() => navigator.clipboard.readText()));
  await shows(stranger, "The energy is 4.5.");
  await expect
    .poll(async () => received(await frameOf(stranger), "state"))
    .toMatchObject([{ state: { laps: 4 } }]);

  const other = await page.context().newPage();
  await other.goto(page.url());
  await shows(other, "The energy is 4.5.");
  await faster(other);
  await shows(page, "The energy is 8.");
  const before = await frameOf(page);
  await page.getByRole("button", { name: "Reset" }).click();
  await shows(other, "The energy is 2.");
  await expect.poll(() => before.isDetached()).toBe(true);
  const after = await frameOf(page);
  await drain(page, after);
  expect(await received(after, "state")).toEqual([]);
});

test("it follows an account to another device, less what a revision no longer takes, and is not left for the next reader", async () => {
  await site.publish("moving", orbit());
  const user = await site.addUser("Traveller");
  const page = await read("moving", { user });
  await faster(page);
  await say(await frameOf(page), { type: "event", name: "crashed", data: { count: 1 } });
  await expect
    .poll(async () => Object.keys((await user.api("GET", "/api/articles/moving/state")).body.entries).sort())
    .toEqual(["hits", "speed"]);
  await site.publish("moving", orbit('{ speed: 2, hits: "none" }'));
  await shows(await read("moving", { user }), "The energy is 4.5. Hits: none.");
  await page.context().clearCookies();
  await page.reload();
  await expect.poll(() => page.evaluate(() => JSON.stringify(localStorage))).not.toContain("speed");
  await shows(page, "The energy is 2.");
});

test("cues set state by the reader's place, and a scroll cue binds its progress", async () => {
  await site.publish(
    "steps",
    `---\nstate: { step: none, t: 0 }\n---\nAt {step} and {round(t, 1)}.${gap(1000)}<Cue set={{ step: "one" }} />${gap(1000)}<Cue when="scroll" bind="t" set={{ step: "two" }}>${gap(1000)}</Cue>${gap(2000)}`,
  );
  const page = await open(`${site.url}/articles/steps`);
  const middle = await page
    .locator("[data-cue]")
    .last()
    .evaluate((cue) => cue.getBoundingClientRect().top - innerHeight + 500);
  for (const [top, text] of [
    [99_999, "two and 1"],
    [middle, "two and 0.5"],
    [900, "one and 0"],
    [0, "none and 0"],
  ]) {
    await page.evaluate((y) => scrollTo(0, y), top);
    await expect.poll(() => page.locator(".cb-prose p").innerText()).toBe(`At ${text}.`);
  }
});

test("a list grows and shrinks, and each item has its own widgets, cues and bindings", async () => {
  await site.publish(
    "list",
    `---\nstate: { rows: [{ n: 1, done: false }] }\n---
<Button set={{ rows: [...rows, { n: rows.length + 1, done: false }] }}>Add</Button> <Button set={{ rows: rows.slice(0, 1) }}>Trim</Button>

Done: {rows.filter(row => row.done).map(row => row.n)}.

<For each={rows}>

<Visual id="orbit" widget="ww_9" height={40} props={{ speed: item.n }} />
<Checkbox bind="item.done" label={\`Row \${item.n}\`} /> <Cue target="ww_9" when="click" name="reset">Cue {item.n}</Cue>

</For>`,
  );
  const page = await open(`${site.url}/articles/list`);
  const first = await frameOf(page, "ww_9-0");
  await page.getByRole("button", { name: "Add" }).click();
  const second = await frameOf(page, "ww_9-1");
  await page.getByLabel("Row 2").check();
  await shows(page, "Done: 2.");
  await page.getByRole("button", { name: "Cue 2" }).click();
  await expect.poll(() => cueNames(second)).toEqual(["reset"]);
  expect([(await received(second, "props"))[0].props.speed, await cueNames(first)]).toEqual([2, []]);
  await page.getByRole("button", { name: "Trim" }).click();
  await expect.poll(() => [first.isDetached(), second.isDetached()]).toEqual([false, true]);
});

test("loops are cut off with a diagnostic, in the page and through a pack", async () => {
  await site.addPack(
    { name: "echo" },
    {
      "index.html": recorder(
        'onmessage = ({ data }) => data.type === "cue" && parent.postMessage({ type: "event", name: "pong" }, "*"); parent.postMessage({ type: "ready" }, "*")',
      ),
    },
  );
  await site.publish(
    "loop",
    '---\nstate: { n: 0 }\n---\n<Visual id="echo" />\n<On change="n" set={{ n: n + 1 }} />\n<On source="echo" event="pong" target="echo" cue="ping" />\n\n<Button set={{ n: 1 }}>Count</Button> <Button target="echo" cue="ping">Ping</Button>',
  );
  for (const name of ["Count", "Ping"]) {
    const page = await read("loop");
    const warned = page.waitForEvent("console", (line) => line.text().includes("loop of events was cut off"));
    await page.getByRole("button", { name }).click();
    await warned;
  }
});

test("a number past its limit becomes the limit, and a chart that is drawn again is as the server would draw it", async () => {
  const source = (n) =>
    `---\nstate: { n: ${n} }\n---\n\n<NumberInput bind="n" label="N" max={500} />\n\n<Chart type="area" data={[1, n]} />`;
  await site.publish("typed", source(2));
  await site.publish("drawn", source(500));
  const attributes = (page) =>
    page
      .locator("svg.cb-plot, svg.cb-plot *")
      .evaluateAll((all) => all.map((one) => `${one.textContent} ${one.getAttributeNames().sort()}`));
  const expected = await attributes(await open(`${site.url}/articles/drawn`));
  expect(expected.join()).toContain("text-anchor");
  const page = await open(`${site.url}/articles/typed`);
  // Until the script has bound the field, typing changes nothing.
  await expect
    .poll(async () => {
      await page.getByLabel("N", { exact: true }).fill("900");
      await page.keyboard.press("Tab");
      return page.getByLabel("N", { exact: true }).inputValue();
    })
    .toBe("500");
  await expect.poll(() => attributes(page)).toEqual(expected);
});
