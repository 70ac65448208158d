// @module-tag slow
import { once } from "node:events";
import { symlinkSync, utimesSync } from "node:fs";
import { createServer } from "node:http";
import { Hono } from "hono";
import { expect, onTestFinished, test } from "vitest";
import { createApp } from "../../../server/index.ts";
import { createDesk } from "../../support/cli.ts";
import { packZip } from "../../support/packs.ts";
import { createStorage, useSite } from "../../support/site.ts";

const site = useSite();

test("init, build and publish put a pack in an article, and each refusal has its exit code", async () => {
  const desk = createDesk(site);
  await desk.ok("init ring");
  expect((await desk.run("init ring")).code).toBe(4);
  await desk.ok("build ring --out ring/first.zip");
  const first = desk.read("ring/first.zip");
  utimesSync(desk.path("ring/main.js"), 1, 1);
  desk.write({ "ring/.env": "SECRET=1", "ring/node_modules/a.js": "", "ring/ring-0.9.0.zip": "old" });
  await desk.ok("build ring --out ring/first.zip");
  expect(desk.read("ring/first.zip")).toBe(first);

  expect((await desk.ok("publish ring/first.zip ring/ring.mdx")).err).not.toContain("warning");
  expect(await site.html("/articles/ring")).toContain("/packs/ring/1.0.0/index.html");
  desk.edit("ring/main.js", "100", "90");
  expect(await desk.run("publish ring")).toMatchObject({
    code: 4,
    err: expect.stringContaining('"version" to 1.0.1'),
  });
  expect(await desk.run("publish ring --token wrong")).toMatchObject({
    code: 3,
    err: expect.stringContaining("does not know this token"),
  });
  expect((await desk.run("publish ring --colour")).code).toBe(2);
  symlinkSync(desk.path("ring/.env"), desk.path("ring/link.txt"));
  expect(await desk.run("build ring")).toMatchObject({
    code: 1,
    err: expect.stringContaining("symbolic link"),
  });
});

test("check lists the problems of packs and articles, with their places", async () => {
  const desk = createDesk();
  await desk.ok("init ring");
  desk.edit("ring/ring.mdx", 'name="reset"', 'name="rest"');
  desk.write({ "bad/manifest.json": '{\n"name": "Bad", "version": "1.0.0", "entry": "index.html"}' });
  const { code, out } = await desk.run("check ring bad --json");
  const { ok, diagnostics } = JSON.parse(out);
  expect([code, ok]).toEqual([1, false]);
  expect(diagnostics.map(({ file, line, code }) => `${file}:${line} ${code}`)).toEqual(
    expect.arrayContaining([
      "bad/manifest.json:2 manifest-invalid",
      "bad/manifest.json:2 entry-missing",
      "ring/ring.mdx:11 undeclared-cue",
    ]),
  );
});

test("serve --packs takes in folders and ZIPs, and goes on past a bad one", async () => {
  const desk = createDesk();
  desk.write({
    "packs/a-broken.zip": "not a ZIP",
    "packs/good.zip": await packZip({ name: "zipped" }),
    "packs/Plain Page-2.1.0/index.html": "<p>Hello",
  });
  const { url, output } = await desk.start("serve --port 0 --packs packs");
  expect(output()).toMatch(/packs\/a-broken.zip: error: .*2 packs added, 0 already here, 1 refused/s);
  for (const path of ["zipped/1.0.0", "plain-page/2.1.0"])
    expect((await fetch(`${url}/packs/${path}/index.html`)).status).toBe(200);
});

test("export saves what the site's route gives, and nothing when that fails", async () => {
  const server = createServer(({ url }, response) =>
    url === "/articles/orbits/export.pdf" ? response.end("%PDF") : response.writeHead(502).end(),
  );
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => server.close());
  const desk = createDesk({ url: `http://127.0.0.1:${server.address().port}` });
  await desk.ok("export orbits --out out/o.pdf");
  expect((await desk.run("export other --out out/other.pdf")).code).toBe(3);
  expect(desk.tree("out")).toEqual({ "o.pdf": "%PDF" });
});

test("createApp's app can be mounted beside another server's routes", async () => {
  const storage = await createStorage();
  onTestFinished(storage.remove);
  const app = await createApp({ settings: { ...storage.env, CUEBOOK_EXAMPLES: false } });
  onTestFinished(app.close);
  const outer = new Hono().get("/mine", (c) => c.text("mine")).route("/", app);
  const statuses = [];
  for (const path of ["/mine", "/", "/api/packs"]) statuses.push((await outer.request(path)).status);
  expect(statuses).toEqual([200, 200, 401]);
  expect(app.setupLink).toContain("/admin/join#");
});
