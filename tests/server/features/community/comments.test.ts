// @module-tag slow
import { beforeAll, expect, test } from "vitest";
import { useSite } from "../../../support/site.ts";
import { publishTides, tides } from "../../../support/tides.ts";

const site = useSite();
let first, second, moderator;
beforeAll(async () => {
  [first, second] = [await site.addUser("First Reader"), await site.addUser("Second Reader")];
  moderator = await site.addUser("Moderator", "moderator");
});

const post = (user, slug, comment) => user.api("POST", `/api/articles/${slug}/comments`, comment);
const list = async (slug, client = site.anonymous) =>
  (await client("GET", `/api/articles/${slug}/comments`)).body.comments;

test("threads come in order across pages, and a deleted comment stays only while it has replies", async () => {
  await publishTides(site, "threads");
  const root = (await post(first, "threads", { body: "root" })).body;
  await post(second, "threads", { body: "other" });
  const reply = (await post(second, "threads", { body: "reply", parent: root.id })).body;
  const page = (await site.anonymous("GET", "/api/articles/threads/comments?limit=2")).body;
  expect(
    [...page.comments, ...(await site.anonymous("GET", page.more)).body.comments].map(({ body }) => body),
  ).toEqual(["root", "reply", "other"]);

  for (const method of ["PUT", "DELETE"])
    expect((await second.api(method, `/api/comments/${root.id}`, { body: "x" })).status).toBe(403);
  await first.api("PUT", `/api/comments/${root.id}`, { body: "*new*" });
  expect((await list("threads"))[0]).toMatchObject({
    html: "<p><em>new</em></p>",
    editedAt: expect.any(String),
  });
  await first.api("DELETE", `/api/comments/${root.id}`);
  expect(await list("threads")).toMatchObject([
    { state: "deleted", writer: null, body: "" },
    { parent: root.id },
    {},
  ]);
  await second.api("DELETE", `/api/comments/${reply.id}`);
  expect(await list("threads")).toMatchObject([{ body: "other" }]);
});

test("Markdown makes no HTML, image, ID or unsafe link", async () => {
  await publishTides(site, "markdown");
  const body =
    "# Big\n\n<img src=x onerror=alert(1)> [a](javascript:alert(1)) ![b](https://other.example/b.png) c[^1]\n\n[^1]: d e";
  const { html } = (await post(first, "markdown", { body })).body;
  expect(new Set(html.match(/<\w[^>]*>/g))).toEqual(
    new Set([
      "<p>",
      "<strong>",
      "<a>",
      '<a rel="nofollow ugc noreferrer" target="_blank" href="https://other.example/b.png">',
    ]),
  );
  for (const bad of [" ", "a\0", "a".repeat(5001)])
    expect((await post(first, "markdown", { body: bad })).status).toBe(422);
});

test("comments follow their passage or widget through revisions, or say that it is gone", async () => {
  await publishTides(site, "places");
  const passage = (quote, more = {}) => ({ kind: "passage", quote, ...more });
  for (const target of [
    passage("Harbour pilots keep\n printed tables."),
    passage("their forces add and the tides are strongest"),
    passage("Tidal friction slows the spinning Earth"),
    passage("Moon", { prefix: "the Sun and the", suffix: "line up" }),
    passage("oceans", { prefix: "pulls on the", suffix: "and raises" }),
    { kind: "widget", widget: "ww_0" },
  ])
    expect((await post(second, "places", { body: "Hm", target })).status).toBe(201);
  for (const target of [passage("Words that were never there"), { kind: "widget", widget: "ww_7" }])
    expect((await post(second, "places", { body: "Hm", target })).status).toBe(422);

  const revised = tides()
    .replace("Harbour", "## Harbours\n\nHarbour")
    .replace("tides are", "tides become much")
    .replace(/Tidal friction.*/, "Days grow longer.")
    .replace("pulls on the oceans and raises", "makes, in all oceans,")
    .replace(/<Visual.*/, "");
  await site.publish("places", revised);
  expect((await list("places")).map(({ place }) => place)).toMatchObject([
    { state: "here", anchor: "harbours" },
    {
      state: "reworded",
      anchor: "spring-tides",
      quote: expect.stringMatching(/^their forces add and the tides become/),
    },
    { state: "gone", was: "Tidal friction slows the spinning Earth" },
    { state: "here", anchor: "spring-tides" },
    { state: "gone" },
    { state: "gone", was: "Orbit" },
  ]);
  await site.publish("places", tides());
  expect((await list("places")).map(({ place }) => place.state)).toEqual(Array(6).fill("here"));
});

