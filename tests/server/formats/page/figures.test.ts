// @module-tag slow
import { parseHTML } from "linkedom";
import { describe, expect, test } from "vitest";
import { addMedia } from "../../../support/exports.ts";
import { useSite } from "../../../support/site.ts";

const site = useSite();
let count = 0;
async function draw(source) {
  const slug = `figure-${count++}`;
  const { warnings } = await site.publish(slug, source);
  const { document } = parseHTML(await site.html(`/articles/${slug}`));
  const all = (selector) => [...document.querySelectorAll(selector)];
  return {
    slug,
    all,
    warnings: warnings.map(({ message }) => message),
    words: (selector) => all(selector).map(({ textContent }) => textContent.trim()),
  };
}
const rows = (list) => `data={${JSON.stringify(list)}}`;

describe("a chart", () => {
  test("ticks whole years, in no language with a thousands mark", async () => {
    const { words } = await draw(
      `---\nlang: de\n---\n\n<Chart unit="€" ${rows([2019, 2020, 2021].map((year) => ({ year, paid: (year - 2018) * 1000 })))} />`,
    );
    expect(words('[data-key^="x"] text')).toEqual(["2019", "2020", "2021"]);
    expect(words('[data-key^="y"] text').slice(-2)).toEqual(["2.500", "3.000\u00a0€"]);
  });

  test("takes its unit from the cells' sign, unless the author gives one or the columns differ", async () => {
    const src = await addMedia(site, "tax,price,share\n10%,$4,12%\n20%,$10,20%\n");
    const ends = async (more) => {
      const { words } = await draw(`<Chart src="${src}" ${more} />`);
      return ["x", "y"].map((axis) => words(`[data-key^="${axis}"] text`).at(-1));
    };
    expect(await ends('y="price"')).toEqual(["20%", "$10"]);
    expect(await ends('y="price" unit=""')).toEqual(["20%", "10"]);
    expect(await ends("")).toEqual(["20%", "20"]);
    const bars = await draw(`<Chart type="bar" src="${src}" y="share" />`);
    expect(bars.words(".cb-amount")).toEqual(["12%", "20%"]);
  });

  test.each([
    ["en", ["1 Jan 2024", "January 2nd, 2024", "11-Jan-2024"], [0, 10, 100]],
    ["de", ["1. März 2024", "2 Mar 2024", "11. Mär. 2024"], [0, 10, 100]],
    ["es", ["1 de enero de 2024", "2 ene 2024", "11 ene 2024"], [0, 10, 100]],
    ["ja", ["2024年1月1日", "2024年1月2日", "2024年1月11日"], [0, 10, 100]],
    ["de", ["1 Mrz 2024", "2 Mrz 2024", "11 Mrz 2024"], [0, 10, 100]],
    ["en", [20240131, 20240201, 20240210], [0, 10, 100]],
    ["en", ["2023M07", "2023M08", "2023M10"], [0, 33.7, 100]],
    ["en", ["2008-09", "2010-11", "2011-12"], [0, 50, 100]],
    ["en", ["1-Jan-24", "2-Jan-24", "11-Jan-24"], [0, 50, 100]],
    ["en", ["Spring 2023", "Summer 2023", "Autumn 2024"], [0, 50, 100]],
    ["en", ["1 Feb 2024", "2 Feb 2024", "31 Feb 2024"], [0, 50, 100]],
    ["fr", ["1 jui 2024", "2 jui 2024", "11 jui 2024"], [0, 50, 100]],
  ])("in %s, spaces %j by time only if each is surely a date", async (lang, days, places) => {
    const { all } = await draw(
      `---\nlang: ${lang}\n---\n\n<Chart ${rows(days.map((day, n) => ({ day, n })))} />`,
    );
    expect(JSON.parse(all(".cb-plot")[0].getAttribute("data-values")).map(([left]) => left)).toEqual(
      places.map((place) => expect.closeTo(place, 1)),
    );
  });

  test("gives months no day, on the axis or on hover", async () => {
    const months = ["December 2023", "Jan 2024", "2024-02"];
    const { all, words } = await draw(`<Chart ${rows(months.map((month, n) => ({ month, n })))} />`);
    const written = ["Dec 2023", "Jan 2024", "Feb 2024"];
    expect(words('[data-key^="x"] text')).toEqual(written);
    const values = JSON.parse(all(".cb-plot")[0].getAttribute("data-values"));
    expect(values.map(([, , said]) => said.split("\n")[0])).toEqual(written);
  });

  test("puts quarters in order, under their own names", async () => {
    const quarters = ["2024-Q2", "Q1 2024", "2023Q4"];
    const { words } = await draw(`<Chart ${rows(quarters.map((quarter, n) => ({ quarter, n })))} />`);
    expect(words('[data-key^="x"] text')).toEqual(quarters.toReversed());
  });

  test.each([
    ["01/01/2024,1\n13/01/2024,2\n01/03/2024,3", "01/03/2024", "01/02/2024"],
    ["01/01/2024,1\n01/13/2024,2\n03/01/2024,3", "03/01/2024", "02/01/2024"],
    ["01.01.2024,1\n13.01.2024,2\n01.03.2024,3", "01.03.2024", "1.2.2024"],
  ])("reads a date in its attributes as it reads the cells %j", async (cells, march, february) => {
    const src = await addMedia(site, `day,n\n${cells}`);
    const drawn = async (one, other) => {
      const { all, warnings } = await draw(
        `<Chart src="${src}" xMax="${one}" notes={[{ x: "${other}", text: "Here" }]} />`,
      );
      return [warnings, all(".cb-annotation")[0].getAttribute("style")];
    };
    expect(await drawn(march, february)).toEqual([[], (await drawn("2024-03-01", "2024-02-01"))[1]]);
    const bars = await draw(`<Chart type="bar" horizontal src="${src}" highlight="${march}" />`);
    expect([bars.warnings, bars.words(".cb-row-name.cb-end")]).toEqual([[], [march]]);
  });

  test("warns of a note whose date could be either of two", async () => {
    const data = rows(["2024-01-01", "2024-04-01"].map((day, n) => ({ day, n })));
    const { warnings } = await draw(`<Chart ${data} notes={[{ x: "01/03/2024", text: "Here" }]} />`);
    expect(warnings).toEqual([expect.stringContaining('matches "01/03/2024"')]);
  });

  test("draws no bars of years, and says when it adds up rows of one name", async () => {
    const src = await addMedia(site, "region,year,rate\nNorth,2023,6\nNorth,2024,7\n");
    const piled = await draw(`<Chart type="bar" src="${src}" />`);
    expect([piled.words(".cb-amount"), piled.warnings]).toEqual([
      ["13"],
      [expect.stringMatching(/"North".*"series"/)],
    ]);
    const typed = await draw(
      `<Chart type="bar" ${rows([6, 7].map((rate) => ({ region: "North", rate })))} />`,
    );
    expect(typed.warnings).toEqual(piled.warnings);
    const parted = await draw(`<Chart type="bar" src="${src}" series="year" />`);
    expect([parted.words(".cb-amount"), parted.warnings]).toEqual([["6", "7"], []]);
  });

  test.each(["", "horizontal"])("labels both ends of a pile that goes both ways %s", async (more) => {
    const data = rows([
      { k: "a", up: 3, down: -8 },
      { k: "b", up: 5, down: 2 },
    ]);
    const { words } = await draw(`<Chart type="bar" stacked ${more} ${data} />`);
    expect(words(".cb-amount")).toEqual(["+3 / -8", "7"]);
  });

  test("says its own words in the article's language", async () => {
    const { words } = await draw('---\nlang: de\n---\n\n<Chart scale="log" source="Amt" data={[0, 5]} />');
    expect(words(".cb-about, .cb-figure-foot > span")).toEqual([
      expect.stringContaining("Skala"),
      "Quelle: Amt",
    ]);
  });

  test("shows lone values as dots, and breaks a line at a gap", async () => {
    const src = await addMedia(
      site,
      "year,estimate,census\n2000,50,49\n2001,51,\n2002,,\n2003,56,\n2004,57,60\n",
    );
    const { all, words } = await draw(`<Chart src="${src}" />`);
    const starts = (selector) => all(selector).map((path) => path.getAttribute("d").match(/M/g).length);
    expect([starts('[data-series="estimate"] .cb-line'), starts('[data-series="census"] .cb-dots')]).toEqual([
      [2],
      [2],
    ]);
    expect(words(".cb-end").sort()).toEqual(["census", "estimate"]);
  });

  test("stacks, groups, and takes a log scale, saying what that leaves out", async () => {
    const data = rows([
      { k: "a", p: 10, q: 30 },
      { k: "b", p: 1000, q: 0 },
    ]);
    const boxes = async (more) =>
      (await draw(`<Chart type="bar" ${data} ${more} />`))
        .all("rect")
        .map((rect) => ["x", "y", "height"].map((name) => Number.parseFloat(rect.getAttribute(name))));
    const [p, , q] = await boxes("stacked");
    expect([q[0], q[1] + q[2]]).toEqual([p[0], p[1]]);
    const [left, , right] = await boxes("");
    expect(right[0]).toBeGreaterThan(left[0]);
    const { words } = await draw(`<Chart scale="log" ${data} />`);
    expect([words('[data-key^="y"] text'), words(".cb-about")]).toEqual([
      ["10", "100", "1,000"],
      [expect.stringContaining("the 1 at or below zero")],
    ]);
  });

  test("keeps its first column along the bottom when the others are named by years", async () => {
    const src = await addMedia(site, "crop,2020,2024\nOats,1,2\nRye,3,4\n");
    const { words } = await draw(`<Chart type="bar" src="${src}" />`);
    expect([words('[data-key^="x"] text'), words(".cb-legend span")]).toEqual([
      ["Oats", "Rye"],
      ["2020", "2024"],
    ]);
  });

  test("offers its data, which a spreadsheet keeps as text", async () => {
    const { all, words } = await draw(`<Chart type="bar" ${rows([{ name: "=1+1", n: 2 }])} />`);
    expect(words("details td")).toEqual(["=1+1", "2"]);
    expect(decodeURIComponent(all("a[download]")[0].getAttribute("href"))).toContain(`"'=1+1",2`);
  });
});

