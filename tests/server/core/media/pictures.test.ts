// @module-tag slow
import JSZip from "jszip";
import sharp from "sharp";
import { expect, test } from "vitest";
import { sha256 } from "../../../../server/base/hash.ts";
import { addMedia, download } from "../../../support/exports.ts";
import { photo, png } from "../../../support/media.ts";
import { useSite } from "../../../support/site.ts";

const site = useSite();
const pixels = (bytes) => sharp(bytes).autoOrient().raw().toBuffer({ resolveWithObject: true });

test.each(["jpeg", "png", "webp", "avif"])(
  "a %s loses its place and device, and keeps its address, pixels and profile",
  async (format) => {
    const original = await photo(format);
    expect(original.includes("SecretPlace")).toBe(true);
    const url = await addMedia(site, original);
    expect(url).toContain(sha256(original));
    const served = await download(site, url);
    expect(served.includes("Secret")).toBe(false);
    expect(await pixels(served)).toEqual(await pixels(original));
    expect((await sharp(served).metadata()).icc).toEqual((await sharp(original).metadata()).icc);
  },
);

test("a photo inside a ZIP is cleaned too, and a TIFF is served as a PNG", async () => {
  const zip = await new JSZip()
    .file("a.jpg", await photo())
    .file("b.txt", "b")
    .generateAsync({ type: "nodebuffer" });
  expect(
    (await download(site, (await addMedia(site, zip)).replace(".zip", "/a.jpg"))).includes("Secret"),
  ).toBe(false);
  const served = await download(site, await addMedia(site, await photo("tiff")));
  expect([(await sharp(served).metadata()).format, served.includes("Secret")]).toEqual(["png", false]);
});

test("12 megapixels reach a phone in under 200 kB, and an export at a fitting size", {
  tags: ["slow"],
}, async () => {
  const url = await addMedia(site, await photo("jpeg", 4000, 3000));
  await site.publish("photo", `![Grain](${url})`);
  const html = await site.html("/articles/photo");
  expect(html).toMatch(/<img [^>]*loading="lazy"[^>]*width="3000" height="4000"/);
  const small = await download(site, /(\/media\/\S+) 1200w/.exec(html)[1]);
  const { format, width, height } = await sharp(small).metadata();
  expect([format, width > 400, height / width]).toEqual(["webp", true, expect.closeTo(4 / 3)]);
  expect(small.length).toBeLessThan(200_000);
  const carried = Buffer.from(
    /data:image\/jpeg;base64,([^"]+)/.exec(await site.html("/articles/photo/export.html"))[1],
    "base64",
  );
  expect([(await sharp(carried).metadata()).width, carried.includes("Secret")]).toEqual([1600, false]);
});

test("HEIC and a picture of too many pixels are refused, with the cure", async () => {
  const huge = png(1, 1);
  huge.writeUInt32BE(20_000, 16);
  huge.writeUInt32BE(20_000, 20);
  for (const [bytes, message] of [
    [Buffer.from("\0\0\0\x18ftypheic\0\0\0\0mif1heic"), /HEIC.*Convert it to JPEG/],
    [huge, /20000 by 20000.*120 megapixels/],
  ]) {
    const { status, body } = await site.api("POST", "/api/media", bytes);
    expect([status, body.error.message]).toEqual([422, expect.stringMatching(message)]);
  }
});

test("the library pages, finds, describes and deletes, and a PDF is a download", async () => {
  const add = async (name, bytes) =>
    (await site.api("POST", `/api/media?name=${encodeURIComponent(name)}`, bytes)).body.url;
  const [used, paper] = [
    await add("quay.png", png(500, 7)),
    await add('quay "é".pdf', Buffer.from("%PDF-1.4\n")),
  ];
  expect((await site.get(paper)).headers.get("Content-Disposition")).toBe(
    "attachment; filename*=UTF-8''quay%20%22%C3%A9%22.pdf",
  );
  await site.publish("quay", `# The quay\n\n![](${used})`);
  await site.api("PATCH", `/api${used}`, { alt: "Moored boats" });
  expect(await site.html("/articles/quay")).toContain('alt="Moored boats"');
  const first = (await site.api("GET", "/api/media?q=QUAY&limit=1")).body;
  const second = (await site.api("GET", first.more)).body;
  expect([first.media, second.media, second.more]).toMatchObject([
    [{ url: paper, articles: [] }],
    [{ url: used, articles: [{ slug: "quay", title: "The quay" }] }],
    "",
  ]);

  const { thumbnail } = second.media[0];
  await download(site, thumbnail);
  expect((await site.api("DELETE", `/api${used}`)).status).toBe(409);
  expect((await site.api("DELETE", `/api${used}?force=true`)).status).toBe(204);
  expect([(await site.get(used)).status, (await site.get(thumbnail)).status]).toEqual([404, 404]);
  expect(
    await site.site.db.selectFrom("blobs").selectAll().where("hash", "=", used.slice(7, 71)).execute(),
  ).toEqual([]);
});
