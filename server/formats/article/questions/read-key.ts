/** Tells a question's kind and key from what its author gave it. */
import type { QuestionAttributes } from "../../../../schemas/components/questions.ts";
import type { Blank, Key, Kind } from "../../../../viewer/stage/questions/question.ts";
import { readNumbers } from "../../../../viewer/stage/questions/typed.ts";
import type { Expression } from "../../../../viewer/stage/state/expression.ts";

export type Typed = Pick<QuestionAttributes, "answer" | "tolerance" | "matchCase">;

/** A quoted number counts, as the article's language reads it, unless it has leading zeros, as a code does. */
function toBlank({ answer = [], tolerance, matchCase }: Typed, locale: string): Blank {
  const answers = [answer]
    .flat()
    .map((one) =>
      typeof one === "string" && /^-?(?!0\d|\d{16})\d(?:[\d.,]*\d)?$/.test(one)
        ? (readNumbers(one, locale).at(-1) ?? one)
        : one,
    );
  return { answers, tolerance, matchCase };
}

const isNumeric = ({ answers }: Blank): boolean => answers.every((one) => typeof one === "number");

/** A text says why there is no key, and what to do. */
export function readKey(
  props: QuestionAttributes & { bound?: Record<string, Expression> },
  options: { id: string; correct?: boolean }[],
  gaps: Typed[],
  locale: string,
): { kind: Kind; key: Key } | string {
  const when = props.bound?.when;
  const ways = Object.entries({
    options: options.length > 0,
    gaps: gaps.length > 0,
    answer: props.answer !== undefined,
    when,
  })
    .filter(([, given]) => given)
    .map(([way]) => way);
  if (ways.length > 1) return `It has both ${ways[0]} and ${ways[1]}. Keep one of them.`;
  if (when) return { kind: "task", key: { when } };
  if (ways.length === 0)
    return 'Give it <Option>s, <Gap>s, answer="…", or when={…} with a condition on state or a visual.';

  if (options.length === 0) {
    const blanks = (gaps.length > 0 ? gaps : [props]).map((one) => toBlank(one, locale));
    if (blanks.length > 50) return "It has over 50 gaps. Split it.";
    if (blanks.some(({ answers }) => answers.length === 0)) return 'Give each <Gap> its answer="…".';
    if (blanks.some(({ answers }) => answers.some((one) => String(one).length > 250)))
      return "A typed answer can have 250 characters. Shorten it, or use options.";
    if (blanks.some((blank) => blank.tolerance && !isNumeric(blank)))
      return "A tolerance needs an answer that is a plain number, such as answer={1500}.";
    return { kind: gaps.length > 0 ? "gaps" : blanks.every(isNumeric) ? "number" : "text", key: { blanks } };
  }

  const ids = options.map(({ id }) => id);
  if (ids.length < 2 || ids.length > 36) return "Give it from 2 to 36 options.";
  if (new Set(ids).size < ids.length) return "Two of its options are the same. Change one.";
  if (props.order) return { kind: "order", key: { right: ids } };
  const right = options.flatMap(({ id, correct }) => (correct ? [id] : [])).sort();
  if (right.length === 0)
    return "Mark an option as <Option correct>, or add order to have them put in order.";
  return { kind: right.length > 1 || props.multiple ? "many" : "one", key: { right } };
}
