import { expect, test } from "vitest";
import { useSite } from "../../../support/site.ts";

const site = useSite();
const change = (slug, body) => site.api("PATCH", `/api/articles/${slug}`, body);

test("a renamed article redirects, keeps its address in statements, and keeps its old slug from others", async () => {
  await site.publish("before", '<Visual id="any" />');
  await change("before", { slug: "after" });
  const moved = await site.get("/articles/before?print=true");
  expect([moved.status, moved.headers.get("Location")]).toEqual([301, "/articles/after?print=true"]);
  await site.anonymous("POST", "/api/articles/after/statements", { widget: "ww_0", verb: "answered" });
  expect((await site.api("GET", "/api/statements?article=after")).body.statements[0].object.id).toBe(
    `${site.url}/articles/before#ww_0`,
  );
  await site.publish("other", "Other.");
  expect([
    (await site.save("before", "New.")).status,
    (await change("other", { slug: "before" })).status,
  ]).toEqual([409, 409]);
  expect((await change("after", { slug: "before" })).status).toBe(200);
});

test("unpublishing, closing and deleting reach readers at once", async () => {
  await site.publish("brief", "Words.");
  const status = async () => (await site.get("/articles/brief")).status;
  expect(await status()).toBe(200);
  await change("brief", { access: "members" });
  expect(await status()).toBe(401);
  expect((await change("brief", { published: false, access: "public" })).body).toMatchObject({
    source: "Words.",
    liveRevision: null,
  });
  expect(await status()).toBe(404);
  await site.api("DELETE", "/api/articles/brief");
  expect([
    (await site.api("GET", "/api/articles/brief")).status,
    (await site.save("brief", "Again.")).status,
  ]).toEqual([404, 409]);
});

test("autosaves thin out, but never a deliberate save or text that was since cut", async () => {
  const long = "word ".repeat(100);
  await site.publish("thin", "kept", { status: "draft" });
  for (const source of [long, "a", "ab", "abc", "abcd"])
    await site.publish("thin", source, { status: "draft", autosave: true });
  const first = (await site.api("GET", "/api/articles/thin/revisions?limit=2")).body;
  const numbers = [...first.revisions, ...(await site.api("GET", first.more)).body.revisions].map(
    ({ revision }) => revision,
  );
  expect(numbers).toEqual(expect.arrayContaining([6, 2, 1]));
  expect(numbers.length).toBeLessThanOrEqual(4);
  expect((await site.api("GET", "/api/articles/thin/revisions/2")).body.source).toBe(long);
});

test("the list is searched by what is typed, not by a pattern", async () => {
  await site.publish("sale", "---\ntitle: 50% Off\n---\n");
  const found = async (q) =>
    (await site.api("GET", `/api/articles?q=${encodeURIComponent(q)}`)).body.articles.map(({ slug }) => slug);
  expect([await found("% off"), await found("s_le")]).toEqual([["sale"], []]);
});
