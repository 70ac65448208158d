import JSZip from "jszip";
import { beforeAll, describe, expect, test } from "vitest";
import { mediaTypeOf } from "../../../server/formats/media-type.ts";
import { cueNames, frameOf, gap, received, say, useBrowser } from "../../support/browser.ts";
import { addMedia, download, useDisk } from "../../support/exports.ts";
import { useListener } from "../../support/listeners.ts";
import { picture } from "../../support/packs.ts";
import { greenPng, silentWav } from "../../support/samples.ts";
import { startSite } from "../../support/site.ts";

const open = useBrowser();
const save = useDisk();
const outside = useListener();
const folder = new Map();
const host = useListener((request, response) => {
  const path = request.url.replace("/some/folder/", "") || "index.html";
  response
    .writeHead(folder.has(path) ? 200 : 404, { "Content-Type": mediaTypeOf(path).type })
    .end(folder.get(path));
});
const addresses = {};

beforeAll(async () => {
  const site = await startSite();
  await site.addPack({ name: "log" }, { "other.html": "<script>alert(1)</script>" });
  const [png, svg, wav, text] = [
    await addMedia(site, greenPng),
    await addMedia(site, picture),
    await addMedia(site, silentWav),
    await addMedia(site, "a note"),
  ];
  await site.publish(
    "away",
    `---\ntitle: Away </script> from home\nstate: { speed: 2, hits: 0 }\n---

<Visual id="log" widget="ww_0" height={100} props={{ speed: speed, file: "${text}" }} />
<Cue target="log" name="start" />
<On source="ww_0" event="hit" set={{ hits: hits + 1 }} />

<Slider bind="speed" label="Speed" min={0} max={9} />
<Button handler="check">Check</Button>

There were {hits} hits, and $x^2$. ![dot](${png}) ![box](${svg}) [Another](/articles/other) [The note](${text})

<Audio src="${wav}" />

<Chart data={[{ x: 0, y: 0 }, { x: 1, y: speed * 100 }]} />
${gap(2000)}<Cue target="log" name="later" />`,
  );
  addresses.file = await save("away.html", await download(site, "/articles/away/export.html"));
  const zip = await JSZip.loadAsync(await download(site, "/articles/away/export.zip"));
  for (const [path, file] of Object.entries(zip.files)) folder.set(path, await file.async("nodebuffer"));
  addresses.folder = `${host.url}/some/folder/`;
  addresses.home = site.url;
  await site.stop();
});

describe.each(["file", "folder"])("with the server stopped, the %s", (form) => {
  test("sends cues, follows state and shows its media, and asks nothing of any server", async () => {
    const asked = [];
    const page = await open(addresses[form], {
      before: (one) => one.on("request", (request) => asked.push(request.url())),
    });
    const frame = await frameOf(page);
    await expect.poll(() => cueNames(frame)).toEqual(["start"]);

    await page.getByLabel("Speed").fill("9");
    await expect.poll(async () => (await received(frame, "props")).at(-1).props.speed).toBe(9);
    await expect.poll(() => page.locator(".cb-chart").textContent()).toContain("800");
    await say(frame, { type: "statement", verb: "answered" });
    await say(frame, { type: "event", name: "hit" });
    await page.getByText("There were 1 hits").waitFor();
    await page.getByRole("button", { name: "Check" }).click();
    expect(await page.getByRole("note").textContent()).toContain("need the server");
    const { file } = (await received(frame, "props"))[0].props;
    expect(await frame.evaluate(async (url) => (await fetch(url)).text(), file)).toBe("a note");

    await page.keyboard.press("End");
    await expect.poll(() => cueNames(frame)).toEqual(["start", "later"]);
    await expect
      .poll(() =>
        page.evaluate(() => ({
          title: document.title,
          images: [...document.images].map((image) => image.naturalWidth),
          seconds: document.querySelector("audio").duration,
          fonts: ["Source Serif", "KaTeX_Math"].map((name) =>
            [...document.fonts].some((font) => font.family.includes(name) && font.status === "loaded"),
          ),
        })),
      )
      .toEqual({ title: "Away </script> from home", images: [400, 1, 400], seconds: 1, fonts: [true, true] });
    expect(await page.getByText("Another").getAttribute("href")).toBe(`${addresses.home}/articles/other`);
    const [saved] = await Promise.all([page.waitForEvent("download"), page.getByText("The note").click()]);
    expect(saved.suggestedFilename()).toMatch(/\.txt$/);
    expect(
      asked.filter(
        (url) => /^http/.test(url) && !url.startsWith(addresses.folder) && !url.includes("/media/"),
      ),
    ).toEqual([]);
  });

  test("keeps its pack from the page and from the network", async () => {
    const page = await open(addresses[form]);
    const frame = await frameOf(page);
    const outcomes = await frame.evaluate(
      async (urls) => {
        const image = (src) => Object.assign(new Image(), { src }).decode();
        const tries = [
          async () => parent.document.title,
          ...urls.flatMap((url) => [() => fetch(url), () => image(url)]),
        ];
        return [
          origin,
          ...new Set((await Promise.allSettled(tries.map((one) => one()))).map(({ status }) => status)),
        ];
      },
      [outside.url, `${host.url}/from-pack`],
    );
    expect(outcomes).toEqual(["null", "rejected"]);
    await frame.evaluate((url) => void setTimeout(() => location.assign(url)), outside.url);
    await frameOf(page, "ww_0", "failed");
    expect([outside.requests, host.paths("/from-pack")]).toEqual([[], []]);
  });
});

test("the folder has no file of a pack's or an author's that opens as a document", () => {
  expect([...folder.keys()].filter((path) => !/\.(?:js|woff2|png|wav)$/.test(path))).toEqual(["index.html"]);
});
