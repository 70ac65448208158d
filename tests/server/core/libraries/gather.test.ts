// @module-tag slow
import { existsSync, rmSync } from "node:fs";
import { afterAll, afterEach, describe, expect, onTestFinished, test } from "vitest";
import { projectPath } from "../../../../server/base/project.ts";
import { createDesk } from "../../../support/cli.ts";
import { useListener } from "../../../support/listeners.ts";
import { startRegistry } from "../../../support/registry.ts";
import { startSite, useSite } from "../../../support/site.ts";

const registry = await startRegistry();
afterAll(registry.stop);
afterEach(() => Object.assign(registry, { fault: undefined, requests: [] }));
const site = useSite({
  CUEBOOK_NPM_REGISTRY: registry.url,
  CUEBOOK_CDNJS: "Ours.js=ours",
  CUEBOOK_MAX_LIBRARIES: "6",
});
const elsewhere = useListener();

let count = 0;
const send = (html, name = `pack-${count++}`, to = site, type = "text/html") =>
  to.api("POST", `/api/packs?name=${name}&version=1.0.0`, Buffer.from(html), { "Content-Type": type });
const tag = (url) => `<script src="${url}"></script>`;
async function served({ body: { name } }, from = site) {
  const page = await from.html(`/packs/${name}/1.0.0/index.html`);
  return from.html(
    /<script[^>]* (?:src|data-cuebook-file)="(?!data:)([^"]+)"/.exec(page.split("importmap").at(-1))[1],
  );
}

for (const version of ["1.0.0", "1.4.0", "2.0.0"])
  registry.publish(
    "ours",
    version,
    { "dist/ours.js": `plain ${version}`, "a.js": "for unpkg", "b.js": "for jsdelivr" },
    { unpkg: "a.js", jsdelivr: "b.js" },
  );
registry.publish("d3", "4.13.0", { "build/d3.min.js": "d3 four" });
registry.publish("three", "0.128.0", { "build/three.min.js": "three 128" });
registry.publish("three", "0.170.0", { "build/three.module.js": "export {}" });
registry.publish("jquery", "3.7.1", { "dist/jquery.min.js": "jquery" });

test.each([
  ["https://cdn.jsdelivr.net/npm/ours@1/dist/ours.min.js", "plain 1.4.0"],
  ["https://cdn.jsdelivr.net/npm/ours@v1.0.0/dist/ours.js", "plain 1.0.0"],
  ["https://cdn.jsdelivr.net/npm/ours", "for jsdelivr"],
  ["//unpkg.com/ours", "for unpkg"],
  ["https://cdnjs.cloudflare.com/ajax/libs/Ours.js/2.0.0/ours.js", "plain 2.0.0"],
  ["https://cdnjs.cloudflare.com/ajax/libs/three.js/r128/three.min.js", "three 128"],
  ["http://d3js.org/d3.v4.min.js", "d3 four"],
  ["https://code.jquery.com/jquery-3.7.1.min.js", "jquery"],
  ["https://ajax.googleapis.com/ajax/libs/jquery/3.7.1/jquery.min.js", "jquery"],
])("%s is served from the version", async (url, text) => {
  const made = await send(tag(url));
  expect([made.status, made.body.warnings]).toEqual([201, []]);
  expect(await served(made)).toBe(text);
});

test("a range is resolved once, a repeat needs no registry, and a library is stored once", async () => {
  registry.publish("moving", "1.0.0", { "index.js": "first" });
  const page = tag("https://unpkg.com/moving@1");
  const first = await send(page, "pinned");
  expect(first.body.libraries).toEqual([{ name: "moving", version: "1.0.0", license: "MIT" }]);
  await send(`${page}<p>Another`);
  expect(registry.requests.filter((path) => path.endsWith(".tgz"))).toHaveLength(1);
  registry.publish("moving", "1.1.0", { "index.js": "second" });
  expect(await served(await send(page))).toBe("second");
  registry.fault = 500;
  expect((await send(page, "pinned")).status).toBe(200);
  expect(await served(first)).toBe("first");
});

test.each([
  [503, /answered 503/],
  ["corrupt", /does not match the hash/],
])("with the fault %s, nothing is stored", async (fault, words) => {
  registry.publish(`fault-${fault}`, "1.0.0", { "index.js": "" });
  registry.fault = fault;
  const { status, body } = await send(tag(`https://unpkg.com/fault-${fault}`), "refused");
  expect([status, body.error.message]).toEqual([503, expect.stringMatching(words)]);
  expect(body.error.message).toContain("Try again");
  expect((await site.get("/api/packs/refused")).status).toBe(404);
});

test.each([
  ["https://cdnjs.cloudflare.com/ajax/libs/moving/1.0.0/index.js", /CUEBOOK_CDNJS/],
  ["https://unpkg.com/absent", /no package "absent"/],
  ["https://unpkg.com/ours@2/gone.js", /has no "gone.js"/],
  ["https://cdn.jsdelivr.net/gh/someone/thing/a.js", /not on npm/],
])("%s is a warning with a cure", async (url, words) => {
  const { status, body } = await send(`\n${tag(url)}`);
  expect([status, body.warnings]).toEqual([
    201,
    [expect.objectContaining({ code: "outside-url", line: 2, message: expect.stringMatching(words) })],
  ]);
});

