/** Drives packs with only what Playwright and Puppeteer share, so that one test serves every engine. */
import { afterAll, beforeAll, expect, inject } from "vitest";
import { sharedChromium } from "./browser.ts";

export const inFirefox = Boolean(inject("firefox"));
export const inWebKit = Boolean(inject("webkit"));
export const inChromium = !inFirefox && !inWebKit;

/** Lets a test run code as the pack itself. A driver's own `evaluate` has rights that a pack lacks. */
export const remote = `
  window.got = [];
  window.next = (target, type, failure = "error") => new Promise((yes, no) => {
    target.addEventListener(type, yes);
    target.addEventListener(failure, (event) => no(new Error(event.message || failure)));
  });
  window.make = (tag, properties, place = document.body) =>
    place.appendChild(Object.assign(document.createElement(tag), properties));
  window.until = async (check) => {
    for (let found; ; await new Promise((go) => setTimeout(go, 20))) if ((found = await check())) return found;
  };
  addEventListener("message", async ({ data, source }) => {
    if (data?.type !== "run") return got.push(data);
    const outcome = await (async () => (0, eval)("(async () => {" + data.code + "})()"))().then(
      (value) => ({ value }),
      (error) => ({ value: error.name + ": " + error.message }),
    );
    source.postMessage({ type: "ran", id: data.id, ...outcome }, "*");
  });
  addEventListener("load", () => parent.postMessage({ type: "ready" }, "*"));`;

export const remotePage = (html = "") =>
  `<!doctype html><meta charset="utf-8"><script>${remote}</script><body>${html}`;

/** `tab.page` is the driver's own page, once `start` has made it. */
function createTab() {
  let browser;
  const tab = {
    page: undefined,
    visit: (url) => tab.page.goto(url),
    state: (widget = "ww_0") => tab.page.evaluate((id) => document.getElementById(id)?.dataset.state, widget),
    height: (widget = "ww_0") =>
      tab.page.evaluate((id) => document.querySelector(`#${id} iframe`).offsetHeight, widget),
    /** The details of the page's `cuebook:error` events. */
    errors: () => tab.page.evaluate(() => window.errors),
    problems: async () => (await tab.errors()).map(({ message }) => message),

    /** Runs the body of an async function in a visual, or with `null` in the page. An error comes back as text. */
    async run(code, widget = "ww_0") {
      if (widget) await expect.poll(() => tab.state(widget)).toBe("ready");
      return tab.page.evaluate(
        ([code, widget]) =>
          new Promise((done) => {
            const id = Math.random();
            addEventListener(
              "message",
              ({ data }) => data?.type === "ran" && data.id === id && done(data.value),
            );
            setTimeout(done, 60_000, "The pack did not answer.");
            const target = widget ? document.querySelector(`#${widget} iframe`).contentWindow : window;
            target.postMessage({ type: "run", id, code }, "*");
          }),
        [code, widget],
      );
    },
    /** For code that may take the page away, and so cannot answer. */
    async runLast(code, widget = "ww_0") {
      expect(await tab.run(`window.last = () => { ${code} }; return true`, widget)).toBe(true);
      await tab.page
        .evaluate((id) => {
          const target = id ? document.querySelector(`#${id} iframe`).contentWindow : window;
          target.postMessage({ type: "run", code: "last()" }, "*");
        }, widget)
        .catch((error) => expect(error.message).toMatch(/destroyed|navigat|no such frame/));
    },
    /** A real click, near the top left corner of an element of the page. */
    async click(selector) {
      const [x, y] = await tab.page.evaluate(async (wanted) => {
        const element = document.querySelector(wanted);
        element.scrollIntoView({ block: "nearest", behavior: "instant" });
        await new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done)));
        const { left, top } = element.getBoundingClientRect();
        return [left + 12, top + 12];
      }, selector);
      await tab.page.mouse.click(x, y);
    },
    /** Lends `use` a second tab. */
    async beside(use) {
      const other = createTab();
      await other.start(browser);
      await use(other).finally(() => other.page.close());
    },
    async start(launched) {
      browser = launched;
      tab.page = await browser.newPage({ viewport: { width: 1280, height: 800 } });
      await tab.page[inFirefox ? "evaluateOnNewDocument" : "addInitScript"](() => {
        if (window !== top) return;
        window.errors = [];
        addEventListener("cuebook:error", ({ detail }) => window.errors.push(detail));
      });
    },
  };
  return tab;
}

/** One tab for a file's tests. */
export function useTab() {
  const tab = createTab();
  let browser;
  beforeAll(async () => {
    browser = inFirefox
      ? await (await import("./firefox.ts")).launchFirefox(inject("firefox"))
      : inWebKit
        ? await (await import("./webkit.ts")).launchWebKit(inject("webkit"))
        : await sharedChromium();
    await tab.start(browser);
  });
  afterAll(() => (inChromium ? tab.page : browser)?.close());
  return tab;
}

/** Uploads a pack, publishes an article of the same name that holds it, and opens that. */
export async function showPack(site, tab, name, files, attributes = "height={300}") {
  await site.addPack({ name }, files);
  await site.publish(name, `<Visual id="${name}" ${attributes} />`);
  await tab.visit(`${site.url}/articles/${name}`);
}