test("each reader counts once for each reaction", async () => {
  await publishTides(site, "liked");
  const { id } = (await post(first, "liked", { body: "Hm" })).body;
  const react = (user, more) =>
    user.api("PUT", "/api/articles/liked/reactions", { kind: "like", on: true, ...more });
  await Promise.all([react(first), react(first), react(second), react(second, { comment: id })]);
  await react(second, { on: false });
  expect((await first.api("GET", "/api/articles/liked/community")).body.reactions[0]).toEqual({
    kind: "like",
    count: 1,
    mine: true,
  });
  expect((await list("liked", first.api))[0].reactions[0]).toEqual({ kind: "like", count: 1, mine: false });
  expect((await post(first, "threads", { body: "Hm", parent: id })).status).toBe(404);
});

test("a report reaches moderators, who can hide and ban", async () => {
  await publishTides(site, "rude");
  const troll = await site.addUser("Rude Reader");
  const { id } = (await post(troll, "rude", { body: "Rubbish" })).body;
  const more = (await post(troll, "rude", { body: "More rubbish" })).body;
  for (const reason of ["Spam", "Rude"]) await first.api("POST", `/api/posts/${id}/flags`, { reason });
  const queue = async (show) => (await moderator.api("GET", `/api/moderation/posts?show=${show}`)).body.posts;
  expect(await queue("reported")).toMatchObject([
    { id, article: "rude", writerId: troll.id, reasons: ["Rude"] },
  ]);

  await moderator.api("PUT", `/api/moderation/posts/${id}`, { hidden: true });
  await troll.api("PUT", `/api/comments/${id}`, { body: "Rubbish again" });
  expect(await queue("reported")).toEqual([]);
  expect((await list("rude"))[0]).toMatchObject({ state: "hidden", body: "", html: "", writer: null });
  expect((await list("rude", troll.api))[0].body).toBe("Rubbish again");

  await moderator.api("PUT", `/api/moderation/bans/${troll.id}`, { reason: "Rude", hidePosts: true });
  expect(await queue("hidden")).toHaveLength(2);
  expect((await troll.api("DELETE", `/api/comments/${more.id}`)).status).toBe(204);
  await troll.api("DELETE", "/api/reader/data");
  expect((await post(troll, "rude", { body: "Hm" })).body.error).toMatchObject({
    code: "banned",
    message: expect.stringContaining("(Rude)"),
  });
  expect((await moderator.api("PUT", `/api/moderation/bans/${moderator.id}`, {})).status).toBe(409);
  await moderator.api("DELETE", `/api/moderation/bans/${troll.id}`);
  expect((await post(troll, "rude", { body: "Sorry" })).status).toBe(201);
});

test("comments are rate limited, need a published article, and go with it", async () => {
  await publishTides(site, "busy");
  const eager = await site.addUser("Eager Reader");
  const statuses = [];
  for (let count = 0; count < 21; count++) statuses.push((await post(eager, "busy", { body: "Hm" })).status);
  expect(statuses).toEqual([...Array(20).fill(201), 429]);
  await site.api("PATCH", "/api/articles/busy", { published: false });
  expect((await post(first, "busy", { body: "Hm" })).status).toBe(404);
  expect((await site.api("DELETE", "/api/articles/busy")).status).toBe(204);
  expect((await site.api("DELETE", "/api/bin/busy")).status).toBe(204);
  expect((await eager.api("GET", "/api/reader/data")).body.comments).toEqual([]);
});
