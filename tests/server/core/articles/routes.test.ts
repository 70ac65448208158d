import { beforeAll, expect, test } from "vitest";
import { useSite } from "../../../support/site.ts";

const site = useSite({ CUEBOOK_MAX_ARTICLE_MB: "0.1" });
beforeAll(() => site.addPack({ name: "orbit", cues: ["start", { name: "stop" }] }));

test("revisions count up, and a draft or a refused publish leaves the live one alone", async () => {
  expect((await site.save("story", "First words.")).status).toBe(201);
  const draft = await site.save("story", "Second <Scrolly> words.", { status: "draft" });
  expect(draft).toMatchObject({
    status: 200,
    body: { revision: 2, liveRevision: 1, warnings: [{ severity: "error" }] },
  });
  const refused = await site.save("story", 'Third.\n\n<Scrolly>\n\n  <Visual id="orbt" height={tall} />');
  expect(refused.status).toBe(422);
  expect(
    refused.body.diagnostics.map(({ code, file, line, column }) => `${file}:${line}:${column} ${code}`),
  ).toEqual(["story.mdx:3:1 unbalanced-tag", "story.mdx:5:3 unknown-pack", "story.mdx:5:21 bad-expression"]);
  expect(await site.html("/articles/story")).toContain("First words.");
  const newest = await site.api("GET", "/api/articles/story");
  expect([newest.headers.get("ETag"), newest.body]).toEqual(['"2"', draft.body]);
});

test("drafts and members' articles are neither shown nor listed to the public", async () => {
  await site.publish("unfinished", "# Secret draft", { status: "draft" });
  await site.publish("club", "# Secret club", { access: "members" });
  await site.publish("club", "# Secret club\n\nAccess stays when left out.");
  await site.publish("open", "# Open to all");
  expect([
    (await site.get("/articles/unfinished")).status,
    (await site.get("/articles/club?print=true")).status,
  ]).toEqual([404, 401]);
  expect((await site.api("GET", "/articles/club")).headers.get("Cache-Control")).toContain("private");
  expect(await site.html("/")).toContain("Open to all");
  expect(await site.html("/")).not.toContain("Secret");
});

test("If-Match guards against a lost update, and saves at once all land", async () => {
  await site.publish("shared", "One.");
  const racing = await Promise.all(
    ["A", "B"].map((text) => site.save("shared", text, {}, { "If-Match": '"1"' })),
  );
  expect(racing.map(({ status }) => status).sort()).toEqual([200, 412]);
  expect((await site.save("absent", "x", {}, { "If-Match": '"1"' })).status).toBe(412);
  const all = await Promise.all([1, 2, 3, 4].map((n) => site.publish("crowd", `<Visual id="p${n}" />`)));
  expect(all.map(({ revision }) => revision).sort()).toEqual([1, 2, 3, 4]);
  expect(new Set(all.map(({ widgets }) => widgets[0].id)).size).toBe(4);
});

test("a removed widget's ID is never given to a new one", async () => {
  await site.publish("ids", '<Visual id="orbit" />');
  await site.publish("ids", "Nothing.");
  expect((await site.publish("ids", '<Visual id="orbit" />')).source).toBe(
    '<Visual id="orbit" widget="ww_1" />',
  );
});

test("mistakes about packs and cues are warnings that suggest the cure", async () => {
  const { warnings } = await site.publish(
    "slips",
    '<Visual id="orbit" />\n<Visual id="orbit" version="9" />\n<Cue target="orbt" name="start" />\n<Cue target="ww_0" name="stpo" wen="click" />',
  );
  expect(warnings.map(({ line, message }) => `${line}: ${message}`)).toEqual([
    '2: No version of "orbit" fits "9", so readers see a placeholder. It has 1.0.0.',
    '3: <Cue> targets "orbt", which is not in this article. Did you mean "orbit"?',
    '4: orbit 1.0.0 does not declare the cue "stpo". It is sent all the same. Did you mean "stop"?',
    '4: <Cue> has no attribute "wen", so it is ignored. Did you mean "when"?',
  ]);
});

