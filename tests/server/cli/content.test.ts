// @module-tag slow
import { renameSync, rmSync } from "node:fs";
import { expect, onTestFinished, test } from "vitest";
import { createDesk } from "../../support/cli.ts";
import { picture, zipOf } from "../../support/packs.ts";
import { startSite } from "../../support/site.ts";

async function newSite() {
  const site = await startSite();
  onTestFinished(site.stop);
  return site;
}
const contentOf = async (site) => (await site.api("GET", "/api/content")).body;
const article = async (site, slug) => (await site.api("GET", `/api/articles/${slug}`)).body;
const visual = '<Visual id="log" />';

test("a site goes through files to an empty site, and a pull then changes no byte", async () => {
  const [first, second] = [await newSite(), await newSite()];
  for (const version of ["0.9.0", "1.0.0", "1.1.0"])
    await first.addPack(
      { name: "log", version, permissions: { features: ["modals"] } },
      { "é/a.txt": "a\r\n" },
    );
  await first.upload(await zipOf({ "templates.umd.js": "" }), "?name=bundle&version=1.0.0");
  await first.api("DELETE", "/api/packs/log/versions/0.9.0");
  await first.api("PUT", "/api/packs/log/versions/1.1.0/status", { status: "withdrawn" });
  await first.api("PUT", "/api/packs/log/versions/1.0.0/grants", { features: ["modals"] });
  const { url } = (await first.api("POST", "/api/media?name=crest.png", Buffer.from(picture))).body;
  await first.api("PATCH", `/api${url}`, { alt: "A crest" });
  await first.publish("old", `${visual}\n\n${visual}`, { access: "members" });
  await first.publish("old", '<Visual id="log" widget="ww_0" />');
  await first.publish("old", '<Visual id="log" widget="ww_0" />\n\n<Unfinished', { status: "draft" });
  await first.api("PATCH", "/api/articles/old", { slug: "orbits" });
  await first.publish("idea", "Later.", { status: "draft" });
  await first.publish("gone", "Gone.");
  await first.api("DELETE", "/api/articles/gone");

  const desk = createDesk(second);
  await desk.ok(`pull site --url ${first.url}`);
  const pulled = desk.tree("site");
  expect(Object.keys(pulled)).toEqual(
    expect.arrayContaining([
      "articles/orbits.mdx",
      "drafts/orbits.mdx",
      "drafts/idea.mdx",
      "packs/log/1.1.0/é/a.txt",
    ]),
  );
  await desk.ok("push site");
  await desk.ok("pull again");
  expect(desk.tree("site")).toEqual(pulled);
  expect(desk.tree("again")).toEqual(pulled);
  expect((await second.api("GET", "/api/media")).body.media).toMatchObject([
    { name: "crest.png", alt: "A crest" },
  ]);
  expect((await second.get("/articles/orbits")).status).toBe(401);
  expect((await second.save("gone", "Back.")).status).toBe(409);

  desk.edit("site/media.jsonl", "A crest", "Arms");
  expect((await desk.ok("push site")).err).toContain('replaces yours ("Arms")');

  rmSync(desk.path("site/drafts/orbits.mdx"));
  desk.write({
    "site/articles/orbits.mdx": `${desk.read("site/articles/orbits.mdx")}\n\n${visual}`,
    "site/media/notes.txt": "Notes",
  });
  await desk.ok("push site");
  expect(desk.read("site/articles/orbits.mdx").match(/ww_\d/g)).toEqual(["ww_0", "ww_2"]);
  expect((await desk.ok("pull site")).out).toContain("up to date");
  expect(Object.keys(desk.tree("site/media"))).toEqual([
    expect.stringMatching(/^\w{64}\./),
    expect.stringMatching(/^\w{64}\./),
  ]);
});

test("a push with any problem lists them all and applies nothing", async () => {
  const site = await newSite();
  await site.addPack({ name: "log" });
  const desk = createDesk(site);
  await desk.ok("pull site");
  const before = await contentOf(site);
  desk.write({
    "site/articles/good.mdx": visual,
    "site/articles/bad.mdx": "Text\n\n<Visual id={1 +} />",
    "site/packs/fresh/1.0.0/index.html": "<p>New",
    "site/packs/log/1.0.0/index.html": "<p>Changed",
    "site/media/a.svg": picture,
  });
  const { code, err } = await desk.run("push site");
  expect(code).toBe(1);
  expect(err).toMatch(/packs\/log\/1.0.0: error: .*never changes.*articles\/bad.mdx:3:\d+: error/s);
  expect(await contentOf(site)).toEqual(before);

  rmSync(desk.path("site/articles/bad.mdx"));
  rmSync(desk.path("site/packs/log"), { recursive: true });
  expect((await desk.ok("push site --dry-run")).out).toContain("Would save articles/good");
  expect(await contentOf(site)).toEqual(before);
  desk.write({ "site/cuebook.json": '{"format": 99}' });
  expect((await desk.run("push site")).err).toContain("Upgrade Cuebook");
  expect((await site.api("POST", "/api/content", Buffer.from("nonsense"))).status).toBe(422);
});

