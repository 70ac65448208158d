import { randomBytes } from "node:crypto";
import { request } from "node:http";
import { brotliCompressSync } from "node:zlib";
import { beforeAll, expect, test } from "vitest";
import { z } from "zod";
import { packZip, recorder } from "../../../support/packs.ts";
import { useSite } from "../../../support/site.ts";

const site = useSite();
const film = randomBytes(2_500_000);
const script = "console.log('é');\n".repeat(100);

beforeAll(() =>
  site.addPack(
    { name: "files" },
    {
      "a.mjs": script,
      "a.wasm": "\0asm",
      "film.mp4": film,
      "a b#é.txt": "odd",
      "game.wasm.br": brotliCompressSync("\0asm"),
      "table.csv.gz": "gz",
      empty: "",
    },
  ),
);
const file = (path, headers = {}) => site.get(`/packs/files/1.0.0/${path}`, { headers });

test("a version is stored once and never changes", async () => {
  const zip = await packZip({ name: "once" });
  const form = new FormData();
  form.set("file", new Blob([zip]), "pack.zip");
  expect((await site.upload(zip)).status).toBe(201);
  expect((await site.upload(form)).status).toBe(200);
  const changed = await site.upload(await packZip({ name: "once" }, { "more.txt": "x" }));
  expect([changed.status, changed.body.error.message]).toEqual([409, expect.stringContaining("1.0.1")]);
  expect((await site.get("/packs/once/1.0.0/more.txt")).status).toBe(404);
});

test("of two racing uploads of one version, one wins whole", async () => {
  const zips = await Promise.all(["a", "b"].map((text) => packZip({ name: "race" }, { "who.txt": text })));
  const statuses = (await Promise.all(zips.map((zip) => site.upload(zip)))).map(({ status }) => status);
  expect(statuses.toSorted()).toEqual([201, 409]);
  expect(await site.html("/packs/race/1.0.0/who.txt")).toBe(["a", "b"][statuses.indexOf(201)]);
});

test("versions share the files that they have in common", async () => {
  const blobs = async () => (await site.site.db.selectFrom("blobs").selectAll().execute()).length;
  const before = await blobs();
  await site.addPack({ name: "files", version: "1.0.1" }, { "renamed.mp4": film });
  expect(await blobs()).toBe(before + 1);
});

test("every problem is reported at once, with its line", async () => {
  const manifest = '{\n"name": "My Pack",\n"version": "1.0",\n"entry": "Index.htm",\n"cuse": []\n}';
  const { status, body } = await site.upload(await packZip({}, { "manifest.json": manifest }));
  expect(status).toBe(422);
  expect(
    body.diagnostics
      .filter(({ line }) => line > 1)
      .map(({ line, message }) => `${line}: ${message}`)
      .sort(),
  ).toEqual([
    '2: "name" is "My Pack", but must be kebab-case, such as "particle-sim".',
    '3: "version" is "1.0", but must be a semantic version with no "+build" part, such as "1.0.0".',
    '4: "entry" is "Index.htm", but the ZIP has no such file. Did you mean "index.html"?',
    '5: "cuse" is not a manifest key. It is kept, but has no effect. Did you mean "cues"?',
  ]);
});

test("an upload needs the token, and a pack's description is public", async () => {
  expect((await site.get("/api/packs", { method: "POST", body: await packZip({ name: "no" }) })).status).toBe(
    401,
  );
  await site.addPack({ name: "kept", homepage: "kept" });
  const response = await site.get("/api/packs/kept");
  expect(response.headers.get("Access-Control-Allow-Origin")).toBe("*");
  expect(await response.json()).toMatchObject({
    name: "kept",
    latest: "1.0.0",
    versions: [{ version: "1.0.0", manifest: { homepage: "kept" } }],
  });
});

test("the list is paged", async () => {
  for (const name of ["page-a", "page-b", "page-c"]) await site.addPack({ name });
  const first = (await site.api("GET", "/api/packs?limit=2&q=page")).body;
  const second = (await site.api("GET", first.more)).body;
  expect([...first.packs, ...second.packs].map(({ name }) => name)).toEqual(["page-a", "page-b", "page-c"]);
  expect(second.more).toBe("");
});

