/** Against the registry that npm is configured with. It is asked only for what these pages use. */
import { execFileSync } from "node:child_process";
import { beforeAll, describe, expect, test } from "vitest";
import { useBrowser } from "../support/browser.ts";
import { download, useDisk } from "../support/exports.ts";
import { requirePoppler } from "../support/pdf.ts";
import { useSite } from "../support/site.ts";
import { pages } from "./pages.ts";

const site = useSite({ CUEBOOK_NPM_REGISTRY: undefined, CUEBOOK_MAX_LIBRARY_SECONDS: "500" });
const [open, save] = [useBrowser(), useDisk()];
const colours = ["#ff0000", "#00ff00", "#0000ff", "#ff00ff", "#00ffff", "#ffff00", "#ff8000"];
const all = Object.entries(pages).map(([file, code], index) => {
  const colour = colours[index % colours.length];
  const [name, kind] = file.split(".");
  return { name, kind, colour, code: code.replaceAll("COLOUR", colour) };
});
const groups = all.flatMap((_, index) =>
  index % colours.length ? [] : [all.slice(index, index + colours.length)],
);

/** The names of those with less than a patch of their colour in these RGB bytes. */
function unpainted(group, pixels) {
  return group.flatMap(({ name, colour }) => {
    const wanted = Buffer.from(colour.slice(1), "hex");
    let count = 0;
    for (let at = 0; at < pixels.length; at += 3)
      if (wanted.every((value, channel) => Math.abs(value - pixels[at + channel]) < 12)) count++;
    return count > 1500 ? [] : [name];
  });
}

async function expectPainted(url, group) {
  const [outside, errors] = [[], []];
  const page = await open(url, {
    viewport: { width: 800, height: 2400 },
    async before(one) {
      one.on(
        "request",
        (request) =>
          /^https?:\/\/(?!pack\.invalid)/.test(request.url()) &&
          !request.url().startsWith(site.url) &&
          outside.push(request.url()),
      );
      await one.exposeFunction("noteError", (message) => errors.push(message));
      await one.addInitScript(() =>
        addEventListener("cuebook:error", ({ target, detail }) =>
          window.noteError(`${target.id}: ${detail.message}`),
        ),
      );
    },
  });
  const pixels = async () =>
    Buffer.from(
      await page.evaluate(
        async (png) => {
          const image = await createImageBitmap(new Blob([Uint8Array.fromBase64(png)]));
          const pen = new OffscreenCanvas(image.width / 2, image.height / 2).getContext("2d");
          pen.drawImage(image, 0, 0, image.width / 2, image.height / 2);
          return new Uint8Array(
            pen.getImageData(0, 0, image.width / 2, image.height / 2).data.filter((_, at) => at % 4 < 3),
          ).toBase64();
        },
        (await page.screenshot()).toString("base64"),
      ),
      "base64",
    );
  await expect
    .poll(async () => ({ blank: unpainted(group, await pixels()), errors }), {
      interval: 500,
      timeout: 40_000,
    })
    .toEqual({ blank: [], errors: [] });
  expect(outside).toEqual([]);
}

describe.each(groups.map((group) => [group[0].name, group]))("the pages from %s on", (slug, group) => {
  beforeAll(async () => {
    for (const { name, kind, code } of group) {
      const { status, body } = await site.api(
        "POST",
        `/api/packs?name=${name}&version=1.0.0`,
        Buffer.from(code),
        { "Content-Type": `text/${kind}` },
      );
      expect([status, body.warnings ?? body], name).toEqual([201, []]);
    }
    await site.publish(slug, group.map(({ name }) => `<Visual id="${name}" height={220} />`).join("\n\n"));
  });

  test("draw in an article", () => expectPainted(`${site.url}/articles/${slug}`, group));

  test("draw offline", async () =>
    expectPainted(await save(`${slug}.html`, await download(site, `/articles/${slug}/export.html`)), group));

  test("draw in the PDF", async () => {
    requirePoppler();
    const sheets = execFileSync("pdftoppm", ["-r", "50", "-"], {
      input: await download(site, `/articles/${slug}/export.pdf`),
      maxBuffer: 2 ** 28,
    });
    expect(
      unpainted(group, Buffer.from(sheets.toString("latin1").replace(/P6\n\d+ \d+\n255\n/g, ""), "latin1")),
    ).toEqual([]);
  });
});