test("neither side's newer work is overwritten, and nothing is deleted unasked", async () => {
  const site = await newSite();
  for (const slug of ["one", "two", "three"]) await site.publish(slug, "First.");
  const desk = createDesk(site);
  await desk.ok("pull site");
  await site.publish("one", "Theirs.", { status: "draft" });
  desk.write({ "site/articles/one.mdx": "Mine.", "site/articles/two.mdx": "Mine too." });
  expect([(await desk.run("push site")).code, (await desk.run("pull site")).code]).toEqual([4, 4]);
  expect([(await article(site, "two")).source, desk.read("site/articles/one.mdx")]).toEqual([
    "First.",
    "Mine.",
  ]);

  await desk.ok("pull site --force");
  expect([desk.read("site/drafts/one.mdx"), desk.read("site/articles/two.mdx")]).toEqual([
    "Theirs.",
    "Mine too.",
  ]);
  rmSync(desk.path("site/articles/three.mdx"));
  renameSync(desk.path("site/articles/two.mdx"), desk.path("site/articles/deux.mdx"));
  desk.write({
    "site/articles.jsonl": `${desk.read("site/articles.jsonl")}{"slug":"deux","formerSlugs":["two"]}\n`,
  });
  expect((await desk.ok("push site")).err).toContain("--prune");
  expect(await article(site, "two")).toMatchObject({ slug: "deux", source: "Mine too." });
  expect((await site.get("/articles/three")).status).toBe(200);
  await desk.ok("push site --prune");
  expect((await site.get("/articles/three")).status).toBe(404);
  expect(desk.read("site/retired.jsonl")).toBe('{"article":"three"}\n');
});

test("a closed article does not become public by the renaming of its file", async () => {
  const site = await newSite();
  const desk = createDesk(site);
  await site.publish(
    "trip",
    "# Trip\n\nWe meet behind the station at nine. Bring boots and a packed lunch.",
    { access: "members" },
  );
  await desk.ok("pull site");
  renameSync(desk.path("site/articles/trip.mdx"), desk.path("site/articles/outing.mdx"));
  desk.edit("site/articles/outing.mdx", "nine", "ten");
  desk.edit("site/articles/outing.mdx", "Trip", "Outing");
  expect((await desk.run("push site --prune")).err).toContain("would be public");
  expect((await site.get("/articles/outing")).status).toBe(404);
  desk.edit("site/articles.jsonl", '"slug":"trip"', '"slug":"outing"');
  await desk.ok("push site --prune");
  expect((await site.get("/articles/outing")).status).toBe(401);
});

test("the identity and an article's groups go through files, and a folder without them leaves them alone", async () => {
  const [first, second] = [await newSite(), await newSite()];
  const desk = createDesk(first);
  const identity = async (site) => (await site.api("GET", "/api/site")).body;
  await desk.ok("pull earlier");
  const logo = (await first.api("POST", "/api/media", Buffer.from(picture))).body.url;
  await first.api("PATCH", "/api/site", { name: "Tides", logo });
  await first.api("POST", "/api/groups", { name: "Class" });
  await first.publish("lesson", "Words.", { groups: ["class"] });
  await desk.ok("push earlier");
  await desk.ok("pull site");
  await desk.ok(`push site --url ${second.url}`);
  expect(await identity(second)).toMatchObject({ name: "Tides", logo });
  expect(await article(second, "lesson")).toMatchObject({ access: "members", groups: ["class"] });

  desk.edit("site/site.json", "Tides", "Waves");
  await desk.ok("push site");
  expect(await first.html("/")).toContain("<title>Waves</title>");
  await first.api("PATCH", "/api/site", { footer: "Newer" });
  desk.edit("site/site.json", "Waves", "Surf");
  expect([(await desk.run("push site")).code, (await desk.run("pull site")).code]).toEqual([4, 4]);
  expect(await identity(first)).toMatchObject({ name: "Waves", footer: "Newer" });
});
