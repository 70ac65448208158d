import { expect, test } from "vitest";
import { clockTime } from "../../../../viewer/components/clock-time.ts";
import { compile } from "../../../support/articles.ts";

const table = (row, head = "| A | B | C |") => `${head}\n|---|---|---|\n${row}`;
const cells = ({ html }, tag = "td") =>
  [...html.matchAll(new RegExp(`<${tag}>(.*?)</${tag}>`, "g"))].map(([, cell]) => cell);

test.each([
  ["| a | $|a - b|$ | c |", ["a", "<Maths>|a - b|</Maths>", "c"]],
  ["|$P(a | b)$|$5|$$|x|$$|", ["<Maths>P(a | b)</Maths>", "$5", "<Maths>|x|</Maths>"]],
  [String.raw`| \(|x|\) | $\|v\|$ | c |`, ["<Maths>|x|</Maths>", String.raw`<Maths>\|v\|</Maths>`, "c"]],
  ["| `a | b` | `ls \\| wc` | c |", ["<code>a | b</code>", "<code>ls | wc</code>", "c"]],
  ["|5$|10$|c|", ["5$", "10$", "c"]],
])("the row %s keeps its cells", async (row, expected) => {
  const compiled = await compile(table(row));
  expect([cells(compiled), compiled.codes]).toEqual([expected, []]);
});

test.each(["\r\n", "\r"])("so does a table whose lines end in %j", async (ending) => {
  expect(cells(await compile(table("| a | $|x|$ | c |\n").replaceAll("\n", ending)))).toEqual([
    "a",
    "<Maths>|x|</Maths>",
    "c",
  ]);
});

test("a heading cell may hold bars, and a table inside a code block is left alone", async () => {
  const source = table("| a | b | c |", "| $|x|$ | B | C |");
  expect(cells(await compile(source), "th")[0]).toBe("<Maths>|x|</Maths>");
  expect((await compile(`~~~\n${source}\n~~~`)).exact).toContain(source);
});

test.each([
  [table("| a | b | c | lost |"), { code: "dropped-cell", line: 3 }, '"lost"'],
  ["One\ncaf\ufffd", { code: "not-utf-8", line: 2, column: 4 }, "UTF-8"],
  ["---\ntitle: Letter #5\n---", { code: "front-matter", line: 2 }, '"#5"'],
])("%j warns of what is lost", async (source, place, words) => {
  expect((await compile(source)).diagnostics).toMatchObject([
    { ...place, message: expect.stringContaining(words) },
  ]);
});

const typeset = ({ tree }) =>
  [...tree.matchAll(/<semantics>(.*?)<annotation/g)].map(([, mathml]) =>
    mathml.replace(/<[^>]*>|[\s\u2061]/g, ""),
  );

test.each([
  [String.raw`$$\newcommand{\avg}[1]{\langle #1 \rangle} \def\mass{m}$$ $\avg{\mass}$`, ["⟨m⟩"]],
  [
    String.raw`$\DeclareMathOperator{\sinc}{sinc} \DeclareMathOperator*{\best}{best}$ $\sinc t \best_x$`,
    ["sinctbestx"],
  ],
  [String.raw`$\newcommand{\R}{r}\R$ and $\newcommand\R{s}\R$`, ["r", "s"]],
  [String.raw`$\ce{CO2}$ $\pu{178 kJ/mol}$`, [expect.stringMatching(/^CO.?2$/), "178kJ/mol"]],
  ["$x = 50% + y$", ["x=50%+y"]],
])("%s is typeset", async (source, expected) => {
  const compiled = await compile(source);
  expect([typeset(compiled), compiled.codes]).toEqual([expected, []]);
});

test("a definition does not reach the next article", async () => {
  await compile(String.raw`$\newcommand{\mine}{m}$ $\mine$`);
  expect((await compile(String.raw`$\mine$`)).codes).toEqual(["bad-maths"]);
});

test.each([
  ["**結論：**潮は", "<p><strong>結論：</strong>潮は</p>"],
  ["これを**「起潮力」**と~~（旧）~~呼ぶ", "<p>これを<strong>「起潮力」</strong>と<del>（旧）</del>呼ぶ</p>"],
  ["**기조력(tidal force)**이", "<p><strong>기조력(tidal force)</strong>이</p>"],
  [
    "Peace is שלום.\n\nשלום, Cuebook וברכה רבה.",
    '<p>Peace is שלום.</p><p dir="rtl">שלום, Cuebook וברכה רבה.</p>',
  ],
  ["---\nlang: ckb\n---\n\nCuebook باشە.\n\nIn English.", '<p>Cuebook باشە.</p><p dir="ltr">In English.</p>'],
])("%j is %s", async (source, html) => expect((await compile(source)).html).toBe(html));

test("a number in the front matter stays as typed", async () => {
  expect((await compile("---\ntitle: 1.10\nauthor: 007\n---")).frontMatter).toMatchObject({
    title: "1.10",
    author: "007",
  });
});

test.each([
  "2026-07-01T12:00+09:00",
  "2026-07-01 12:00:00-0500",
  "2026-07-01T12:00",
  "2026-07-01T12:00:00.000Z",
])("a chart puts %s at noon", (time) => expect(clockTime(time).toJSON()).toBe("2026-07-01T12:00:00.000Z"));
