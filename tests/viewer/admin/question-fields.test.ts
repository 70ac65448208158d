import { Text } from "@codemirror/state";
import { expect, test } from "vitest";
import { questionSchema } from "../../../schemas/components/questions.ts";
import { readAttributes } from "../../../viewer/admin/editor/attributes.ts";
import { partsOf } from "../../../viewer/admin/editor/parts.ts";
import { idleAttributes } from "../../../viewer/admin/editor/question-fields.ts";

const common = ["prompt", "hint", "explanation", "tries", "points", "graded", "widget"];

test.each([
  ["<Question><Option correct>A</Option></Question>", "multiple order shuffle"],
  ["<Question order><Option>A</Option></Question>", "order"],
  ["<Question answer={7} /><Question><Option>A</Option></Question>", "answer tolerance unit"],
  ['<Question answer="Io" />', "answer matchCase"],
  ['<Question answer="Io" tolerance={1} />', "answer tolerance matchCase"],
  ['<Question>The <Gap answer="Moon" />.</Question>', ""],
  ["<Question when={n > 1}></Question>", "when"],
  ["<Question />", "answer when"],
])("the panel of %s adds the fields %j", (source, fields) => {
  const doc = Text.of([source]);
  const [part] = partsOf(doc);
  const left = [...common, ...idleAttributes(doc, part, readAttributes(doc, part))];
  expect(
    Object.keys(questionSchema.shape)
      .filter((name) => !left.includes(name))
      .join(" "),
  ).toBe(fields);
});
