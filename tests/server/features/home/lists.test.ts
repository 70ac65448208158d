import { parseHTML } from "linkedom";
import { beforeAll, expect, test } from "vitest";
import { listEarlier } from "../../../../server/core/articles/listing.ts";
import { dayOf } from "../../../../viewer/components/article-date.ts";
import { picture } from "../../../support/packs.ts";
import { useSite } from "../../../support/site.ts";

const site = useSite();
const select = async (path, selector, attribute = "href") =>
  [...parseHTML(await site.html(path)).document.querySelectorAll(selector)].map((one) =>
    one.getAttribute(attribute).replace("/articles/", ""),
  );
const listed = (path) => select(path, ".cb-list h2 a");
let lead;

beforeAll(async () => {
  lead = (await site.api("POST", "/api/media", Buffer.from(picture))).body.url;
  const write = (slug, fields, more) =>
    site.publish(slug, `---\n${fields.replaceAll("; ", "\n")}\n---\n\nText.`, more);
  await write(
    "three",
    "date: 2021-03-01; series: Sea; tags: [Moon, C#]; author: First Writer and Second Writer",
  );
  await write("closed", "date: 2021-02-15; series: Sea; tags: Secret", { access: "members" });
  await write("one", `date: 5 January 2021; series: sea; tags: moon; image: ${lead}`);
  await write("two", "date: 2021-02-01; series: Sea; author: Second Writer");
  await write("old", "date: 1999; tags: [Moon]");
  await write("about", "listed: false; tags: [Moon]");
});

test("lists go by date, leave out pages, and each has a feed", async () => {
  const expected = {
    "/": ["three", "two", "one", "old"],
    "/tags/Moon": ["three", "one", "old"],
    "/tags/c%23": ["three"],
    "/authors/second-writer": ["three", "two"],
    "/series/sea": ["one", "two", "three"],
  };
  for (const [path, slugs] of Object.entries(expected)) {
    expect(await listed(path), path).toEqual(slugs);
    const feed = await site.html(`${path.replace(/\/$/, "")}/feed.xml`);
    expect([...new Set(feed.match(/(?<=\/articles\/)\w+/g))]).toEqual(
      expected["/"].filter((slug) => slugs.includes(slug)),
    );
  }
  expect(await select("/", ".cb-list img", "src")).toEqual([lead]);
  expect([(await site.get("/tags/secret")).status, (await site.get("/articles/about")).status]).toEqual([
    404, 200,
  ]);

  await site.site.db.deleteFrom("labels").execute();
  await site.site.db.deleteFrom("listings").execute();
  await listEarlier(site.site.db);
  await site.api("PATCH", "/api/site", { featured: "one" });
  expect([await listed("/"), await listed("/tags/moon")]).toEqual([
    ["one", "three", "two", "old"],
    ["three", "one", "old"],
  ]);
});

test("an article leads on to its series and its like, and counts its comments as they come and go", async () => {
  expect(await select("/articles/two", "a[rel=prev], a[rel=next]")).toEqual(["one", "three"]);
  expect(await select("/articles/three", '[aria-label="Read next"] > a')).toEqual(["one", "old"]);
  expect(await select("/articles/three", ".cb-byline a")).toEqual([
    "/authors/first-writer",
    "/authors/second-writer",
  ]);
  const { api } = await site.addUser("Reader");
  const count = async () => /Comments: (\d+)/.exec(await site.html("/articles/two"))[1];
  const { id } = (await api("POST", "/api/articles/two/comments", { body: "Why?" })).body;
  expect(await count()).toBe("1");
  await site.api("PUT", `/api/moderation/posts/${id}`, { hidden: true });
  expect(await count()).toBe("0");
});

test("a page does not end as an article does", async () => {
  expect(await site.html("/articles/two")).toContain("Cite this");
  expect(await site.html("/articles/about")).not.toContain("Cite this");
});

test("a long list goes on from page to page, with nothing lost or repeated", async () => {
  const slugs = Array.from({ length: 22 }, (_, number) => `part-${number}`);
  for (const slug of slugs) await site.publish(slug, "---\ndate: 2020-01-01\nseries: Long\n---\n\nText.");
  const [more] = await select("/series/long", ".cb-home > a");
  expect([...(await listed("/series/long")), ...(await listed(more))]).toEqual(slugs);
});

test.each([
  ["2021年3月4日", "2021-03-04"],
  ["4.3.2021", "2021-03-04"],
  ["March 4th, 2021", "2021-03-04"],
  ["Frühling 2021", "2021-01-01"],
  ["soon", undefined],
  ["Thursday, March 4, 2021", "2021-03-04"],
  ["2021-03-04T09:00:00Z", "2021-03-04"],
  ["03/04/2021", "2021-03-04"],
  ["25/03/2021", "2021-03-25"],
  ["03/04/2021", "2021-04-03", "de"],
  ["Donnerstag, den 4. März 2021", "2021-03-04", "de"],
  ["mar. 4 août 2021", "2021-08-04", "fr"],
  ["20210304", "2021-03-04"],
  ["4 مارس 2021", "2021-03-04", "ar"],
  ["٢٠٢١/٠٣/٠٦", "2021-03-06", "ar"],
])("%s sorts as %s", (date, day, lang) => expect(dayOf({ date, lang })).toBe(day));

test("an article's own date reaches the feed and its citation, and any script's commas part names", async () => {
  await site.publish(
    "moon",
    "---\ndate: 5.3.2019\nauthor: 山田太郎、鈴木花子\ntags: [القمر، البحر]\n---\n\nText.",
  );
  expect(
    await select("/articles/moon", '[name^="citation_"]:is([name$="author"], [name$="date"])', "content"),
  ).toEqual(["山田太郎", "鈴木花子", "2019/03/05"]);
  expect(await site.html(`/tags/${encodeURIComponent("البحر")}/feed.xml`)).toContain(
    "<published>2019-03-05T",
  );
});
