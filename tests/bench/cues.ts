import { readFileSync } from "node:fs";
import { projectPath } from "../../server/base/project.ts";
import { recorder } from "../support/packs.ts";
import { median, row, withPage, withServer } from "./measure.ts";

const stamping = recorder(
  'onmessage = ({ data }) => (data.at = performance.timeOrigin + performance.now()); parent.postMessage({ type: "ready" }, "*")',
);

/** The stage and Scrollama watch the same 500 steps and post to the same frame, so each scroll times both. */
export function cues() {
  return withServer(async (server) => {
    await server.addPack({ name: "stamps" }, { "index.html": stamping });
    const steps = Array.from(
      { length: 500 },
      (_, n) => `<Cue target="stamps" name="c${n}" />\n\nStep ${n}.\n\n`,
    );
    await server.publish("steps", `<Scrolly>\n\n<Visual id="stamps" />\n\n${steps.join("")}</Scrolly>`);
    return withPage(async (page) => {
      await page.goto(`${server.url}/articles/steps`);
      const frame = await (await page.waitForSelector('[data-state="ready"] iframe')).contentFrame();
      const longTasks = await page.evaluate(async () => {
        const observer = new PerformanceObserver((list) => found.push(...list.getEntries()));
        const found = [];
        observer.observe({ type: "longtask" });
        for (let y = 0; y < document.body.scrollHeight; y += 500)
          await new Promise((done) => requestAnimationFrame(() => done(scrollTo(0, y))));
        scrollTo(0, 0);
        return found.length;
      });

      await page.evaluate(readFileSync(projectPath("node_modules/scrollama/build/scrollama.min.js"), "utf8"));
      await page.evaluate(() => {
        const { contentWindow } = document.querySelector("iframe");
        scrollama()
          .setup({ step: ".cb-step", offset: 0.5 })
          .onStepEnter(({ index }) => contentWindow.postMessage({ type: "peer", name: `c${index}` }, "*"));
      });
      const [ours, peer] = [[], []];
      for (let step = 2; step < 62; step++) {
        await frame.evaluate(() => got.splice(0));
        const start = await page.evaluate((index) => {
          const top = document.querySelectorAll(".cb-step")[index].getBoundingClientRect().top;
          const now = performance.timeOrigin + performance.now();
          scrollBy(0, top - innerHeight / 2 + 60);
          return now;
        }, step);
        const arrived = await frame.waitForFunction((name) => {
          const times = ["cue", "peer"].map(
            (type) => got.find((message) => message.type === type && message.name === name)?.at,
          );
          return times.every(Boolean) && times;
        }, `c${step}`);
        const [mine, theirs] = await arrived.jsonValue();
        ours.push(mine - start);
        peer.push(theirs - start);
      }
      return [
        row("From a cue's line to the pack, beside Scrollama", median(ours), median(peer), "ms", { most: 1 }),
        row("Long tasks while scrolling past 500 cues", longTasks, 1, "tasks", { most: 0 }),
      ];
    });
  });
}
