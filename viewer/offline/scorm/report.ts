/** Says how a learner is doing in the elements of SCORM's two data models. */
import { interactionTypes, patternsOf, responseOf } from "../../stage/questions/interaction.ts";
import type { Question, Standing, Total } from "../../stage/questions/question.ts";
import type { Platform } from "./platform.ts";

export interface Progress {
  total: Total;
  complete: boolean;
  seconds: number;
  place: string;
}

const twoDigits = (number: number): string => String(Math.floor(number)).padStart(2, "0");

export function reportProgress(
  { version, set }: Platform,
  { total, complete, seconds, place }: Progress,
): void {
  const { percent, passed, answered, max } = total;
  const scored = answered > 0 && max > 0;
  const score = (prefix: string) =>
    scored && { [`${prefix}.min`]: 0, [`${prefix}.max`]: 100, [`${prefix}.raw`]: percent };
  const verdict = passed === null ? undefined : passed ? "passed" : "failed";
  const completion = complete ? "completed" : "incomplete";
  set(
    version === "1.2"
      ? {
          ...score("cmi.core.score"),
          "cmi.core.lesson_status": verdict ?? completion,
          "cmi.core.lesson_location": place,
          "cmi.core.session_time": [seconds / 3600, (seconds / 60) % 60, seconds % 60]
            .map(twoDigits)
            .join(":"),
          "cmi.core.exit": "suspend",
        }
      : {
          ...score("cmi.score"),
          "cmi.score.scaled": scored ? (percent / 100).toFixed(4) : undefined,
          "cmi.completion_status": completion,
          "cmi.success_status": verdict,
          "cmi.location": place,
          "cmi.session_time": `PT${Math.floor(seconds)}S`,
          "cmi.exit": "suspend",
        },
  );
}

interface Interaction {
  id: string;
  type: string;
  description: string;
  response?: string;
  pattern?: string;
  weight?: number;
  right?: boolean;
}

/** Each try is an interaction of its own. */
export function addInteraction(
  { version, get, set }: Platform,
  { id, type, description, response, pattern, weight, right }: Interaction,
): void {
  const old = version === "1.2";
  const now = new Date();
  const elements = {
    id,
    type: old && type === "other" ? "performance" : type,
    "correct_responses.0.pattern": pattern?.slice(0, old ? 255 : 4000),
    [old ? "student_response" : "learner_response"]: response?.slice(0, old ? 255 : 4000),
    result: right === undefined ? "neutral" : right ? "correct" : old ? "wrong" : "incorrect",
    weighting: weight,
    ...(old
      ? { time: now.toTimeString().slice(0, 8) }
      : { timestamp: `${now.toISOString().slice(0, 21)}Z`, description: description.slice(0, 250) }),
  };
  const index = Number(get("cmi.interactions._count")) || 0;
  set(
    Object.fromEntries(
      Object.entries(elements).map(([name, value]) => [`cmi.interactions.${index}.${name}`, value]),
    ),
  );
}

export function describeTry(
  { version }: Platform,
  question: Question & { id: string },
  { answer, credit }: Standing,
): Interaction {
  const { id, kind, key, options, prompt, points, fields } = question;
  // SCORM 1.2 names a choice with one character, and 2004 holds ten gaps.
  const letters = (ids: string[]): string =>
    ids.map((one) => "abcdefghijklmnopqrstuvwxyz0123456789"[options.indexOf(one)]).join(",");
  const parts = responseOf(question, key, answer, document.documentElement.lang || "en");
  const said =
    version === "2004"
      ? { response: parts.join("[,]"), pattern: patternsOf(question, key)[0] }
      : key.right
        ? { response: letters(answer), pattern: letters(key.right) }
        : {
            response: parts.join("; "),
            pattern:
              key.blanks &&
              responseOf(
                question,
                key,
                key.blanks.map(({ answers }) => String(answers[0])),
                "en",
              ).join("; "),
          };
  return {
    id,
    type: fields > 10 ? "other" : interactionTypes[kind],
    description: prompt,
    weight: points,
    right: credit === 1,
    ...said,
  };
}
