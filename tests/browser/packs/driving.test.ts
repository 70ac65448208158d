import { beforeAll, expect, test } from "vitest";
import { frameOf, gap, useBrowser } from "../../support/browser.ts";
import { download, useDisk } from "../../support/exports.ts";
import { readPdf, requirePoppler } from "../../support/pdf.ts";
import { fromPackage } from "../../support/samples.ts";
import { useSite } from "../../support/site.ts";
import { listen } from "../../support/stand-in.ts";

const site = useSite();
const open = useBrowser();
const save = useDisk();
const shown = async (page) => (await frameOf(page)).locator("output").innerText();
const jump = (page, top) => page.evaluate((y) => scrollTo({ top: y, behavior: "instant" }), top);

beforeAll(async () => {
  await site.addPack(
    { name: "sim" },
    {
      "vue.js": fromPackage("vue/dist/vue.global.prod.js"),
      "index.html": `<script src="vue.js"></script><div id="app">
      <input id="speed" type="range" v-model="speed"><input id="trails" type="checkbox" v-model="trails">
      <select id="kind" v-model="kind"><option value="g">Gas</option><option value="l">Liquid</option></select>
      <button v-if="late" id="play" @click="playing = true">Play</button><output>{{ [speed, trails, kind, playing].join(" ") }}</output></div>
      <script>const app = Vue.createApp({ data: () => ({ speed: 1, trails: false, kind: "g", playing: false, late: false }) }).mount("#app");
      const compare = (a, b) => indexedDB.cmp(a, b);
      parent.postMessage({ type: "ready" }, "*"); setTimeout(() => (app.late = true), 300)</script>`,
    },
  );
  await site.publish(
    "sim",
    `<Visual id="sim" height={100} />${gap(2000)}<Cue target="sim" fill={{ "#speed": 5, "#kind": "Liquid" }} />${gap(2000)}<Cue target="sim" fill={{ "#speed": 9, "#trails": true }} click="#play" />${gap(2000)}`,
  );
});

test("fill and click follow the reader's place, and going back puts inputs back", async () => {
  const page = await open(`${site.url}/articles/sim`);
  await expect.poll(() => shown(page)).toBe("1 false g false");
  for (const [top, text] of [
    [9000, "9 true l true"],
    [2200, "5 false l true"],
    [0, "1 false g true"],
  ]) {
    await jump(page, top);
    await expect.poll(() => shown(page)).toBe(text);
  }
});

test("going back above a Reset fills again, and an input that has gone is filled when it returns", async () => {
  await site.addPack(
    { name: "form" },
    {
      "index.html": `<input id="n" value="1"><p id="tab"><input id="fee" value="0"></p><output></output>
      <button id="reset" onclick="n.value = 1; field.remove()"></button><button id="open" onclick="tab.append(field)"></button>
      <script>const field = fee; setInterval(() => (document.querySelector("output").value = n.value + " " + field.value), 20)</script>`,
    },
  );
  const cues = ['click="#open"', 'fill={{ "#n": 5, "#fee": 2 }}', 'click="output"', 'click="#reset"'];
  await site.publish(
    "form",
    `<Visual id="form" height={100} />${cues.map((cue) => `${gap(2000)}<Cue target="form" ${cue} />`).join("")}${gap(2000)}`,
  );
  const page = await open(`${site.url}/articles/form`);
  await expect.poll(() => shown(page)).toBe("1 0");
  for (const [top, text] of [
    [12_000, "1 2"],
    [6500, "5 2"],
    [2400, "1 0"],
  ]) {
    await jump(page, top);
    await expect.poll(() => shown(page)).toBe(text);
  }
});

test("a pack that starts again is filled again, though it takes only the latest cue", async () => {
  await site.publish(
    "again",
    '<Visual id="sim" height={100} catchUp="latest" />\n\n<Cue target="sim" fill={{ "#speed": 5 }} />\n\n<Cue target="sim" fill={{ "#trails": true }} />',
  );
  const page = await open(`${site.url}/articles/again`);
  await expect.poll(() => shown(page)).toBe("5 true g false");
  const frame = await frameOf(page);
  await Promise.all([
    page.waitForEvent("framenavigated"),
    frame.evaluate("setTimeout(() => location.reload())"),
  ]);
  await expect.poll(() => shown(page)).toBe("5 true g false");
});

test("the PDF shows the pack as its cues leave it", async () => {
  requirePoppler();
  expect(readPdf(await download(site, "/articles/sim/export.pdf")).text).toContain("9 true l true");
});

