// @module-tag slow
import { once } from "node:events";
import { symlinkSync } from "node:fs";
import { createServer } from "node:http";
import { expect, onTestFinished, test } from "vitest";
import { projectPath } from "../../../../server/base/project.ts";
import { readTree } from "../../../../server/cli/files.ts";
import { zipFiles } from "../../../../server/formats/zip/write.ts";
import { createDesk } from "../../../support/cli.ts";
import { png } from "../../../support/media.ts";
import { useSite } from "../../../support/site.ts";
import { wordFile } from "../../../support/word.ts";

const site = useSite();
const sample = (name) => readTree(projectPath("tests/server/formats/import/cases", name, "input"));

function send(name, bytes) {
  const form = new FormData();
  form.set("file", new File([bytes], name));
  return site.api("POST", "/api/imports", form);
}

test("a ZIP of a site becomes drafts that link to each other, and replaces no article", async () => {
  await site.publish("first", "Mine.");
  const { status, body } = await send(
    "site.zip",
    await zipFiles([...(await sample("jekyll")), ["_posts/broken.ipynb", Buffer.from("{")]]),
  );
  expect([
    status,
    body.articles.map(({ slug, draft }) => [slug, draft]),
    body.skipped.map(({ file }) => file),
  ]).toEqual([
    201,
    [
      ["later", true],
      ["first-2", false],
      ["pier", false],
    ],
    ["_posts/broken.ipynb"],
  ]);
  expect((await site.get("/articles/pier")).status).toBe(404);
  const { source } = (await site.api("GET", "/api/articles/pier")).body;
  expect(source).toContain("(/articles/first-2)");
  expect((await site.publish("pier", source)).warnings).toEqual([]);
  expect(await site.html("/articles/pier")).toContain("The Tides");
  expect((await site.get(/\/media\/\w+\.svg/.exec(source)[0])).status).toBe(200);
});

test("a Word file is known by its bytes, and what is no document is refused", async () => {
  expect((await send("report", await wordFile(png(4, 4)))).body.articles).toMatchObject([
    { slug: "document", title: "Tides" },
  ]);
  for (const [name, bytes] of [
    ["a.pdf", "%PDF-1.4"],
    ["a.md", ""],
    ["a.docx", "text"],
    ["a.zip", await zipFiles([["a.txt", Buffer.from("a")]])],
  ])
    expect((await send(name, bytes)).status, name).toBe(422);
});

test("the command checks, publishes and imports, and reads nothing outside the site", {
  tags: ["slow"],
}, async () => {
  const remote = createServer((_, response) =>
    response.writeHead(200, { "Content-Type": "image/png" }).end(png(9, 9)),
  ).listen(0, "127.0.0.1");
  onTestFinished(() => remote.close());
  await once(remote, "listening");
  const desk = createDesk(site);
  desk.write(Object.fromEntries([...(await sample("hugo"))].map(([path, bytes]) => [`blog/${path}`, bytes])));
  desk.write({
    "private.png": png(5, 5),
    "blog/content/leaks.md": `![a](../../private.png)\n\n![b](link.png)\n\n![c](http://127.0.0.1:${remote.address().port}/c.png)\n`,
  });
  symlinkSync(desk.path("private.png"), desk.path("blog/content/link.png"));

  const { err } = await desk.ok("publish blog/content/leaks.md --slug sealed --copy-pictures");
  expect(err.match(/leaks\.md:\d+(?=: warning: .* was not found)/g)).toEqual(["leaks.md:1", "leaks.md:3"]);
  const [copy, ...others] = (await site.api("GET", "/api/articles/sealed")).body.source.match(
    /\/media\/[\w.]+/g,
  );
  expect([Buffer.from(await (await site.get(copy)).arrayBuffer()), others]).toEqual([png(9, 9), []]);

  expect((await desk.run("publish")).err).toContain("every document below this folder");
  expect((await desk.ok("check blog")).out).toContain("3 articles: 0 errors");
  await desk.ok("import blog/content/posts --out moved");
  expect(
    Object.keys(desk.tree("moved"))
      .filter((path) => !path.startsWith("media/"))
      .sort(),
  ).toEqual(["articles.jsonl", "articles/boats.mdx", "cuebook.json", "drafts/ropes.mdx"]);
  expect((await desk.run("import blog/content/posts --out moved")).code).toBe(4);
  await desk.ok("push moved");
  expect([(await site.get("/articles/boats")).status, (await site.get("/articles/ropes")).status]).toEqual([
    200, 404,
  ]);
  expect(await site.html("/feed.xml")).toContain("2021-03-04");

  const dev = await desk.start("dev blog/content/posts/boats/index.md --port 0");
  expect(await (await fetch(`${dev.url}/articles/boats`)).text()).toContain("Seen from below");
});

test("a notebook's own script becomes a pack only for a developer", async () => {
  const outputs = [
    { output_type: "display_data", data: { "text/html": "<div id=a></div><script>a.append(1)</script>" } },
  ];
  const notebook = Buffer.from(JSON.stringify({ cells: [{ cell_type: "code", source: "draw()", outputs }] }));
  const author = await site.addUser("An author", "author");
  const codes = async (api) =>
    (await api("POST", "/api/imports?name=drawn.ipynb", notebook)).body.articles[0].warnings.map(
      ({ code }) => code,
    );
  expect(await codes(author.api)).toEqual(["figure-refused", "unknown-pack"]);
  expect(await codes(site.api)).toEqual([]);
});
