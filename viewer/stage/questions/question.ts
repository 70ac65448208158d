/** What the compiler, the page, the server and a SCORM package agree on about a question. */
import type { Expression } from "../state/expression.ts";

export type Kind = "one" | "many" | "number" | "text" | "gaps" | "order" | "task";

/** What anyone may know. */
export interface Asked {
  kind: Kind;
  /** The options' IDs. Each comes from its option's words, so it tells nothing and outlasts a change of order. */
  options: string[];
  /** How many fields there are to type in. */
  fields: number;
  /** The values that a task looks at, such as `ww_0.altitude`. */
  reads: string[];
  unit?: string;
  points: number;
  tries?: number;
  graded: boolean;
}

export interface Blank {
  answers: (string | number)[];
  tolerance?: number;
  matchCase?: boolean;
}

export interface Key {
  /** The correct options, or all of them in their order. */
  right?: string[];
  blanks?: Blank[];
  when?: Expression;
}

export interface Question extends Asked {
  key: Key;
  /** As plain text, like the options' `labels`, which are by ID. */
  prompt: string;
  labels: Record<string, string>;
}

/** The IDs of the options chosen or ordered, the text of each field, or the JSON of each value that a task reads. */
export type Answer = string[];

/** Where a reader stands with a question after their last try. */
export interface Standing {
  answer: Answer;
  tries: number;
  /** The share of its points, from 0 to 1. */
  credit: number;
  /** Whether each chosen option, or each field, is right. */
  parts: boolean[];
  done: boolean;
}

export interface Total {
  score: number;
  max: number;
  percent: number;
  answered: number;
  questions: number;
  /** Null without a pass mark, until every question has an answer, and while a counted try may still mend a failure. */
  passed: boolean | null;
}

const rounded = (points: number): number => Math.round(points * 100) / 100;

/** What an article's expressions find under a question's ID. */
export function resultOf(
  { points }: Pick<Asked, "points">,
  standing?: Pick<Standing, "credit" | "tries" | "done">,
) {
  const { credit = 0, tries = 0, done = false } = standing ?? {};
  return { answered: tries > 0, correct: credit === 1, score: rounded(credit * points), tries, done };
}

/** Whether its tries are counted, and the reader has one left to use. */
export function isOpen(
  { tries }: Pick<Asked, "tries">,
  standing?: Pick<Standing, "credit" | "tries">,
): boolean {
  return standing !== undefined && standing.credit < 1 && standing.tries < (tries ?? 0);
}

/** A question that has no answer has no `credit`. */
export function totalOf(
  questions: { points: number; credit?: number; open?: boolean }[],
  pass?: number,
): Total {
  const max = questions.reduce((sum, { points }) => sum + points, 0);
  const score = questions.reduce((sum, { points, credit = 0 }) => sum + points * credit, 0);
  const percent = max > 0 ? rounded((100 * score) / max) : 0;
  const answered = questions.filter(({ credit }) => credit !== undefined).length;
  const verdict = pass === undefined || max === 0 || answered < questions.length ? null : percent >= pass;
  // A learning platform may close an attempt that has failed.
  const passed = verdict === false && questions.some(({ open }) => open) ? null : verdict;
  return { score: rounded(score), max: rounded(max), percent, answered, questions: questions.length, passed };
}

/** The names of the feedback that a reader has earned: that of their options, and at the end the answer and why. */
export function notesFor({ kind }: Asked, { answer, done, credit }: Standing): string[] {
  const chosen = kind === "one" || kind === "many" ? answer : [];
  return [
    ...chosen,
    ...(done && credit < 1 && kind !== "task" ? ["solution"] : []),
    ...(done ? ["explanation"] : []),
  ];
}
