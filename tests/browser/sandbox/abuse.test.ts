import { beforeAll, beforeEach, expect, test } from "vitest";
import { useSite } from "../../support/site.ts";
import { inFirefox, remotePage, useTab } from "../../support/tab.ts";

const site = useSite();
const tab = useTab();

beforeAll(async () => {
  await site.addPack({ name: "rough" }, { "index.html": remotePage() });
  await site.publish("rough", '<Visual id="rough" height={100} />\n\n<Visual id="rough" height={100} />');
});
beforeEach(() => tab.visit(`${site.url}/articles/rough`));

const say = (message) => `parent.postMessage(${message}, "*");`;

async function expectUsable() {
  await tab.click(".cb-theme");
  await expect
    .poll(() => tab.page.evaluate(() => document.documentElement.dataset.theme))
    .toMatch(/light|dark/);
}

test("a height that is no number is ignored, and a huge one is capped", async () => {
  for (const height of ["NaN", "Infinity", "-5", '"300"', "null", "[300]", "300n"]) {
    await tab.run(say(`{ type: "resize", height: ${height} }`) + say(`{ type: "height", value: ${height} }`));
    expect(await tab.height(), height).toBe(100);
  }
  await tab.run(say('{ type: "resize", height: 1e300 }'));
  expect(await tab.height()).toBe(10_000);
});

test("huge, deep and cyclic messages go no further than the guard", async () => {
  await tab.run("");
  await tab.page.evaluate(() => {
    window.verbs = [];
    addEventListener(
      "cuebook:message",
      ({ detail }) => detail.message.verb && verbs.push(detail.message.verb),
    );
  });
  await tab.run(`const cycle = {}; cycle.a = cycle.b = cycle;
    for (const result of [cycle, { text: "a".repeat(5e6) }, { holes: new Array(1e6) }, { blob: new Blob() }])
      ${say('{ type: "statement", verb: "failed", result }')}
    ${say('{ type: "statement", verb: "passed", result: { success: true } }')}`);
  expect(await tab.page.evaluate(() => verbs)).toEqual(["passed"]);
});

test("a flood stops that pack, and leaves its neighbour and the page working", async () => {
  // The page's clock stands still, so the messages are a flood however slowly this machine sends them.
  await tab.page.evaluate(() => {
    const now = performance.now();
    performance.now = () => now;
  });
  await tab.run(
    `setInterval(() => { for (let i = 0; i < 500; i++) ${say('{ type: "resize", height: 100 + (i % 9) }')} }, 20)`,
  );
  await expect
    .poll(tab.errors)
    .toContainEqual({ message: expect.stringContaining("too many messages"), failed: true });
  expect(await tab.page.evaluate(() => document.querySelectorAll("#ww_0 iframe").length)).toBe(0);
  expect(await tab.run("return 42", "ww_1")).toBe(42);
  await expectUsable();
});

test("a pack that chases its own height is stopped, and told why", async () => {
  await tab.run(`onresize = () => ${say('{ type: "resize", height: innerHeight + 20 }')} onresize()`);
  await expect.poll(tab.problems).toEqual([expect.stringContaining("Measure the content, not the window")]);
  expect(await tab.height()).toBe(120);
  expect(await tab.state()).toBe("ready");
});

// Firefox differs, as tests/firefox/processes.test.ts shows.
test.skipIf(inFirefox)("the article stays usable beside a pack in an endless loop", async () => {
  await tab.run("");
  await tab.page.evaluate(() => addEventListener("message", ({ data }) => (window.last = data)));
  await tab.run(`setTimeout(() => { ${say('"looping"')} setTimeout(() => { for (;;); }) })`);
  await expect.poll(() => tab.page.evaluate(() => window.last)).toBe("looping");
  await tab.page.evaluate(() =>
    document.querySelector("iframe").contentWindow.postMessage({ type: "run", code: "" }, "*"),
  );
  await tab.page.evaluate(() => delete document.documentElement.dataset.theme);
  await expectUsable();
  expect(await tab.page.evaluate(() => window.last)).toBe("looping");
});