describe("a package is only data", () => {
  const importing = (name) => `<script type="module">import "https://esm.sh/${name}"</script>`;

  test("no address of its own is asked, and none of its scripts run", async () => {
    const mark = projectPath("dist/ran-a-script");
    registry.publish(
      "sly",
      "1.0.0",
      { "index.js": 'import "by-url"; import "by-git"' },
      {
        dependencies: { "by-url": `${elsewhere.url}/a.tgz`, "by-git": `git+${elsewhere.url}/a.git` },
        scripts: { postinstall: `touch ${mark}` },
        dist: { tarball: `${elsewhere.url}/sly.tgz` },
      },
    );
    expect((await send(importing("sly") + tag(`${elsewhere.url}/own.js`))).body.libraries).toMatchObject([
      { name: "sly" },
    ]);
    expect([elsewhere.requests, existsSync(mark)]).toEqual([[], false]);
  });

  test.each([projectPath("package.json"), `${"../".repeat(12)}${projectPath("package.json")}`])(
    "a build cannot read %s",
    async (path) => {
      const { status, body } = await send(
        `import a from ${JSON.stringify(path)}; export default a`,
        undefined,
        site,
        "text/jsx",
      );
      expect([status, body.diagnostics]).toEqual([
        422,
        expect.arrayContaining([
          expect.objectContaining({ file: "App.jsx", message: expect.stringContaining("no such file") }),
        ]),
      ]);
    },
  );

  test("dependencies count against the limit", async () => {
    for (let link = 0; link < 8; link++)
      registry.publish(
        `chain-${link}`,
        "1.0.0",
        { "index.js": `import "chain-${link + 1}"` },
        { dependencies: { [`chain-${link + 1}`]: "^1" } },
      );
    const { status, body } = await send(importing("chain-0"));
    expect([status, body.error.message]).toEqual([413, expect.stringContaining("CUEBOOK_MAX_LIBRARIES")]);
  });
});

test("a library goes with the last version that uses it", async () => {
  registry.publish("brief", "1.0.0", { "index.js": "brief" });
  const made = [
    await send(tag("https://unpkg.com/brief")),
    await send(tag("https://cdn.jsdelivr.net/npm/brief")),
  ];
  const held = () =>
    site.site.db.selectFrom("libraries").select("name").where("name", "=", "brief").execute();
  await site.api("DELETE", `/api/packs/${made[0].body.name}/versions/1.0.0`);
  expect([await served(made[1]), await held()]).toEqual(["brief", [{ name: "brief" }]]);
  await site.api("DELETE", `/api/packs/${made[1].body.name}/versions/1.0.0`);
  expect(await held()).toEqual([]);
});

test("an origin that the code names, or that readers were refused, can be granted, and no other", async () => {
  await send('<script>fetch("https://api.example.com/a")</script>', "asking");
  const path = "/api/packs/asking/versions/1.0.0";
  await site.anonymous("POST", `${path}/mishaps`, { origin: "https://tiles.example.com" });
  expect((await site.api("GET", path)).body.origins).toEqual([
    { origin: "https://tiles.example.com", readers: 1 },
    { origin: "https://api.example.com", readers: 0 },
  ]);
  const grant = async (...network) => (await site.api("PUT", `${path}/grants`, { network })).status;
  expect([
    await grant("https://api.example.com", "https://tiles.example.com"),
    await grant("https://other.example.com"),
  ]).toEqual([204, 422]);
});

test("libraries reach a site with no registry through pull and push, and through a backup", {
  tags: ["slow"],
}, async () => {
  const [first, second] = [await startSite({ CUEBOOK_NPM_REGISTRY: registry.url }), await startSite()];
  for (const one of [first, second]) onTestFinished(one.stop);
  registry.publish("built", "1.0.0", { "index.js": "export default 'from a module'" });
  const desk = createDesk(second);
  const page = `${tag("https://unpkg.com/ours@1/dist/ours.js")}<script type="module">import "https://esm.sh/built"</script>`;
  for (const html of [page, page, `${page}!`]) {
    desk.write({ "page.html": html });
    await desk.ok(`publish page.html --url ${first.url}`);
  }
  expect((await first.api("GET", "/api/packs/page")).body.versions.map(({ version }) => version)).toEqual([
    "1.0.1",
    "1.0.0",
  ]);

  await desk.ok(`pull site --url ${first.url}`);
  const pulled = desk.tree("site");
  const tarball = `site/${Object.keys(pulled).find((path) => path.endsWith(".tgz"))}`;
  rmSync(desk.path(tarball));
  expect((await desk.run("push site")).err).toContain("Restore that from git");
  await desk.ok(`pull site --url ${first.url}`);

  await desk.ok("push site");
  expect(desk.tree("site")).toEqual(pulled);
  // The desk has no registry either, which only the edited version needs.
  desk.edit("site/packs/page/1.0.0/index.html", "ours@1", "ours@2");
  const { diagnostics } = JSON.parse((await desk.ok("check site --json")).out);
  expect(new Set(diagnostics.filter(({ code }) => code === "outside-url").map(({ file }) => file))).toEqual(
    new Set(["site/packs/page/1.0.0/index.html"]),
  );

  const { CUEBOOK_DATA, DATABASE_URL } = second.site.settings;
  await createDesk(undefined, { CUEBOOK_DATA, DATABASE_URL }).ok(`backup ${desk.path("a.backup")}`);
  await desk.ok("restore a.backup --data restored");
  const third = await startSite({ CUEBOOK_DATA: desk.path("restored") });
  onTestFinished(third.stop);
  for (const copy of [second, third]) {
    expect(await served({ body: { name: "page" } }, copy)).toBe("plain 1.4.0");
    expect(await copy.html("/packs/page/1.0.0/~cuebook/built/0.js")).toContain("from a module");
  }
});