describe("a map", () => {
  const filled = ({ all }) =>
    all(".cb-regions > g[style]")
      .map((region) => region.getAttribute("data-name"))
      .sort();

  test("takes its unit from the cells' sign", async () => {
    const { words } = await draw(`<Map src="${await addMedia(site, "country,share\nDE,12%\n")}" />`);
    expect(words(".cb-legend span")).toEqual(["12%"]);
  });

  test("is not coloured by years, and says when a region has several rows", async () => {
    const src = await addMedia(site, "Entity,Year,Rate\nGermany,2022,1\nGermany,2023,9\n");
    const { words, warnings } = await draw(`<Map src="${src}" />`);
    expect([words(".cb-legend span"), warnings]).toEqual([
      ["9"],
      [expect.stringMatching(/"Germany".*only the last/)],
    ]);
  });

  test("names countries in the article's language", async () => {
    const map = await draw(`---\nlang: de\n---\n\n<Map ${rows([{ country: "France", n: 1 }])} />`);
    expect(filled(map)).toEqual(["Frankreich"]);
  });

  test("matches names and codes as people write them, and lists the rest", async () => {
    const names = [
      "DE",
      "fra",
      "036",
      "The Netherlands",
      "USA",
      "UK",
      "Korea, Rep.",
      "Cote d’Ivoire",
      "Österreich",
      "Kosovo",
      "Singapore",
      "Congo, Dem. Rep.",
      "St. Lucia",
      "Atlantis",
      "World",
    ];
    const map = await draw(`<Map ${rows(names.map((country, n) => ({ country, n })))} />`);
    expect(map.warnings).toEqual([expect.stringContaining('matches "Atlantis", "World".')]);
    expect(filled(map)).toHaveLength(13);
    expect(
      filled(
        await draw(
          `<Map shapes="us" ${rows(["WY", "new york", 6, "DC"].map((state) => ({ state, n: 1 })))} />`,
        ),
      ),
    ).toEqual(["California", "District of Columbia", "New York", "Wyoming"]);
  });

  test("draws an uploaded polygon alike, wound either way", async () => {
    const square = (x) => [
      [x, 50],
      [x + 1, 50],
      [x + 1, 51],
      [x, 51],
      [x, 50],
    ];
    const extents = async (turn) => {
      const features = [8, 10].map((x) => ({
        type: "Feature",
        properties: { name: `At ${x}`, n: x },
        geometry: { type: "Polygon", coordinates: [turn(square(x))] },
      }));
      const map = await draw(
        `<Map shapes="${await addMedia(site, JSON.stringify({ type: "FeatureCollection", features }))}" value="n" />`,
      );
      expect([map.warnings, filled(map)]).toEqual([[], ["At 10", "At 8"]]);
      return map.all(".cb-regions path").map((path) => path.getAttribute("d"));
    };
    const paths = await extents((ring) => ring);
    expect(await extents((ring) => ring.toReversed())).toEqual(paths);
    expect(paths.map((path) => path.match(/M/g).length)).toEqual([1, 1]);
  });

  test("sizes points, and draws a route along its stops", async () => {
    const { all, words } = await draw(
      `<Map size="n" routes ${rows([
        { city: "Oslo", lat: 59.9, lon: 10.7, n: 1 },
        { city: "Rome", lat: 41.9, lon: 12.5, n: 4 },
      ])} />`,
    );
    expect(all(".cb-points path").map((path) => /--width:(\d+)/.exec(path.getAttribute("style"))[1])).toEqual(
      ["40", "20"],
    );
    expect([all(".cb-routes path").length, words(".cb-annotation tspan")]).toEqual([
      1,
      ["Oslo", "1", "Rome", "4"],
    ]);
  });
});

