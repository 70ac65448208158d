import { expect, test } from "vitest";
import { faultOf, mark } from "../../../../viewer/stage/questions/mark.ts";
import { compile } from "../../../support/articles.ts";

/** Marks an answer to the one question in the source. Options are named by their words. */
async function creditOf(source, given, locale = "en") {
  const { outline, diagnostics } = await compile(`---\nlang: ${locale}\nstate: { n: 1 }\n---\n${source}`);
  expect(diagnostics).toEqual([]);
  const [question] = outline.questions;
  const answer = given.map((text) => question.options.find((id) => question.labels[id] === text) ?? text);
  return faultOf(question, answer, locale) ?? mark(question, question.key, answer, 1, locale).credit;
}

const number = (attributes) => `<Question prompt="P" ${attributes} />`;
const several = `<Question prompt="P">
  <Option correct>a</Option>
  <Option correct>b</Option>
  <Option>c</Option>
</Question>`;
const inOrder =
  '<Question order prompt="P"><Option>a</Option> <Option>b</Option> <Option>c</Option></Question>';
const gaps = '<Question>\nThe <Gap answer={["Moon", "Luna"]} /> has <Gap answer={0} /> seas.\n</Question>';

test.each([
  ...["9.81", "9,81", " 9,8 m/s² ", "981e-2", "0.981 × 10^1", "98,1·10⁻¹", "٩٫٨١", "49/5", "+9.86"].map(
    (typed) => [number('answer={9.81} tolerance={0.05} unit="m/s²"'), [typed], 1],
  ),
  [number("answer={9.81} tolerance={0.05}"), ["9.87"], 0],
  [number("answer={0.3} tolerance={0.1}"), ["0.4"], 1],
  [number('answer="-2,5"'), ["−2.50"], 1],
  [number("answer={1e-20}"), ["0"], 0],
  [number('answer={3} unit="m"'), ["3 km"], "not-a-number"],
  [number("answer={3}"), [" "], "empty"],
  [number("answer={3.142}"), ["3,142"], 1],
  [number("answer={1500}"), ["1,500"], 1],
  [number("answer={1500}"), ["1.500"], 0],
  [number("answer={1500}"), ["1.500"], 1, "de"],
  [number("answer={1234567.5}"), ["1.234.567,5"], 1],
  [number("answer={299792}"), ["299 792"], 1],
  [number(`answer="Newton's  law"`), [" newton’s law. "], 1],
  [number('answer="Co" matchCase'), ["CO"], 0],
  [number('answer="été"'), ["ete"], 0],
  [number('answer="007"'), ["7"], 0],
  [number('answer="1.000"'), ["1000"], 1, "de"],
  [number('answer="1.000"'), ["1"], 0, "de"],
  [number('answer="1,000"'), ["1000"], 1],
  [number('answer="1,000"'), ["1"], 1, "de"],
  [number("answer={-2.5}"), ["-2½"], 1],
  [number("answer={2.5}"), ["2 1/2"], 1],
  [number("answer={25}"), ["2⁵"], "not-a-number"],
  [number('answer="10²"'), ["102"], 0],
  [number('answer="2x + 3"'), ["2x+3"], 1],
  [number('answer="a part"'), ["apart"], 0],
  [number('answer="İstanbul"'), ["istanbul"], 1, "tr"],
  [several, ["b", "a"], 1],
  [several, ["a"], 0.5],
  [several, ["a", "b", "c"], 0],
  [several, ["a", "a"], "unfit"],
  [several, ["d"], "unfit"],
  [inOrder, ["a", "b", "c"], 1],
  [inOrder, ["b", "a", "c"], 0],
  [inOrder, ["a", "b"], "unfit"],
  [gaps, ["luna", "0,0"], 1],
  [gaps, ["Moon", ""], 0.5],
  [number("when={n > 400}"), ["401"], 1],
  [number("when={n > 400}"), ["400"], 0],
  [number("when={n > 400}"), ["{"], "unfit"],
])("%s answered %j gets %s", async (source, answer, expected, locale = "en") =>
  expect(await creditOf(source, answer, locale)).toBe(expected),
);

test("a solution has its language's decimal mark", async () => {
  const { tree } = await compile(`---\nlang: de\n---\n${number("answer={1.125} tolerance={0.01}")}`);
  expect(tree).toContain("1,125 ± 0,01");
});

test("a graded question compiles to the same tree whatever its key and feedback", async () => {
  const treeOf = async ([first, second, third], right, secret) => {
    const { tree, diagnostics } = await compile(`---\nstate: { a: 1, b: 2 }\n---
<Question graded prompt="Choose" explanation="# Since $${secret}$ ![](https://example.com/${secret}.png)">
${["x", "y"].map((name) => `<Option ${name === right ? `correct feedback="${secret}"` : ""}>${name}</Option>`).join("\n")}
</Question>

<Question graded order prompt="Order"><Option>${first}</Option><Option>${second}</Option><Option>${third}</Option></Question>

<Question graded prompt="Type" answer={${secret}} tolerance={${secret}} />

<Question graded>A <Gap answer="w${secret}" /> b</Question>

<Question graded prompt="Do" when={${right === "x" ? "a > b" : "b > a"} + ${secret}} />`);
    expect(diagnostics).toEqual([]);
    return tree;
  };
  expect(await treeOf(["p", "q", "r"], "x", 111)).toBe(await treeOf(["r", "p", "q"], "y", 22));
});

test.each([
  ['<Question choices={[{ text: "One", explain: "Two", correct: true }]} />', ["One", "Two"]],
  ['<Question question="One" answer="Two" />', ["One", "Two"]],
  ['<Question answer="One">Two</Question>', ["One", "Two"]],
  [
    '<Question prompt="One">\n<Option>Two</Option>\n<Option value={a => b}>Three</Option>\n</Question>',
    ["One", "Two", "Three"],
  ],
  ['<Quiz>\n<Option label="One">Two</Option>\n</Quiz>', ["One", "Two"]],
  ['A <Score value={3} label="One">Two</Score>.', ["One", "Two"]],
  ['<For each={[1]}>\n<Question prompt="One" answer="Two" />\n</For>', ["One", "Two"]],
])("%s is not ours, and publishes with its words", async (source, words) => {
  const { html, errors, codes, outline } = await compile(source);
  expect([errors, outline.questions, [...new Set(codes)]]).toEqual([[], undefined, ["unknown-component"]]);
  for (const word of words) expect(html).toContain(word);
});

test("a graded question that cannot be asked says why, and shows only its prompt", async () => {
  const { html, diagnostics } = await compile(
    '<Question graded prompt="Why?" answer="Secret">\n<Option corect>Secret</Option>\n</Question>',
  );
  expect(html).toBe("<p>Why?</p>");
  expect((await compile('<Question graded answer="Secret">')).html).not.toContain("Secret");
  expect(diagnostics).toMatchObject([{ message: expect.stringContaining('Did you mean "correct"?') }]);
});
