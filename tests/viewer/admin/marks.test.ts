import { EditorState } from "@codemirror/state";
import { expect, test } from "vitest";
import { marks } from "../../../viewer/admin/editor/marks.ts";

/** `¦` is the cursor, or each end of the selection. */
test.each([
  ["Bold", "a wo¦rd", "a **¦word¦**"],
  ["Bold", "a ¦", "a **¦**"],
  ["Bold", "a **¦**", "a ¦"],
  ["Bold", "**two words¦**", "**two words**¦"],
  ["Bold", "**bold ¦**", "**bold** ¦"],
  ["Bold", "<Step>a **¦b¦** c</Step>", "<Step>a ¦b¦ c</Step>"],
  ["Bold", "¦one\n\ntwo ¦", "**¦one**\n\n**two¦** "],
  ["Bold", "¦- a\n* b¦", "- **¦a**\n* **b¦**"],
  ["Bold", "x ¦a **b** c¦", "x **¦a b c¦**"],
  ["Bold", "**a ¦b¦ c**", "**a** ¦b¦ **c**"],
  ["Bold", "¦- [ ] task¦", "- [ ] **¦task¦**"],
  ["Bold", "¦| a | b |\n|---|---|¦", "| **¦a** | **b¦** |\n|---|---|"],
  [
    "Bold",
    "¦a\n\n```\nlet\n```\n\n<Step x={1 > 0}>b</Step>¦",
    "**¦a**\n\n```\nlet\n```\n\n<Step x={1 > 0}>**b¦**</Step>",
  ],
  ["Bold", "`co¦de` x¦", "**¦`code` x¦**"],
  ["Link", "¦- a ] b\n¦next", "- [a \\] b](¦)\nnext"],
  ["Link", "[¦t¦](u)", "[t](¦u¦)"],
  ["Italic", "¦## Head¦", "## *¦Head¦*"],
  ["Italic", "**¦b¦**", "***¦b¦***"],
  ["Italic", "***¦b¦***", "**¦b¦**"],
  ["Italic", "* a *b¦*", "* a *b*¦"],
  ["Link", "¦words¦", "[words](¦)"],
  ["Link", "¦www.example.org¦", "[¦www.example.org¦](https://www.example.org)"],
])("%s turns %j into %j", (label, before, after) => {
  expect(press(label, before)).toBe(after);
});

test("marks that a selection takes in become one", () => {
  expect(press("Bold", "¦**a** and **b**¦").replaceAll("¦", "")).toBe("**a and b**");
});

function press(label, before) {
  const [lead, chosen, rest] = before.split("¦");
  const head = lead.length + (rest === undefined ? 0 : chosen.length);
  const view = {
    state: EditorState.create({ doc: before.replaceAll("¦", ""), selection: { anchor: lead.length, head } }),
    dispatch: (spec) => Object.assign(view, { state: view.state.update(spec).state }),
  };
  marks.find((mark) => mark.label === label).run(view);
  const [text, { from, to }] = [view.state.doc.toString(), view.state.selection.main];
  return `${text.slice(0, from)}¦${from < to ? `${text.slice(from, to)}¦` : ""}${text.slice(to)}`;
}
