import { say } from "../words.ts";
import type { Asked, Standing, Total } from "./question.ts";

export function verdictInWords(
  { tries: most, kind }: Asked,
  { credit, tries, done, parts }: Standing,
): string {
  const wrong = parts.flatMap((right, index) => (right ? [] : [index + 1])).join(", ");
  return [
    credit === 1 ? say("Correct.") : credit > 0 ? say("Partly correct.") : say("Not correct."),
    kind === "gaps" && credit > 0 && wrong && say("Wrong: gap {numbers}.", { numbers: wrong }),
    !done && (most ? say("Tries left: {tries}.", { tries: most - tries }) : say("Try again.")),
  ]
    .filter(Boolean)
    .join(" ");
}

export function scoreInWords(
  { score, max, answered, questions, passed }: Total,
  pass: number | undefined,
  locale: string,
): string {
  const percent = ((pass ?? 0) / 100).toLocaleString(locale, { style: "percent", maximumFractionDigits: 2 });
  return [
    say("Score: {score} of {max}.", { score: score.toLocaleString(locale), max: max.toLocaleString(locale) }),
    answered < questions && say("Answered: {answered} of {questions}.", { answered, questions }),
    passed === false && say("Not passed."),
    passed ? say("Passed.") : pass !== undefined && say("The pass mark is {percent}.", { percent }),
  ]
    .filter(Boolean)
    .join(" ");
}