test("in the offline file too, cues drive the pack and it has IndexedDB", async () => {
  const page = await open(await save("sim.html", await download(site, "/articles/sim/export.html")));
  await expect.poll(() => shown(page)).toBe("1 false g false");
  await jump(page, 9000);
  await expect.poll(() => shown(page)).toBe("9 true l true");
  expect(await (await frameOf(page)).evaluate("compare(1, 2)")).toBe(-1);
});

test("the PDF of a story shows a tall pack to its foot at each step", async () => {
  requirePoppler();
  await site.addPack(
    { name: "tall" },
    {
      "index.html": `<input id="n" oninput="foot.value = 'Foot' + value"><div style="height: 330px"></div><output id="foot"></output>`,
    },
  );
  await site.publish(
    "tall",
    `<Scrolly>\n\n<Visual id="tall" />\n\n<Step fill={{ "#n": 1 }}>One.</Step>\n<Step fill={{ "#n": 2 }}>Two.</Step>\n\n</Scrolly>`,
  );
  expect(readPdf(await download(site, "/articles/tall/export.pdf")).text).toMatch(/Foot1.*Foot2/s);
});

test("a value follows state, and a selector that matches nothing is reported", async () => {
  await site.publish(
    "bound",
    `---\nstate:\n  n: 3\n---\n\n<Slider widget="ww_1" bind="n" min={0} max={9} label="N" />\n\n<Visual id="sim" widget="ww_0" height={100} />\n\n<Cue target="sim" fill={{ "#speed": n * 2 }} />\n\n<Cue target="sim" when="click" click="#nope">Go</Cue>`,
  );
  const page = await open(`${site.url}/articles/bound`);
  await expect.poll(() => shown(page)).toMatch(/^6 /);
  await page.getByRole("slider").fill("7");
  await expect.poll(() => shown(page)).toMatch(/^14 /);
  await page.evaluate(() =>
    addEventListener("cuebook:error", ({ detail }) => (window.problem = detail.message)),
  );
  await page.getByRole("button", { name: "Go" }).click();
  await expect.poll(() => page.evaluate(() => window.problem)).toContain('"#nope" matches nothing');
});

test("they work in a widget's page, and on another site", async () => {
  await expect.poll(async () => shown(await open(`${site.url}/embed/sim/ww_0`))).toBe("5 false l false");
  const other = await listen(
    () =>
      new Response(
        `<script type="module" src="${site.url}/embed.js"></script><cuebook-visual id="a" pack="sim" height="100"></cuebook-visual>
    <cuebook-cue target="a" fill='{"#speed": 4}' click="#play"></cuebook-cue>`,
        { headers: { "Content-Type": "text/html" } },
      ),
  );
  const page = await open(other.url);
  await expect
    .poll(() => page.frameLocator("iframe").locator("output").innerText())
    .toBe("4 false g true")
    .finally(other.stop);
});

test("a click gives a pack the keyboard, though it cancels mousedown", async () => {
  await site.addPack(
    { name: "game" },
    {
      "index.html": `<canvas width="600" height="300"></canvas><script>keys = []; onmousedown = (event) => event.preventDefault();
    onkeydown = ({ key }) => keys.push(key); parent.postMessage({ type: "ready" }, "*")</script>`,
    },
  );
  await site.publish("game", '<Visual id="game" height={300} />');
  const page = await open(`${site.url}/articles/game`);
  const frame = await frameOf(page);
  await expect
    .poll(async () => {
      await frame.click("canvas");
      await page.keyboard.press("ArrowDown");
      return frame.evaluate(() => window.keys);
    })
    .toContain("ArrowDown");
});

test("IndexedDB works, and is fetched only on its first use", async () => {
  const asked = [];
  const page = await open(`${site.url}/articles/game`, {
    before: (one) => one.on("request", (request) => asked.push(request.url())),
  });
  const frame = await frameOf(page);
  expect(asked.join()).not.toContain("indexeddb");
  const kept = await frame.evaluate(
    () =>
      new Promise((done) => {
        const opening = indexedDB.open("a");
        opening.onupgradeneeded = () => opening.result.createObjectStore("s").put({ n: 42 }, "k");
        opening.onsuccess = () => {
          opening.result.transaction("s").objectStore("s").get(IDBKeyRange.only("k")).onsuccess = ({
            target,
          }) => done(target.result.n);
        };
      }),
  );
  expect([kept, asked.join().includes("indexeddb")]).toEqual([42, true]);
});