test("an upload changes unpinned visuals and ranges at once, and never a pin", async () => {
  await site.publish(
    "versions",
    ["", 'version="1.0.0"', 'version="^1.0.0"'].map((pin) => `<Visual id="moving" ${pin} />`).join("\n"),
  );
  const shown = async () =>
    [...(await site.html("/articles/versions")).matchAll(/<img[^>]*\/moving\/([^/]+)/g)].map(
      (match) => match[1],
    );
  expect(await shown()).toEqual([]);
  for (const version of ["1.0.0", "1.10.0", "1.9.0", "2.0.0", "3.0.0-beta.1"])
    await site.addPack({ name: "moving", version });
  expect(await shown()).toEqual(["2.0.0", "1.0.0", "1.10.0"]);
});

test("a page has its front matter, contents, notes, maths, code, tables and figures", async () => {
  await site.publish(
    "full",
    `---
title: "A <b> & c"
author: [Cuebook, Friends]
date: 2026-01-31
lang: fr
---
## One
Text[^n] with $x^2$.

[^n]: In the margin.

## One

| a |
|---|
| ~~b~~ |

\`\`\`js
const a = "<";
\`\`\`

![Alt](https://example.com/a.png "A caption")
`,
  );
  const html = await site.html("/articles/full");
  for (const part of [
    '<html lang="fr"',
    "<title>A &lt;b&gt; &amp; c</title>",
    "Cuebook, Friends",
    "31 janvier 2026",
    '<a href="#one-1">One</a>',
    '<h2 id="one-1">',
    'class="katex"',
    "katex-",
    "<del>b</del>",
    "light-dark(",
    "<b>Figure 1. </b>A caption",
  ]) {
    expect(html).toContain(part);
  }
  expect(html).toMatch(/class="cb-note".*?In the margin/s);
});

test("pages are compressed, revalidated, and under a policy with no eval", async () => {
  await site.publish("cached", "Words.");
  const first = await site.get("/articles/cached");
  const again = await site.get("/articles/cached", {
    headers: { "If-None-Match": first.headers.get("ETag") },
  });
  expect([first.headers.get("Content-Encoding"), again.status]).toEqual(["gzip", 304]);
  expect(again.headers.get("Content-Security-Policy").match(/script-src[^;]*/)[0]).not.toContain("unsafe");
});

test("a tree from another build is compiled again from its source", async () => {
  await site.publish("upgraded", "Still here.");
  await site.site.db.updateTable("live_trees").set({ compiler: "older", tree: "unreadable" }).execute();
  expect(await site.html("/articles/upgraded")).toContain("Still here.");
});

test.each([
  ["no token", "ok", { source: "x" }, { Authorization: "" }, 401, "Bearer"],
  ["a wrong token", "ok", { source: "x" }, { Authorization: "Bearer no" }, 401, "Bearer"],
  ["another site", "ok", { source: "x" }, { Origin: "https://other.example" }, 403, "another site"],
  ["a pack", "ok", { source: "x" }, { Origin: "null" }, 403, "a pack"],
  ["a bad slug", "Not%20OK", { source: "x" }, {}, 422, "lower-case"],
  ["no source", "ok", { status: "live" }, {}, 422, '"source" is missing'],
  ["no JSON label", "ok", Buffer.from("# Hi"), {}, 415, "Content-Type"],
  ["broken JSON", "ok", Buffer.from("{"), { "Content-Type": "application/json" }, 400, "JSON"],
  ["too much text", "ok", { source: "x".repeat(200_000) }, {}, 413, "CUEBOOK_MAX_ARTICLE_MB"],
])("a save with %s is refused in words", async (_, slug, body, headers, status, words) => {
  const response = await site.api("PUT", `/api/articles/${slug}`, body, headers);
  expect([response.status, response.body.error.message]).toEqual([status, expect.stringContaining(words)]);
});
