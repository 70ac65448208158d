import { beforeAll, expect, test } from "vitest";
import { png, wav } from "../../../support/media.ts";
import { picture } from "../../../support/packs.ts";
import { useSite } from "../../../support/site.ts";

const site = useSite();
beforeAll(() =>
  site.addPack({
    name: "zoom",
    mediaTypes: ["image/svg", "application/json"],
    properties: [{ id: "art", type: "file" }],
  }),
);
const upload = async (content, name = "photo.png") =>
  (
    await site.api("POST", `/api/media?name=${encodeURIComponent(name)}`, Buffer.from(content), {
      "Content-Type": "image/png",
    })
  ).body;

test.each([
  ["image/png", png(3, 2), ["Image"]],
  ["audio/wav", wav(), ["Audio"]],
  ["image/svg+xml", `\ufeff<?xml version="1.0"?>\n<!-- drawn -->\n${picture}`, ["Image", "zoom"]],
  ["application/json", '{"a": 1}', ["zoom"]],
  ["text/html", "<!doctype html><script>alert(1)</script>", ["Download"]],
  ["application/octet-stream", "\0\x01\x02", ["Download"]],
])("%s is known by its bytes, and served so that it cannot run", async (type, content, titles) => {
  const media = await upload(content);
  expect([media.type, media.handlers.map(({ title }) => title)]).toEqual([type, titles]);
  const response = await site.get(media.url);
  expect(Buffer.from(await response.arrayBuffer()).equals(Buffer.from(content))).toBe(true);
  expect(response.headers.get("Content-Security-Policy")).toMatch(/^sandbox; default-src 'none'/);
  expect([response.headers.get("Content-Type"), response.headers.get("X-Content-Type-Options")]).toEqual([
    type.startsWith("text/") ? `${type}; charset=utf-8` : type,
    "nosniff",
  ]);
});

test("snippets publish cleanly whatever the file was called, and an image has its size", async () => {
  const handlers = [
    ...(await upload(png(30, 20), 'a](b) <Scrolly> "$x$".png')).handlers,
    ...(await upload(picture)).handlers,
  ];
  expect(handlers[2].snippet).toMatch(/^<Visual id="zoom" props=\{\{ art: "\/media\/\w{64}\.svg" \}\} \/>$/);
  expect((await site.publish("media", handlers.map(({ snippet }) => snippet).join("\n\n"))).warnings).toEqual(
    [],
  );
  expect(await site.html("/articles/media")).toContain(
    'alt="a b Scrolly x" loading="lazy" width="30" height="20"',
  );
});
