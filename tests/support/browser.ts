import { beforeAll, expect, inject, onTestFinished } from "vitest";
import { launchChromium } from "../../server/platform/chromium.ts";

let launched;

/** One Chromium for all the files that this process runs. Tests share nothing in it, as each has its own context. */
export function sharedChromium() {
  // Playwright ends the browser and removes its profile on `exit`, which the runner's signal would skip.
  if (!launched) process.once("SIGTERM", () => process.exit());
  launched ??= launchChromium(inject("chromium"), inject("chromiumArgs"));
  return launched;
}

/** Each `open` is a new reader, closed when its test ends. */
export function useBrowser() {
  let browser;
  beforeAll(async () => {
    browser = await sharedChromium();
  });
  return async function open(url, { before = undefined, user = undefined, ...options } = {}) {
    const context = await browser.newContext({ viewport: { width: 1280, height: 800 }, ...options });
    onTestFinished(() => context.close());
    for (const cookie of user?.cookie.split("; ") ?? []) {
      const [name, value] = cookie.split("=");
      await context.addCookies([{ name, value, url: new URL(url).origin }]);
    }
    const page = await context.newPage();
    // An article's later scripts come after `load`.
    for (const name of ["goto", "reload"]) {
      const load = page[name].bind(page);
      page[name] = async (...given) => {
        const response = await load(...given);
        await page.locator("[data-starting]").first().waitFor({ state: "detached" });
        return response;
      };
    }
    await before?.(page);
    await page.goto(url);
    return page;
  };
}

/** The frame of a visual, once the visual has reached `state`. */
export async function frameOf(page, widget = "ww_0", state = "ready") {
  const element = await page.waitForSelector(`#${widget}[data-state="${state}"] iframe`, {
    state: "attached",
  });
  return element.contentFrame();
}

/** What a `recorder` pack has been sent, of one type or of all. */
export function received(frame, type = undefined) {
  return frame.evaluate((wanted) => window.got.filter((message) => !wanted || message.type === wanted), type);
}

export const cueNames = async (frame) => (await received(frame, "cue")).map(({ name }) => name);

export function say(frame, message) {
  return frame.evaluate((data) => parent.postMessage(data, "*"), message);
}

export const nextFrames = (page) =>
  page.evaluate(() => new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done))));

/** Waits until all that the page has decided to send has arrived, so that a test can assert an absence. */
export async function drain(page, frame) {
  await nextFrames(page);
  const mark = Math.random();
  await (await frame.frameElement()).evaluate(
    (element, id) => element.contentWindow.postMessage({ type: "mark", id }, "*"),
    mark,
  );
  await expect.poll(async () => (await received(frame, "mark")).at(-1)?.id).toBe(mark);
}

export const frameHeight = (page, widget = "ww_0") =>
  page.locator(`#${widget} iframe`).evaluate((element) => element.offsetHeight);

/** Markdown that takes up room. */
export const gap = (pixels) => `\n\n<div style="height: ${pixels}px"></div>\n\n`;
