import { beforeAll, expect, test } from "vitest";
import { useSite } from "../../../support/site.ts";

const site = useSite();
const oembed = (url, more = "") => site.anonymous("GET", `/oembed?url=${encodeURIComponent(url)}${more}`);

beforeAll(async () => {
  await site.addPack({ name: "log" });
  await site.publish(
    "many",
    `---\ntitle: Many\nauthor: Cuebook\nstate: { list: [4, 5], other: 1 }\n---\n\nProse.

<Visual id="log" height={200} caption='A "<b>" caption' />

<Slider bind="other" label="Unrelated" />

<For each={list}>\n\n<Visual id="log" props={{ item: item }} />\n\n</For>`,
  );
  await site.publish("words", "# Only words");
});

test("a widget's page has that widget and its credit, and nothing else of the article", async () => {
  const html = await site.html("/embed/many/ww_0");
  expect(html.match(/ id="ww_[^"]*"/g)).toEqual([' id="ww_0"']);
  expect(html).toContain(
    `<a href="${site.url}/articles/many#ww_0" target="_blank" rel="noopener">Many</a>, by Cuebook`,
  );
  expect(html).not.toMatch(/Prose|Unrelated/);
});

test.each([
  ["ww_1", 200],
  ["ww_2-1", 200],
  ["ww_2-2", 404],
  ["ww_2", 404],
  ["ww_0-0", 404],
  ["ww_9", 404],
  ["%3Cb%3E", 404],
])("the widget %s answers %i", async (widget, status) =>
  expect((await site.get(`/embed/many/${widget}`)).status).toBe(status),
);

test("other sites may frame a widget's page and pack files, and no other page", async () => {
  const framable = [];
  for (const path of [
    "/",
    "/admin",
    "/articles/many",
    "/articles/many/export.html",
    "/absent",
    "/feed.xml",
    "/api/session",
    "/embed/many/ww_0",
    "/packs/log/1.0.0/index.html",
  ]) {
    // The second answer may be a kept one.
    await site.html(path);
    const { headers } = await site.get(path);
    const ancestors = /frame-ancestors ([^;]+)/.exec(headers.get("Content-Security-Policy"))?.[1];
    if (ancestors ? ancestors === "*" : !headers.has("X-Frame-Options")) framable.push(path);
  }
  expect(framable).toEqual(["/embed/many/ww_0", "/packs/log/1.0.0/index.html"]);
});

test.each(["/articles/many", "/articles/many#ww_0", "/embed/many/ww_0"])(
  "oEmbed of %s is that widget, within the size asked for",
  async (path) => {
    const { body } = await oembed(site.url + path, "&maxwidth=400&maxheight=250");
    expect(body).toMatchObject({
      version: "1.0",
      type: "rich",
      title: "Many",
      author_name: "Cuebook",
      width: 400,
      height: 250,
    });
    expect(body.html).toContain(
      `<iframe src="${site.url}/embed/many/ww_0" title="A &quot;&lt;b&gt;&quot; caption"`,
    );
  },
);

test("oEmbed of an article with no visual is a link, and what it cannot answer is refused", async () => {
  expect((await oembed(`${site.url}/articles/words`)).body).toMatchObject({
    type: "link",
    title: "Only words",
  });
  const refused = await Promise.all([
    oembed("words"),
    oembed("https://other.example/articles/many"),
    oembed(`${site.url}/articles/many#ww_9`),
    oembed(`${site.url}/articles/many`, "&format=xml"),
  ]);
  expect(refused.map(({ status }) => status)).toEqual([400, 404, 404, 501]);
});
