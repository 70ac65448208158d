// @module-tag slow
import { expect, test } from "vitest";
import { toSlugWords } from "../../../../schemas/slug.ts";
import { emptyBin } from "../../../../server/features/publishing/bin.ts";
import { publishDue } from "../../../../server/features/publishing/schedule.ts";
import { createStorage, startSite, useSite } from "../../../support/site.ts";

const site = useSite();
const status = async (path) => (await site.get(path)).status;
const past = "2000-01-01T00:00:00.000Z";

test("a preview link shows the newest draft with its packs, unindexed and unrecorded, until it is revoked or expires", async () => {
  await site.addPack({ name: "orbit" });
  await site.publish("soon", "First.", { status: "draft" });
  const links = "/api/articles/soon/preview-links";
  const [made, other] = [await site.api("POST", links), await site.api("POST", links)];
  expect(made.status).toBe(201);
  await site.api("POST", "/api/articles/soon/notes", { quote: "First", body: "A private remark" });
  await site.publish("soon", 'Second.\n\n<Visual id="orbit" />', { status: "draft" });
  const page = await fetch(made.body.url);
  const html = await page.text();
  expect(page.headers.get("X-Robots-Tag")).toContain("noindex");
  expect(html).toMatch(/data-draft.*This is a draft.*Second\..*data-visual/s);
  expect(html).not.toMatch(/private remark|Print view/);
  expect(JSON.stringify((await site.api("GET", links)).body)).not.toContain(made.body.url.split("=")[1]);
  expect(await status("/articles/soon")).toBe(404);

  await site.api("DELETE", `${links}/${made.body.id}`);
  expect([(await fetch(made.body.url)).status, (await fetch(other.body.url)).status]).toEqual([404, 200]);
  await site.site.db.updateTable("preview_links").set({ expires_at: past }).execute();
  expect((await fetch(other.body.url)).status).toBe(404);
});

test("a schedule outlives a restart, publishes the revision that was scheduled, and fires once", async () => {
  const storage = await createStorage();
  const first = await startSite(storage.env);
  await first.publish("news", "Old words.");
  const waiting = await first.publish("news", "New words.", { publishAt: "2999-01-01T10:00:00+01:00" });
  expect(waiting).toMatchObject({
    liveRevision: 1,
    scheduled: { at: "2999-01-01T09:00:00.000Z", revision: 2 },
  });
  await first.publish("news", "Unfinished words.", { status: "draft", autosave: true });
  await publishDue(first.site);
  expect(await first.html("/articles/news")).toContain("Old words.");
  await first.stop();

  const second = await startSite(storage.env);
  await second.site.db.updateTable("articles").set({ scheduled_at: past }).execute();
  await Promise.all([1, 2, 3].map(() => publishDue(second.site)));
  await expect.poll(() => second.html("/articles/news")).toContain("New words.");
  const log = JSON.stringify((await second.api("GET", "/api/audit")).body);
  expect(log.match(/by schedule/g)).toHaveLength(1);
  await second.stop();
  await storage.remove();
});

test("a schedule can be called off", async () => {
  await site.publish("off", "Words.", { publishAt: "2999-01-01T00:00:00Z" });
  const { body } = await site.api("PATCH", "/api/articles/off", { publishAt: null });
  expect([body.scheduled, body.liveRevision]).toEqual([undefined, null]);
  expect((await site.save("off", "Words.", { publishAt: "tomorrow" })).body.error.message).toContain(
    "ISO time",
  );
});

test("front matter that cannot close an article, or date it, is a warning", async () => {
  const doubts = async (line, more) =>
    (await site.publish("guess", `---\n${line}\n---\n\nWords.`, more)).warnings.map(({ message }) => message);
  expect(await doubts("access: members")).toEqual([expect.stringContaining("anyone can read")]);
  expect(await doubts("visibility: public")).toEqual([]);
  for (const date of ["4.3.26", "4. März 2021", "2021-02-30"])
    expect(await doubts(`date: ${date}`)).toEqual([expect.stringContaining("cannot be read")]);
  expect(await doubts("date: Spring 2021")).toEqual([]);
  expect(await doubts("access: members", { access: "members" })).toEqual([]);
});

