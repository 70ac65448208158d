import { expect, test } from "vitest";
import { readTable } from "../../../../server/formats/table/read-table.ts";
import { zipOf } from "../../../support/packs.ts";
import { useSite } from "../../../support/site.ts";

const site = useSite();
const read = (content, options = {}) => ({
  ...readTable({ bytes: Buffer.from(content), ...options }),
  written: undefined,
});
const clean = "town,rain\nZürich,1.5\nOslo,-1200.25\n";
const rows = [
  { town: "Zürich", rain: 1.5 },
  { town: "Oslo", rain: -1200.25 },
];

test.each([
  ["clean", clean],
  ["a BOM and CRLF", `\ufeff${clean.replaceAll("\n", "\r\n")}`],
  ["UTF-16 with tabs", Buffer.from(`\ufeff${clean.replaceAll(",", "\t")}`, "utf16le")],
  ["semicolons and decimal commas", "town;rain\nZürich;1,5\nOslo;-1.200,25\n"],
  ["a separator line", "sep=;\ntown;rain\nZürich;1.5\nOslo;-1200.25"],
  [
    "a title, empty rows and an empty column",
    "Rain in 2026,,\n,,\ntown,rain,\nZürich,1.5,\n\n,,\nOslo,-1200.25,\nSource: a gauge,,\n",
  ],
  ["quotes, spaces and accountants' dress", '"town", "rain"\n"Zürich", €1.50\nOslo,"(1,200.25)"'],
  ["full-width digits", clean.replace("1.5", "１．５")],
  ["JSON", JSON.stringify(rows)],
])("%s", (_, content) => expect(read(content)).toEqual({ rows }));

test("codes stay text, blanks are null, and dates that the file settles become ISO", () => {
  expect(read("zip,n,day\n01234,,03/04/2026\n99999,2,25/04/2026").rows).toEqual([
    { zip: "01234", n: null, day: "2026-04-03" },
    { zip: "99999", n: 2, day: "2026-04-25" },
  ]);
});

test("a statistics office's marks are blanks, an accountant's dash is zero, and PM is the afternoon", () => {
  const cells = ["1,5", ":", "..", "...", ".", "x", "n.a.", " -   € "];
  const { rows, doubt } = read(`a;b\n${cells.map((cell) => `A;${cell}`).join("\n")}`);
  expect([rows.map(({ b }) => b), doubt]).toEqual([[1.5, ...Array(6).fill(null), 0], undefined]);
  expect(read("at,n\n3/13/2024 12:05:00 AM,1\n3/13/2024 9:00 PM,2").rows.map(({ at }) => at)).toEqual([
    "2024-03-13T00:05:00",
    "2024-03-13T21:00",
  ]);
});

test("what is ambiguous is said, with the attribute that settles it", () => {
  expect(read("a;b\nx;1.234").problem).toMatch(/"b".*"1.234".*decimal="comma"/);
  expect(read("a;b\nx;1.234", { decimal: "comma" }).rows).toEqual([{ a: "x", b: 1234 }]);
  expect(read("a,b\n01/02/2026,1").problem).toContain('dates="dmy"');
  expect(read(Buffer.from(clean, "latin1"))).toEqual({
    rows,
    doubt: expect.stringContaining("Windows-1252"),
  });
});

test("a price settles its comma, and copied cells say what a full stop was taken for", () => {
  expect(read("a\tb\nx\t£1,200\ny\t(£300)")).toEqual({
    rows: [
      { a: "x", b: 1200 },
      { a: "y", b: -300 },
    ],
  });
  expect(read("a\tb\nx\t1,799 €").problem).toMatch(/"point" if it means 1799.*"comma" if it means 1.799/);
  expect(read("a\tb\nx\t1.200 €\ny\t950 €").doubt).toMatch(/read as 1.2\. If it means 1200/);
  expect(read("a\tb\nx\t1.200 €", { decimal: "comma" })).toEqual({ rows: [{ a: "x", b: 1200 }] });
  expect(read("a\tb\nx\t900*\ny\t950\nz\t990").doubt).toContain('"900*"');
});

test("a spreadsheet's error is a blank; a row of units or a total is kept, and doubted", () => {
  expect(read("a,b\nx,#DIV/0!\ny,2")).toEqual({
    rows: [
      { a: "x", b: null },
      { a: "y", b: 2 },
    ],
  });
  expect(read("a,b\nname,mm\nx,1\ny,2\nz,3").doubt).toMatch(/"b".*"mm"/);
  expect(read("a,b\nx,1\ny,2\nTotal,3").doubt).toContain('"Total"');
});

test("one stray byte leaves the other accents as they are", () => {
  expect(read(Buffer.concat([Buffer.from("a,b\nZürich,São\nx,"), Buffer.of(0xe9)]))).toEqual({
    rows: [
      { a: "Zürich", b: "São" },
      { a: "x", b: "\ufffd" },
    ],
    doubt: expect.stringContaining("not UTF-8"),
  });
});

test("a dropped CSV is offered as a chart or a table, whose columns are checked and whose text stays text", async () => {
  const { url, handlers } = (
    await site.api("POST", "/api/media", Buffer.from("town,rain\n</text><script>x</script>,1\nOslo,2\n"))
  ).body;
  expect(handlers.map(({ title }) => title)).toEqual(["Chart", "Table"]);
  const { warnings } = await site.publish(
    "rain",
    [...handlers.map(({ snippet }) => snippet), `<Chart src="${url}" y="rian" />`].join("\n\n"),
  );
  expect(warnings).toMatchObject([{ line: 5, message: expect.stringContaining('Did you mean "rain"?') }]);
  const html = await site.html("/articles/rain");
  expect([
    html.includes('class="cb-plot"'),
    html.includes("<td>Oslo</td>"),
    html.includes("<script>x"),
  ]).toEqual([true, true, false]);
});

test("an uploaded ZIP is served as a folder too", async () => {
  const { url } = (await site.api("POST", "/api/media", await zipOf({ "frames/a b.json": "[1]" }))).body;
  const inner = await site.get(url.replace(".zip", "/a%20b.json"));
  expect([await inner.text(), inner.headers.get("Content-Security-Policy")]).toEqual([
    "[1]",
    expect.stringMatching(/^sandbox;/),
  ]);
});

test("a cell may open with words in quotation marks", () => {
  expect(read('Name\tAge\n"Big" Joe\t3\n"Ann\n""B"" Lee"\t4').rows).toEqual([
    { Name: '"Big" Joe', Age: 3 },
    { Name: 'Ann\n"B" Lee', Age: 4 },
  ]);
});