test("the published JSON Schema tells a good manifest from a bad one", async () => {
  const schema = z.fromJSONSchema(await (await site.get("/schemas/manifest.json")).json());
  const good = { name: "a", version: "1.0.0", entry: "index.html" };
  expect([good, { ...good, version: "1" }, {}].map((one) => schema.safeParse(one).success)).toEqual([
    true,
    false,
    false,
  ]);
});

test.each([
  ["index.html", "text/html; charset=utf-8"],
  ["snapshot.svg", "image/svg+xml"],
  ["a.mjs", "text/javascript; charset=utf-8"],
  ["a.wasm", "application/wasm"],
  ["game.wasm.br", "application/wasm"],
  ["table.csv.gz", "application/gzip"],
  ["film.mp4", "video/mp4"],
  ["a%20b%23%C3%A9.txt", "text/plain; charset=utf-8"],
  ["empty", "application/octet-stream"],
])("%s is %s, and confined, also in a 304", async (path, type) => {
  const first = await file(path);
  await first.arrayBuffer();
  const again = await file(path, { "If-None-Match": first.headers.get("ETag") });
  expect([first.status, first.headers.get("Content-Type"), again.status]).toEqual([200, type, 304]);
  for (const { headers } of [first, again]) {
    expect(headers.get("Content-Security-Policy")).toContain(
      `sandbox allow-scripts allow-forms; default-src ${site.url}/packs/files/1.0.0/ ${site.url}/media/ data: blob:;`,
    );
    expect(Object.fromEntries(headers)).toMatchObject({
      "access-control-allow-origin": "*",
      "connection-allowlist": "(response-origin)",
      "cross-origin-resource-policy": "cross-origin",
      "x-content-type-options": "nosniff",
    });
  }
});

test("the entry page gets the prelude and is never cached without asking", async () => {
  const response = await file("index.html");
  const html = await response.text();
  expect(response.headers.get("Cache-Control")).toBe("no-cache");
  expect(html).toMatch(/^<!doctype html><script>.*cuebook:hello/s);
  expect(html.endsWith(recorder().slice("<!doctype html>".length))).toBe(true);
});

test.each([
  ["br, gzip", "br"],
  ["gzip, br;q=0", "gzip"],
  ["identity", null],
])("Accept-Encoding: %s gets %s", async (offer, encoding) => {
  const response = await file("a.mjs", { "Accept-Encoding": offer });
  expect([response.headers.get("Content-Encoding"), await response.text()]).toEqual([encoding, script]);
});

test.each([
  ["0-0", 0, 1],
  ["500000-1100000", 500_000, 1_100_001],
  ["2499990-", 2_499_990, 2_500_000],
  ["-5", 2_499_995, 2_500_000],
  ["-9999999", 0, 2_500_000],
])("range %s", async (range, start, end) => {
  const response = await file("film.mp4", { Range: `bytes=${range}` });
  expect([response.status, response.headers.get("Content-Range")]).toEqual([
    206,
    `bytes ${start}-${end - 1}/2500000`,
  ]);
  expect(Buffer.from(await response.arrayBuffer()).equals(film.subarray(start, end))).toBe(true);
});

test("a range past the end is 416, and one for another ETag gets the whole file", async () => {
  expect((await file("a.mjs", { Range: "bytes=99999-" })).status).toBe(416);
  expect((await file("a.mjs", { Range: "bytes=0-1", "If-Range": '"old"' })).status).toBe(200);
});

test("the policy names the host that was asked, and a forged one is refused", async () => {
  const ask = (host) =>
    new Promise((done) =>
      request(`${site.url}/packs/files/1.0.0/index.html`, { headers: { host } }, (response) =>
        done(response.resume()),
      ).end(),
    );
  expect((await ask("localhost:99")).headers["content-security-policy"]).toContain(
    "http://localhost:99/packs/files/",
  );
  expect((await ask("a;script-src")).statusCode).toBe(400);
});

test("the starter downloads as a ZIP that uploads with no warning", async () => {
  const zip = new Uint8Array(await (await site.get("/starter.zip")).arrayBuffer());
  expect((await site.upload(zip)).body).toMatchObject({ name: "cuebook-starter", warnings: [] });
});
