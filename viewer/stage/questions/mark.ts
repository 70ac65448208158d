/** Marks an answer. The page and the server both use it, so they cannot disagree. */
import { member } from "../state/expression.ts";
import { attempt, withValue } from "../state/model.ts";
import type { Answer, Asked, Key, Standing } from "./question.ts";
import { fillsBlank, readNumbers } from "./typed.ts";

export const longestField = 250;

function readValue(json: string): unknown {
  try {
    return JSON.parse(json);
  } catch {
    return undefined;
  }
}

/** Why an answer cannot be marked, and so costs no try. `unfit` is an answer to some other question. */
export function faultOf(
  { kind, options, fields, reads, unit }: Asked,
  answer: Answer,
  locale: string,
): "empty" | "not-a-number" | "unfit" | undefined {
  if (kind === "task") {
    if (answer.length !== reads.length || answer.join("[,]").length > 4000) return "unfit";
    const values = answer.map(readValue);
    return values.includes(undefined)
      ? "unfit"
      : values.every((value) => value === null)
        ? "empty"
        : undefined;
  }
  if (fields > 0) {
    if (answer.length !== fields || answer.some(({ length }) => length > longestField)) return "unfit";
    if (answer.every((text) => text.trim() === "")) return "empty";
    return kind === "number" && readNumbers(answer[0] ?? "", locale, unit).length === 0
      ? "not-a-number"
      : undefined;
  }
  if (answer.length === 0) return "empty";
  const wanted = kind === "one" ? 1 : kind === "order" ? options.length : answer.length;
  return answer.length === wanted && options.filter((id) => answer.includes(id)).length === wanted
    ? undefined
    : "unfit";
}

function judge(
  { kind, options, reads, unit }: Asked,
  { right = [], blanks, when }: Key,
  answer: Answer,
  locale: string,
): Pick<Standing, "credit" | "parts"> {
  if (when) {
    const values = reads.reduce<unknown>(
      (all, path, index) => withValue(all, path.split("."), readValue(answer[index] ?? "")),
      {},
    );
    return { credit: attempt(when, (name) => member(values, name), locale) ? 1 : 0, parts: [] };
  }
  if (kind === "order") return { credit: String(answer) === String(right) ? 1 : 0, parts: [] };
  const parts = blanks
    ? blanks.map((blank, index) => fillsBlank(blank, answer[index] ?? "", locale, unit))
    : answer.map((id) => right.includes(id));
  const hits = parts.filter(Boolean).length;
  // So that ticking everything scores nothing.
  const penalty = (parts.length - hits) / Math.max(1, options.length - right.length);
  const credit = blanks ? hits / blanks.length : Math.max(0, hits / right.length - penalty);
  return { credit, parts };
}

/** `tries` counts this one. */
export function mark(asked: Asked, key: Key, answer: Answer, tries: number, locale: string): Standing {
  const marked = judge(asked, key, answer, locale);
  return { ...marked, answer, tries, done: marked.credit === 1 || tries >= (asked.tries ?? Infinity) };
}
