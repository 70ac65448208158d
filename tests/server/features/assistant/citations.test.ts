import fc from "fast-check";
import { expect, test } from "vitest";
import { checkCitations } from "../../../../server/features/assistant/citations.ts";

const passages = [
  { anchor: "a", kind: "text", text: "The Moon’s pull raises two bulges." },
  { anchor: "b", kind: "text", text: "Read the first item, x[0] | y." },
];

async function check(pieces) {
  const result = { text: "", sources: [] };
  for await (const event of checkCitations(pieces, passages)) {
    if (event.type === "text") result.text += event.text;
    else result.sources.push(`${event.anchor}: ${event.quote}`);
  }
  return result;
}

test.each([
  ['Yes [[a|"the moon\'s  pull"]].', "Yes [1].", ["a: The Moon’s pull"]],
  ["Yes [[wrong|two bulges]] and [[a|two bulges]]", "Yes [1] and [1]", ["a: two bulges"]],
  [
    "No [[a|three bulges]]. Yes [[b|item, x[0]]][[a|raises two]]!",
    "No. Yes [1] [2]!",
    ["b: item, x[0]", "a: raises two"],
  ],
  ["Nor [[a|]] [[a|.*.*.*]] [[a|e]].", "Nor.", []],
  ["A matrix [[1, 2], [3]] stays, as does a[b].", "A matrix [[1, 2], [3]] stays, as does a[b].", []],
  ["Cut [[a|The Moo", "Cut", []],
  [
    "Unclosed [[a|The Moo\nbut it goes on [[a|two bulges]].",
    "Unclosed\nbut it goes on [1].",
    ["a: two bulges"],
  ],
])("%j, however it is cut up, becomes %j", async (answer, text, sources) => {
  await fc.assert(
    fc.asyncProperty(fc.uniqueArray(fc.nat(answer.length)), async (cuts) => {
      const ends = [...cuts.sort((a, b) => a - b), answer.length];
      expect(await check(ends.map((end, index) => answer.slice(ends[index - 1] ?? 0, end)))).toEqual({
        text,
        sources,
      });
    }),
  );
});
