// @module-tag slow
import { beforeAll, expect, test } from "vitest";
import { packZip } from "../../../support/packs.ts";
import { useSite } from "../../../support/site.ts";

const site = useSite();
let owner;
let rival;
beforeAll(async () => {
  [owner, rival] = [await site.addUser("Owner", "developer"), await site.addUser("Rival", "developer")];
});
const upload = async (user, manifest, files = {}) =>
  user.api("POST", "/api/packs", await packZip(manifest, files));
const shown = async (slug) =>
  (await site.api("GET", `/api/articles/${slug}`)).body.widgets.map(({ version }) => version);

test("a name belongs to its first uploader, who can share it", async () => {
  await upload(owner, { name: "mine" });
  expect((await upload(rival, { name: "mine", version: "2.0.0" })).body.error.code).toBe("not-owner");
  expect((await rival.api("POST", "/api/packs/mine/owners", { email: rival.email })).status).toBe(403);
  expect((await rival.api("DELETE", "/api/packs/mine/versions/1.0.0")).status).toBe(403);
  await owner.api("POST", "/api/packs/mine/owners", { email: rival.email });
  expect((await upload(rival, { name: "mine", version: "2.0.0" })).status).toBe(201);
  await owner.api("DELETE", `/api/packs/mine/owners/${rival.id}`);
  expect(
    (await rival.api("PUT", "/api/packs/mine/versions/2.0.0/status", { status: "withdrawn" })).status,
  ).toBe(403);
});

test("an upload names the articles that change and the cues that it drops, but no draft to a developer", async () => {
  await upload(owner, { name: "cued", cues: ["go", "stop"] });
  const source = (pin) => `<Visual id="cued" ${pin} />\n<Cue target="cued" name="stop" />`;
  await site.publish("follows", source(""));
  await site.publish("pinned", source('version="1.0.0"'));
  await site.publish("hidden", source(""), { status: "draft" });
  const { body } = await upload(owner, { name: "cued", version: "1.1.0", cues: ["go"] });
  expect(body.articles).toEqual([{ slug: "follows", title: "Follows" }]);
  expect(body.warnings).toMatchObject([
    { code: "cue-dropped", message: expect.stringMatching(/"stop".*"follows"/) },
  ]);
  const users = async (api) =>
    (await api("GET", "/api/packs/cued/usage")).body.articles.map(({ slug }) => slug);
  expect([await users(owner.api), await users(site.api)]).toEqual([
    ["follows", "pinned"],
    ["follows", "hidden", "pinned"],
  ]);
});

test("withdrawing, blocking and deleting", async () => {
  for (const version of ["1.0.0", "1.1.0"])
    await upload(owner, { name: "aging", version }, { "own.txt": `only in ${version}` });
  await site.publish("aging", '<Visual id="aging" version="^1" />\n<Visual id="aging" version="1.1.0" />');
  const path = "/api/packs/aging/versions/1.1.0";
  const served = async () => (await site.get("/packs/aging/1.1.0/own.txt")).status;

  await owner.api("PUT", `${path}/status`, { status: "withdrawn" });
  expect([await shown("aging"), await served()]).toEqual([["1.0.0", "1.1.0"], 200]);
  expect((await owner.api("PUT", `${path}/status`, { status: "blocked" })).status).toBe(403);
  await site.api("PUT", `${path}/status`, { status: "blocked" });
  expect([await shown("aging"), await served()]).toEqual([["1.0.0", null], 410]);
  expect((await owner.api("PUT", `${path}/status`, { status: "active" })).status).toBe(403);

  expect((await owner.api("DELETE", path)).body.error.message).toContain("(aging)");
  await site.publish("aging", '<Visual id="aging" />');
  const blobs = async () => (await site.site.db.selectFrom("blobs").select("hash").execute()).length;
  const before = await blobs();
  expect([(await owner.api("DELETE", path)).status, await served(), await blobs()]).toEqual([
    204,
    404,
    before - 2,
  ]);
  expect((await site.get("/packs/aging/1.0.0/index.html")).status).toBe(200);
  expect(
    (await upload(owner, { name: "aging", version: "1.1.0" }, { "own.txt": "only in 1.1.0" })).status,
  ).toBe(409);
});

test("a grant opens what was asked for and no more, and its withdrawal reaches a cached entry page", async () => {
  await upload(owner, {
    name: "asks",
    permissions: { network: ["https://api.example.com"], features: ["downloads", "fullscreen"] },
  });
  const grant = (body) => site.api("PUT", "/api/packs/asks/versions/1.0.0/grants", body);
  const entry = async (tag = "") =>
    (await site.get("/packs/asks/1.0.0/index.html", { headers: { "If-None-Match": tag } })).headers;
  expect((await entry()).get("Content-Security-Policy")).not.toMatch(/example.com|downloads/);
  expect((await grant({ network: ["https://other.example"] })).status).toBe(422);
  await grant({ network: ["https://api.example.com"], features: ["downloads"] });
  const granted = await entry();
  expect(granted.get("Content-Security-Policy")).toMatch(/allow-downloads.*https:\/\/api.example.com/);
  await grant({});
  const revoked = await entry(granted.get("ETag"));
  expect([
    revoked.get("ETag") === granted.get("ETag"),
    revoked.get("Content-Security-Policy").includes("example.com"),
  ]).toEqual([false, false]);
  const { entries } = (await site.api("GET", "/api/audit?limit=3")).body;
  expect(entries.map(({ actor, action }) => `${actor} ${action}`)).toEqual([
    "Operator pack.grant",
    "Operator pack.grant",
    "Owner pack.upload",
  ]);
});

test("a version's ZIP holds the same files, and its README is safe", async () => {
  await upload(owner, { name: "whole" }, { "README.md": "# Whole\n\n*Hello* <img src=x onerror=alert(1)>" });
  const zip = await site.get("/api/packs/whole/versions/1.0.0/zip", { headers: { Cookie: owner.cookie } });
  expect((await site.upload(new Uint8Array(await zip.arrayBuffer()))).status).toBe(200);
  const { readme } = (await owner.api("GET", "/api/packs/whole/versions/1.0.0")).body;
  expect([readme.includes("<em>Hello</em>"), readme.includes("onerror")]).toEqual([true, false]);
});
