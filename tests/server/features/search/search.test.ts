import { beforeAll, expect, test } from "vitest";
import { dropUnpublished } from "../../../../server/features/search/indexing.ts";
import { useSite } from "../../../support/site.ts";
import { publishTides } from "../../../support/tides.ts";

const site = useSite();
beforeAll(async () => {
  await publishTides(site);
  await site.publish(
    "moon",
    `# The Moon\n\n${"Nothing happens there. ".repeat(30)}Its craters are \\<script>old. ${"Dust lies deep. ".repeat(30)}`,
  );
  await site.publish("marees", "---\nlang: fr\n---\n\n# Marées\n\nL'océan soulève les bateaux.");
  await site.publish("chaoxi", "---\nlang: zh\n---\n\n# 潮汐\n\n月球的引力使海水上升。");
  await site.publish(
    "vent",
    "---\nlang: fr\n---\n\n# Le vent\n\nL’électricité traverse le cœur de l'éolienne. La lumière est réfléchie, et la regularite aussi.",
  );
  await site.publish(
    "haneul",
    "---\nlang: ko\n---\n\n# 하늘\n\n무지개는 빗방울에서 햇빛이 굴절되어 생깁니다.",
  );
  await site.publish(
    "scripts",
    "---\nlang: pl\n---\n\n# Słowa\n\nŁódź, Straße, İstanbul, Ἀθῆναι, שָׁלוֹם, كِتَاب.",
  );
  await site.publish("prince", "# A prince\n\nTo be, or not to be. A dustman sweeps deep dust.");
});

const search = async (words, client = site.anonymous) =>
  (await client("GET", `/api/search?q=${encodeURIComponent(words)}`)).body;
const slugs = async (words, client) => (await search(words, client)).hits.map(({ slug }) => slug);

test.each([
  ["moon", ["moon", "tides"]],
  ["the spin of the Earth's", ["tides"]],
  ["moon crater", ["moon"]],
  ["satellites", ["tides"]],
  ["Newton", ["tides"]],
  ["lag", ["tides"]],
  ["bateau", ["marees"]],
  ["ocean bateaux", ["marees"]],
  ["引力", ["chaoxi"]],
  ["moon unicorn", []],
  ...["electricite", "lumiere", "coeur", "reflechie", "régularité", "ÉOLIENNES"].map((word) => [
    word,
    ["vent"],
  ]),
  ...["무지개", "무지개가", "빗방울", "햇빛", "굴절"].map((word) => [word, ["haneul"]]),
  ...["lodz", "strasse", "istanbul", "αθηναι", "שלום", "كتاب"].map((word) => [word, ["scripts"]]),
  ["satell", ["tides"]],
  ["electri lumi", ["vent"]],
  ["du", []],
  ["cr*", ["moon"]],
  ["dustm", ["prince"]],
  ['"sweeps deep"', ["prince"]],
  ['"dust deep"', []],
  ["“dust lies deep” crater", ["moon"]],
  ['"to be or not to be"', ["prince"]],
  ['"le coeur de"', ["vent"]],
  ["the", []],
  ["' \" % _ * ) OR :* &", []],
])("%s finds %j", async (words, expected) => {
  expect(await slugs(words)).toEqual(expected);
});

test("a snippet marks the words, points at their section and stays text", async () => {
  expect((await search("slowing")).hits).toMatchObject([
    {
      title: "Why tides rise",
      anchor: "friction",
      snippet: [{ text: "Tidal friction " }, { text: "slows", match: true }, {}],
    },
  ]);
  const page = await site.html("/search?q=crater");
  expect(page).toMatch(/… Its <mark>craters<\/mark> are &lt;script&gt;old\. Dust[^<]{100,240} …/);
});

test.each([
  ['"lies deep"', ["lies", "deep"]],
  ["electri", ["électricité"]],
  ["무지개", ["무지개는"]],
])("the snippet for %s marks %j", async (words, marked) => {
  const [{ snippet }] = (await search(words)).hits;
  expect([...new Set(snippet.filter(({ match }) => match).map(({ text }) => text))]).toEqual(marked);
});

test("search follows access, drafts, revisions and deletion at once", async () => {
  const member = (await site.addUser("Member")).api;
  const seen = async (words) => [await slugs(words), await slugs(words, member)];
  await site.publish("secret", "Quokkas");
  await site.publish("secret", "Wombats", { status: "draft" });
  expect([await seen("quokka"), await seen("wombat")]).toEqual([
    [["secret"], ["secret"]],
    [[], []],
  ]);
  await site.api("PATCH", "/api/articles/secret", { access: "members" });
  expect(await seen("quokka")).toEqual([[], ["secret"]]);
  expect(await site.html("/search?q=quokka")).not.toContain("Quokkas");
  await site.publish("secret", "Wombats");
  expect([await seen("quokka"), await seen("wombat")]).toEqual([
    [[], []],
    [[], ["secret"]],
  ]);
  await site.api("DELETE", "/api/articles/secret");
  expect(await seen("wombat")).toEqual([[], []]);
  await dropUnpublished(site.site.db);
  expect(
    await site.site.db
      .selectFrom("search_terms")
      .selectAll()
      .where("term", "in", ["quokka", "wombat"])
      .execute(),
  ).toEqual([]);
});

test("results come in pages, and hold a burst of new articles", async () => {
  for (let count = 0; count < 13; count++) await site.publish(`many-${count}`, "Lighthouses");
  const first = await search("lighthouse");
  const second = (await site.anonymous("GET", first.more)).body;
  expect([new Set([...first.hits, ...second.hits].map(({ slug }) => slug)).size, second.more]).toEqual([
    13,
    "",
  ]);
});

test("where more articles hold every word than are sampled, the best comes first and none is out of reach", async () => {
  const { db } = site.site;
  await site.publish("best", "# Walrus and narwhal\n\nWalrus, narwhal, walrus.");
  await site.publish("faint", `Walrus and beluga. ${"Ice floats. ".repeat(200)}`);
  await slugs("walrus");
  const numbers = Array.from({ length: 1200 }, (_, index) => 10_000 + index);
  const holders = numbers.map((text_number) => ({
    term: text_number % 2 ? "walrus" : "beluga",
    text_number,
  }));
  // Rows with no article behind them take up the sample as any that the reader may not see would.
  const faintest = await db
    .selectFrom("search_terms")
    .select("weight")
    .where("term", "=", "beluga")
    .executeTakeFirst();
  await db
    .insertInto("search_terms")
    .values(holders.map((row) => ({ ...row, weight: faintest.weight + 1 })))
    .execute();
  expect([await slugs("walrus"), await slugs("walrus beluga")]).toEqual([["best", "faint"], ["faint"]]);
});