test("a timeline keeps its file's numbers and school years as they are written", async () => {
  const src = await addMedia(
    site,
    "Jahr;Betrag;Quote\n2010-11;1.204,50 €;-1,125 %\n2011-12;990,00 €;0,5 %\n",
  );
  const { words } = await draw(`<Timeline src="${src}" />`);
  expect(words(".cb-moments li")).toEqual(["2010-11 1.204,50 € -1,125 %", "2011-12 990,00 € 0,5 %"]);
});

describe("a story", () => {
  const chart = `<Chart ${rows([
    { x: 1, a: 1, b: 2 },
    { x: 2, a: 2, b: 1 },
  ])} />`;

  test("has a picture for each step that differs from the one before, and steps do not add up", async () => {
    const { all, slug } = await draw(
      `<Scrolly>\n\n${chart}\n\n<Step>One</Step>\n<Step show={{ highlight: "a" }}>Two</Step>\n<Step show={{ highlight: "a" }}>Three</Step>\n<Step show={{ title: "Plain" }}>Four</Step>\n\n</Scrolly>`,
    );
    expect(
      all(".cb-step").map((step) => step.querySelector(".cb-still")?.innerHTML.includes("--dimmed")),
    ).toEqual([undefined, true, undefined, false]);
    expect([all("[id=ww_0]").length, (await site.get(`/embed/${slug}/ww_0`)).status]).toEqual([1, 200]);
  });

  test.each([
    [`${chart}\n\n<Step show={{ higlight: "a" }}>A</Step>`, 'Did you mean "highlight"?'],
    [`${chart}\n\n<Step show={{ highlight: "c" }}>A</Step>`, 'Nothing in the chart matches "c"'],
    [`<Step>A</Step>\n\n${chart}\n\n<Step>B</Step>`, "no figure above it"],
    [
      "![A](https://example.com/a.png)\n\n<Step show={{ zoom: [1, 2] }}>A</Step>",
      "[left, top, width, height]",
    ],
    ['$$a+b$$\n\n<Step show={{ highlight: "c" }}>A</Step>', 'no "c" to highlight'],
    ["Only words.", "no figure to pin"],
  ])("warns of %s", async (inside, words) => {
    expect((await draw(`<Scrolly>\n\n${inside}\n\n</Scrolly>`)).warnings).toEqual([
      expect.stringContaining(words),
    ]);
  });
});

test.each(["Step", "Map", "Compare", "Timeline", "Gallery"])(
  "another site's <%s> publishes with its words",
  async (name) => {
    const { words, warnings } = await draw(
      `<${name} title="Its title" data={imported} onClick={() => go()}>\n\nIts body\n\n</${name}>`,
    );
    expect([words(".cb-prose p"), warnings.length]).toEqual([["Its title", "Its body"], 1]);
  },
);

test("a chart whose file gives it nothing to draw says so", async () => {
  const { url } = (await site.api("POST", "/api/media", Buffer.from("people,town\n5,Ayr\n7,Ely\n"))).body;
  const warningsOf = async (more) =>
    (await site.publish("turned", `<Chart src="${url}" ${more} />`)).warnings;
  expect(await warningsOf("")).toMatchObject([{ message: expect.stringContaining("no numbers to draw") }]);
  expect(await warningsOf('x="town"')).toEqual([]);
});
