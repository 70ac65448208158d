/** A question in the terms of SCORM 2004's interactions, which xAPI took over (xAPI 1.0.3, Data 2.4.4.1). */
import type { Answer, Asked, Key, Kind } from "./question.ts";
import { isNear, readNumbers } from "./typed.ts";

export const interactionTypes: Record<Kind, string> = {
  one: "choice",
  many: "choice",
  number: "numeric",
  text: "fill-in",
  gaps: "fill-in",
  order: "sequencing",
  task: "other",
};

/** These formats have no exponents. */
const inDigits = (number: number): string =>
  number.toLocaleString("en", { useGrouping: false, maximumSignificantDigits: 15 });

export function responseOf(
  { kind, unit, reads }: Asked,
  { blanks: [blank] = [] }: Key,
  answer: Answer,
  locale: string,
): string[] {
  if (kind === "task") return reads.map((path, index) => `${path} = ${answer[index]}`);
  if (kind !== "number" || !blank) return answer.map((text) => text.trim());
  const readings = readNumbers(answer[0] ?? "", locale, unit);
  return [inDigits(readings.find((number) => isNear(blank, number)) ?? readings.at(-1) ?? 0)];
}

/** Each right response. A task has none to give, and gaps give only the first. */
export function patternsOf({ kind }: Asked, { right, blanks = [] }: Key): string[] {
  if (right) return [right.join("[,]")];
  if (kind === "gaps") return [blanks.map(({ answers }) => answers[0]).join("[,]")];
  return blanks.flatMap(({ answers, tolerance = 0, matchCase }) =>
    answers.map((answer) =>
      kind === "number"
        ? [-tolerance, tolerance].map((by) => inDigits(Number(answer) + by)).join("[:]")
        : `${matchCase ? "{case_matters=true}" : ""}${answer}`,
    ),
  );
}
