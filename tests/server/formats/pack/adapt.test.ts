import { describe, expect, test } from "vitest";
import { mediaTypeOf } from "../../../../server/formats/media-type.ts";
import { adaptFile } from "../../../../server/formats/pack/serving/adapt.ts";
import { grant } from "../../../support/grant.ts";
import { useSite } from "../../../support/site.ts";

const prefix = "/packs/p/1.0.0/";
const paths = ["index.html", "assets/a.js", "a.png", "b.png"];

function adapt(content, more = {}) {
  const input = { path: "index.html", entry: "index.html", paths, prefix, prelude: "PRELUDE", ...more };
  const { bytes, charset } = adaptFile({ ...input, bytes: Buffer.from(content) });
  return { text: Buffer.from(bytes).toString(charset === "utf-8" ? "utf8" : "latin1"), charset };
}

/** The result with the additions as `@`, and the prefix as `~/`. */
const brief = (content, more = {}) =>
  adapt(content, more)
    .text.replace(/<script>\(function\(PRELUDE.*?<\/script>(?:<script type="importmap">.*?<\/script>)?/, "@")
    .replaceAll(prefix, "~/")
    .replaceAll(' crossorigin="cuebook"', " CORS");

test.each([
  ["<!doctype html><html><head><title>a</title>", "<!doctype html><html><head>@<title>a</title>"],
  ["<!-- <head> --><!DOCTYPE html><p>a", "<!-- <head> --><!DOCTYPE html>@<p>a"],
  ["<script>first()</script><html><head>", "@<script>first()</script><html><head>"],
  ["\uFEFF<!doctype html>é", "<!doctype html>@é"],
  ["", "@"],
])("the prelude comes after the doctype and before any script: %j", (page, expected) => {
  expect(brief(page)).toBe(expected);
});

test.each([
  ["<img src=/a.png>", "<img CORS src=~/a.png>"],
  ["<img/src='a.png'>", "<img CORS/src='a.png'>"],
  ['<img srcset="/a.png 1x, /b.png 2x">', '<img CORS srcset="~/a.png 1x, ~/b.png 2x">'],
  [
    '<script crossorigin src="/repo/assets/a.js"></script>',
    '<script crossorigin src="~/assets/a.js"></script>',
  ],
  ['<p style="background: url(&quot;/a.png&quot;)">', '<p style="background: url(&quot;~/a.png&quot;)">'],
  ["<style>a { background: url(/a.png) }</style>", "<style>a { background: url(~/a.png) }</style>"],
  ['<base href="/"><a href="/">', '<base href="~/"><a href="~/">'],
  ['<template><img src="/a.png"></template>', '<template><img CORS src="~/a.png"></template>'],
  ['<link href="a.css" integrity="x">', '<link CORS integrity="" href="a.css" integrity="x">'],
  ['<b><a href="/a.png">x</b>y</a>', '<b><a href="~/a.png">x</b>y</a>'],
])("own files are moved into the pack, and asked for with CORS: %s", (page, expected) => {
  expect(brief(page)).toBe(`@${expected}`);
});

test.each([
  '<img src="//example.com/a.png"><img src="data:,">',
  '<video><source src="https://example.com/a.mp4"></video>',
  '<script>"<img src=/a.png>"</script><!-- <img src=/a.png> --><textarea><img src=/a.png></textarea>',
])("nothing else changes: %s", (page) => expect(brief(page)).toBe(`@${page}`));

test("the root is the entry page's folder", () => {
  const more = {
    entry: "dist/index.html",
    path: "dist/index.html",
    paths: ["dist/index.html", "dist/a.png"],
  };
  expect(brief('<img src="/a.png">', more)).toBe('@<img CORS src="~/dist/a.png">');
});

test("a stylesheet's root paths move, except in comments", () => {
  const css = '@import "/a.css"; /* url(/a.png) */ a { b: url( "/a.png" ), url(b.png) }';
  expect(brief(css, { path: "a.css" })).toBe(
    '@import "~/a.css"; /* url(/a.png) */ a { b: url( "~/a.png" ), url(b.png) }',
  );
});

test("a page's import map is extended, not joined by a second", () => {
  const { text } = adapt('<script type="importmap">{ "imports": { "a": "/assets/a.js" } }</script>');
  const maps = [...text.matchAll(/importmap">(.*?)</g)].map(([, json]) => JSON.parse(json).imports);
  expect(maps).toEqual([expect.objectContaining({ a: `${prefix}assets/a.js`, "/": prefix })]);
});

test("every line keeps its number", () => {
  const page = '<script type="importmap">\n{\n"imports": {}\n}\n</script>\n<img src="/a.png">\nlast';
  expect(adapt(page).text.split("\n").indexOf("last")).toBe(6);
});

test("a legacy encoding keeps its bytes and its label, and UTF-16 becomes UTF-8", () => {
  const legacy = '<meta charset="shift_jis">\x95\x5c';
  expect(adapt(Buffer.from(legacy, "latin1"))).toEqual({
    text: expect.stringContaining(legacy),
    charset: "shift_jis",
  });
  expect(brief(Buffer.from("\uFEFF<p>表", "utf16le"))).toBe("@<p>表");
});

test.each([
  ["a.MJS", { type: "text/javascript" }],
  ["game.wasm.br", { type: "application/wasm", encoding: "br" }],
  ["table.csv.gz", { type: "application/gzip" }],
  ["a.constructor", { type: "application/octet-stream" }],
])("the media type of %s", (path, expected) => expect(mediaTypeOf(path)).toEqual(expected));

describe("as served", () => {
  const site = useSite();

  test("every file is confined, a 304 says so again, and a grant changes a page's ETag", async () => {
    await site.addPack({ name: "p" }, { "a.js": "1" });
    for (const path of ["index.html", "snapshot.svg", "a.js"]) {
      const first = await site.get(prefix + path, { headers: { Cookie: "session=a" } });
      const again = await site.get(prefix + path, {
        headers: { "If-None-Match": first.headers.get("ETag") },
      });
      expect([first.status, again.status]).toEqual([200, 304]);
      for (const { headers } of [first, again]) {
        expect(Object.fromEntries(headers)).toMatchObject({
          "content-security-policy": expect.stringContaining(
            `sandbox allow-scripts allow-forms; default-src ${site.url}${prefix} `,
          ),
          "connection-allowlist": "(response-origin)",
          "access-control-allow-origin": "*",
          "cross-origin-resource-policy": "cross-origin",
          "x-content-type-options": "nosniff",
          "cache-control": path === "a.js" ? expect.stringContaining("immutable") : "no-cache",
        });
      }
    }
    const headers = { "If-None-Match": (await site.get(`${prefix}index.html`)).headers.get("ETag") };
    await grant(site, "p", "1.0.0", { features: ["modals"] });
    expect((await site.get(`${prefix}index.html`, { headers })).status).toBe(200);
  });
});