test("publishing what other tools would hold back is a warning", async () => {
  const source = "---\ntitle: T\ndraft: true\ndate: 2990-01-01\n---\n\nWords.";
  const doubts = async (more) =>
    (await site.publish("early", source, more)).warnings.flatMap(({ code, line }) =>
      /draft|future/.test(code) ? [`${code} ${line}`] : [],
    );
  expect(await doubts({})).toEqual(["marked-draft 3", "future-date 4"]);
  expect(await doubts({ publishAt: "2990-01-01T09:00:00Z" })).toEqual(["marked-draft 3"]);
  expect(await doubts({ status: "draft" })).toEqual([]);
  const answer = await site.publish("plain", "Words.", { publish: false });
  expect(answer.warnings).toMatchObject([{ message: expect.stringContaining('"publish" means nothing') }]);
  expect((await site.api("PUT", "/api/articles/plain", answer)).body.warnings).toEqual([]);
});

test("the bin keeps an article whole for 30 days, and a reader's erasure reaches it there", async () => {
  const [stays, leaves] = [await site.addUser("Stays"), await site.addUser("Leaves")];
  await site.publish("binned", "One.");
  await site.publish("binned", "Quagga.");
  for (const reader of [stays, leaves])
    await reader.api("POST", "/api/articles/binned/comments", { body: `Words by ${reader.name}` });
  await site.api("DELETE", "/api/articles/binned");
  expect(await status("/articles/binned")).toBe(404);
  for (const path of ["/", "/feed.xml", "/sitemap.xml", "/api/search?q=quagga", "/api/articles"])
    expect(JSON.stringify((await site.api("GET", path)).body), path).not.toContain("binned");
  expect((await site.save("binned", "Other.")).body.error.message).toContain("Restore it");
  expect((await leaves.api("DELETE", "/api/reader/data")).status).toBeLessThan(300);

  await emptyBin(site.site);
  expect((await site.api("POST", "/api/articles/binned/restore")).body).toMatchObject({ liveRevision: 2 });
  expect((await site.api("GET", "/api/articles/binned/revisions/1")).body.source).toBe("One.");
  const comments = JSON.stringify((await site.api("GET", "/api/articles/binned/comments")).body);
  expect(comments.match(/Words by \w+/g)).toContain("Words by Stays");
  expect(comments).not.toContain("Leaves");

  await site.api("DELETE", "/api/articles/binned");
  await site.site.db.updateTable("articles").set({ binned_at: past }).where("slug", "=", "binned").execute();
  await emptyBin(site.site);
  expect((await site.api("POST", "/api/articles/binned/restore")).status).toBe(404);
});

test("a contributor writes only their own drafts, and asks for review", async () => {
  const { api } = await site.addUser("Guest", "contributor");
  await site.publish("theirs", "Secret.", { status: "draft" });
  const draft = { source: "Mine.", status: "draft" };
  expect((await api("PUT", "/api/articles/own", draft)).status).toBe(201);
  expect((await api("GET", "/api/articles")).body.articles.map(({ slug }) => slug)).toEqual(["own"]);
  await api("POST", "/api/articles/own/review");
  expect((await site.api("GET", "/api/articles/own")).body.reviewAsked).toBe(true);
  expect(
    (await site.publish("own", "Mine.", { publishAt: "2999-01-01T00:00:00Z" })).reviewAsked,
  ).toBeUndefined();
  for (const request of [
    ["PUT", "/api/articles/own", { source: "Live." }],
    ["PUT", "/api/articles/own", { source: "Later.", publishAt: "2999-01-01T00:00:00Z" }],
    ["PUT", "/api/articles/own", { ...draft, access: "members" }],
    ["PATCH", "/api/articles/own", { published: false }],
    ["DELETE", "/api/articles/own"],
    ["PUT", "/api/articles/theirs", draft],
    ["POST", "/api/articles/theirs/preview-links"],
    ...["", "/notes", "/revisions/1"].map((path) => ["GET", `/api/articles/theirs${path}`]),
  ])
    expect((await api(...request)).status, JSON.stringify(request)).toBe(403);
});

test.each([
  ["Straße nach Łódź", "strasse-nach-lodz"],
  ["Жизнь реки", "zhizn-reki"],
  ["黄河的水", "huang-he-de-shui"],
  ["It’s 5 °C! 🎉", "its-5-c"],
])("the title %s gives the slug %s", (title, slug) => expect(toSlugWords(title)).toBe(slug));
