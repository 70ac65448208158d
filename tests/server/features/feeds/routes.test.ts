import { DOMParser, parseHTML } from "linkedom";
import { beforeAll, expect, test } from "vitest";
import { readReferences } from "../../../../server/formats/bibliography/read-references.ts";
import { splitAuthors } from "../../../../server/formats/byline.ts";
import { addMedia } from "../../../support/exports.ts";
import { useSite } from "../../../support/site.ts";

const home = "https://articles.example.com";
const site = useSite({ CUEBOOK_URL: home });
const title = 'Q&A: "<b>" at 100% ]]>';

beforeAll(async () => {
  await site.addPack({ name: "log" });
  await site.publish(
    "open",
    `---\ntitle: '${title}'\ndescription: "A bell \\a rings"\nauthor: [First Team, Second Team]\ndate: 2026-03-04\n---\n\n<Visual id="log" />`,
  );
  await site.publish("club", "# Club", { access: "members" });
  await site.publish("draft", "# Draft", { status: "draft" });
});

test("a page has Open Graph and scholarly tags, and BibTeX that reads back", async () => {
  const { document } = parseHTML(await site.html("/articles/open"));
  const meta = (key) =>
    [...document.querySelectorAll(`meta[name="${key}"], meta[property="${key}"]`)].map((one) =>
      one.getAttribute("content"),
    );
  expect(
    ["og:title", "og:image", "citation_author", "citation_publication_date", "citation_pdf_url"].map(meta),
  ).toEqual([
    [title],
    [`${home}/packs/log/1.0.0/snapshot.svg`],
    ["First Team", "Second Team"],
    ["2026/03/04"],
    [`${home}/articles/open/export.pdf`],
  ]);
  expect(document.querySelector(".cb-colophon p").textContent).toBe(
    `First Team and Second Team. ${title}. 2026. ${home}/articles/open`,
  );
  const { references } = await readReferences(document.querySelector(".cb-colophon pre").textContent);
  expect(references).toMatchObject([
    {
      id: "open-2026",
      issued: "2026",
      title: expect.stringMatching(/Q&A.*100%/),
      URL: `${home}/articles/open`,
    },
  ]);
});

test.each([
  ["Knuth, Donald E.", ["Knuth, Donald E."]],
  ["Brian Kernighan, Dennis Ritchie and Ken Thompson", ["Brian Kernighan", "Dennis Ritchie", "Ken Thompson"]],
  ["Kernighan, Brian; Ritchie, Dennis", ["Kernighan, Brian", "Ritchie, Dennis"]],
  ["Max Born, Otto Hahn und Lise Meitner", ["Max Born", "Otto Hahn", "Lise Meitner"]],
  ["José Ortega y Gasset", ["José Ortega y Gasset"]],
  ["Amt für Bildung und Sport", ["Amt für Bildung und Sport"]],
])("the byline %j is %j", (byline, authors) => expect(splitAuthors(byline)).toEqual(authors));

test("the feed and the sitemap list only public articles, even for an admin, and follow changes", async () => {
  const listed = async (path) => [
    ...new Set((await site.api("GET", path)).body.match(/(?<=\/articles\/)\w+/g)),
  ];
  for (const path of ["/feed.xml", "/sitemap.xml"]) expect(await listed(path)).toEqual(["open"]);
  const xml = await site.html("/feed.xml");
  const feed = new DOMParser().parseFromString(xml, "text/xml");
  expect(["entry title", "summary"].map((name) => feed.querySelector(name).textContent)).toEqual([
    title,
    "A bell  rings",
  ]);
  await site.publish("club", "# Club", { access: "public" });
  for (const path of ["/feed.xml", "/sitemap.xml"]) expect(await listed(path)).toEqual(["club", "open"]);
  expect(await site.html("/robots.txt")).toContain(`Sitemap: ${home}/sitemap.xml`);
});

test("an uploaded bibliography is cited from", async () => {
  const url = await addMedia(site, "@book{k, title = {The Art of Computer Programming}, year = 1968}");
  const { warnings } = await site.publish("uploaded", `---\nbibliography:\n  - ${url}\n---\n\nSee [@k].`, {
    access: "members",
  });
  expect(warnings).toEqual([]);
  expect((await site.api("GET", "/articles/uploaded")).body).toContain(
    "<i>The Art of Computer Programming</i>",
  );
});

test("authors who are listed family name first stay two", async () => {
  await site.publish("listed", '---\nauthor: ["Curie, Marie", "Meitner, Lise"]\n---\n\nWords.');
  const named = (await site.html("/articles/listed")).matchAll(/"citation_author" content="(.*?)"/g);
  expect([...named].map(([, name]) => name)).toEqual(["Curie, Marie", "Meitner, Lise"]);
});
