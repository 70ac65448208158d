import { beforeAll, expect, test } from "vitest";
import { cookieOf, useSite } from "../../../support/site.ts";
import { publishTides } from "../../../support/tides.ts";

const site = useSite();
let first, second;
beforeAll(async () => {
  [first, second] = [await site.addUser("First Reader"), await site.addUser("Second Reader")];
  await publishTides(site);
});

test("the reading list keeps a place, follows a rename, and leaves out what is unpublished", async () => {
  for (const slug of ["one", "two"]) {
    await site.publish(slug, `# Article ${slug}`);
    await first.api("PUT", `/api/articles/${slug}/bookmark`, { anchor: "middle" });
  }
  const list = async (query = "", user = first) =>
    (await user.api("GET", `/api/bookmarks${query}`)).body.bookmarks;
  await first.api("PUT", "/api/articles/one/bookmark", { finished: true });
  await site.api("PATCH", "/api/articles/one", { slug: "uno" });
  expect(await list("?finished=true")).toMatchObject([
    { slug: "uno", title: "Article one", anchor: "middle" },
  ]);
  expect([await list("?finished=false"), await list("", second)]).toMatchObject([[{ slug: "two" }], []]);
  await site.api("PATCH", "/api/articles/two", { published: false });
  await first.api("DELETE", "/api/articles/uno/bookmark");
  expect(await list()).toEqual([]);
});

test("the board takes one vote each, and only moderators set a status", async () => {
  const { id } = (await first.api("POST", "/api/requests", { title: "Maps" })).body;
  const later = (await second.api("POST", "/api/requests", { title: "Sound", body: "**Loud**" })).body;
  const board = async (query = "") => (await second.api("GET", `/api/requests${query}`)).body;
  await Promise.all(
    [first, second, second].map((user) => user.api("PUT", `/api/requests/${id}/vote`, { on: true })),
  );
  const page = await board("?limit=1");
  expect(page.requests).toMatchObject([
    { title: "Maps", votes: 2, voted: true, mine: false, status: "open" },
  ]);
  expect((await second.api("GET", page.more)).body).toMatchObject({
    requests: [{ title: "Sound" }],
    more: "",
  });
  expect((await board("?order=newest")).requests[0].title).toBe("Sound");

  expect((await first.api("PUT", `/api/requests/${id}/status`, { status: "done" })).status).toBe(403);
  expect((await second.api("PUT", `/api/requests/${id}`, { title: "Mine" })).status).toBe(403);
  await site.api("PUT", `/api/requests/${id}/status`, { status: "planned" });
  await first.api("PUT", `/api/requests/${id}`, { title: "Better maps" });
  await second.api("PUT", `/api/requests/${id}/vote`, { on: false });
  expect((await board("?status=planned")).requests).toMatchObject([
    { title: "Better maps", votes: 1, voted: false },
  ]);
  await site.api("PUT", `/api/moderation/posts/${later.id}`, { hidden: true });
  await first.api("DELETE", `/api/requests/${id}`);
  expect((await site.anonymous("GET", "/api/requests")).body.requests).toEqual([]);
});

test("a reader exports and erases what is theirs, under account and pseudonym, and nothing else", async () => {
  const user = await site.addUser("Leaving Reader");
  const read = (client) => client("POST", "/api/articles/tides/statements", { verb: "experienced" });
  const own = site.client({ Cookie: `${user.cookie}; ${cookieOf(await read(site.anonymous))}` });
  for (const client of [own, first.api]) await read(client);
  const { id } = (await own("POST", "/api/articles/tides/comments", { body: "My words" })).body;
  const reply = (await first.api("POST", "/api/articles/tides/comments", { body: "A reply", parent: id }))
    .body;
  await own("PUT", "/api/articles/tides/reactions", { kind: "like", on: true });
  await own("PUT", "/api/articles/tides/bookmark", {});
  await own("PUT", "/api/articles/tides/state", { entries: { ww_0: { at: 1, value: 2 } } });
  await own("POST", "/api/requests", { title: "Less" });
  await own("POST", `/api/posts/${reply.id}/flags`, {});
  const counts = async () => {
    const { account, ban, ...lists } = (await own("GET", "/api/reader/data")).body;
    expect([account.email, ban]).toEqual([user.email, null]);
    return Object.fromEntries(
      Object.entries(lists).flatMap(([name, { length }]) => (length ? [[name, length]] : [])),
    );
  };
  expect(await counts()).toEqual({
    state: 1,
    comments: 1,
    requests: 1,
    votes: 1,
    reports: 1,
    reactions: 1,
    bookmarks: 1,
    statements: 2,
  });
  expect((await site.anonymous("GET", "/api/reader/data")).body).toEqual({ statements: [], answers: [] });

  await own("DELETE", "/api/reader/data");
  expect(await counts()).toEqual({});
  expect((await site.anonymous("GET", "/api/articles/tides/comments")).body.comments).toMatchObject([
    { body: "" },
    { body: "A reply" },
  ]);
  expect((await site.api("GET", "/api/statements?article=tides")).body.statements).toMatchObject([
    { actor: { name: "First Reader" } },
  ]);
  await own("DELETE", "/api/reader/data?account=true");
  expect((await own("GET", "/api/session")).body.user).toBeNull();
});

test("the last admin cannot leave, and a removed account's comments go with it", async () => {
  const admin = await site.addUser("Only Admin", "admin");
  expect((await admin.api("DELETE", "/api/reader/data?account=true")).body.error.code).toBe("last-admin");
  await site.api("DELETE", `/api/users/${first.id}`);
  expect((await site.anonymous("GET", "/api/articles/tides/comments")).body.comments).toEqual([]);
});
