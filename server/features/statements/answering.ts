/** Marks a try, counts it and records it, in one transaction. */
import type { Try } from "../../../schemas/answers.ts";
import type { Report, Statement } from "../../../schemas/statements.ts";
import { interactionTypes, patternsOf, responseOf } from "../../../viewer/stage/questions/interaction.ts";
import { faultOf, mark } from "../../../viewer/stage/questions/mark.ts";
import {
  isOpen,
  type Question,
  resultOf,
  type Standing,
  totalOf,
} from "../../../viewer/stage/questions/question.ts";
import { quote } from "../../base/diagnostics.ts";
import { sha256 } from "../../base/hash.ts";
import { Refusal } from "../../base/refusal.ts";
import type { LiveArticle } from "../../core/articles/live.ts";
import { listWidgets } from "../../core/articles/widgets.ts";
import type { OutlineQuestion } from "../../formats/article/widgets/stored-outline.ts";
import type { Database, Tables } from "../../platform/database/tables.ts";
import type { Site } from "../../platform/site.ts";
import type { Reader } from "./reader.ts";
import { addStatements } from "./record.ts";
import { buildStatement, languageKey } from "./statement.ts";
import { lockTallies } from "./tallies.ts";

type Row = Tables["answers"];

interface Answering {
  live: LiveArticle;
  reader: Reader;
  /** Absent where no statements are kept. */
  homePage?: string;
}

/** A try counts only against the key that it was marked with. Practice does not count towards a grade. */
export function keyHashOf({ kind, key, graded, unit }: Question): string {
  return sha256(JSON.stringify([kind, key, graded, unit])).slice(0, 16);
}

export const creditOf = ({ millionths }: Pick<Row, "millionths">): number => millionths / 1e6;

export function readTries(db: Database, article_id: string, reader: string): Promise<Row[]> {
  return db
    .selectFrom("answers")
    .selectAll()
    .where((eb) => eb.and({ article_id, reader }))
    .orderBy("number")
    .execute();
}

export function standingIn(rows: Row[], question: OutlineQuestion, locale = "en"): Standing | undefined {
  const hash = keyHashOf(question);
  const tries = rows.filter(({ widget, key_hash }) => widget === question.id && key_hash === hash);
  const last = tries.at(-1);
  return last && mark(question, question.key, JSON.parse(last.answer), tries.length, locale);
}

export function requireQuestion({ outline }: LiveArticle, widget: string | undefined): OutlineQuestion {
  const question = outline.questions?.find(({ id }) => id === widget);
  if (question) return question;
  throw new Refusal(
    422,
    "unknown-widget",
    `The published article has no question ${quote(widget)}. Reload the page.`,
  );
}

const mostPractice = 500;
const faults = {
  empty: "Give an answer first.",
  "not-a-number": "Type a number, such as 12.5 or 12,5.",
  unfit: "This answer does not fit the question, which may have been changed. Reload the page.",
};

/** An ID that was seen before changes nothing. A practice question's tries are limited only by the page. */
export async function recordTry(
  { db, settings }: Pick<Site, "db" | "settings">,
  answering: Answering,
  given: Try & Pick<Report, "age">,
): Promise<Standing> {
  const { live, reader, homePage } = answering;
  const { article, outline, frontMatter } = live;
  const { lang = "en" } = frontMatter;
  const question = requireQuestion(live, given.widget);
  const answer = given.answer.map((text) => text.replaceAll("\0", "\ufffd").toWellFormed());
  const fault = faultOf(question, answer, lang);
  if (fault) throw new Refusal(422, "bad-answer", faults[fault]);
  const id = given.id?.toLowerCase() ?? crypto.randomUUID();
  const total = (rows: Row[]) =>
    totalOf(
      (outline.questions ?? []).map((one) => {
        const standing = standingIn(rows, one, lang);
        return { points: one.points, credit: standing?.credit, open: isOpen(one, standing) };
      }),
      outline.pass,
    );

  return db.transaction().execute(async (transaction) => {
    await lockTallies(transaction, article.id);
    const rows = await readTries(transaction, article.id, reader.id);
    const before = standingIn(rows, question, lang);
    if (before && rows.some((row) => row.id === id && row.widget === question.id)) return before;
    if (question.graded && before?.done)
      throw new Refusal(
        409,
        "no-tries-left",
        "You have finished this question, and your last answer stands.",
      );

    if (before && before.tries >= mostPractice)
      throw new Refusal(409, "no-tries-left", `Only ${mostPractice} tries at one question are recorded.`);

    const standing = mark(question, question.key, answer, (before?.tries ?? 0) + 1, lang);
    const row: Row = {
      id,
      article_id: article.id,
      reader: reader.id,
      widget: question.id,
      number: (rows.findLast(({ widget }) => widget === question.id)?.number ?? 0) + 1,
      revision: article.live_revision ?? 0,
      key_hash: keyHashOf(question),
      answer: JSON.stringify(answer),
      millionths: Math.round(standing.credit * 1e6),
      answered_at: new Date(Date.now() - (given.age ?? 0)).toISOString(),
    };
    const stored = await transaction
      .insertInto("answers")
      .values(row)
      .onConflict((conflict) => conflict.column("id").doNothing())
      .returning("id")
      .executeTakeFirst();
    // Or a try that is not counted would be marked all the same.
    if (!stored)
      throw new Refusal(409, "id-taken", "Another answer has this ID. Reload the page, and answer again.");
    if (homePage === undefined) return standing;

    const state = (report: Report): Statement =>
      buildStatement(live, listWidgets(live), reader, { ...report, age: given.age }, homePage);
    const answered = state({
      id,
      widget: question.id,
      verb: "answered",
      result: resultFor(question, standing, lang),
    });
    answered.object.definition = {
      ...(answered.object.definition as object),
      ...describeInteraction(question, lang),
    };
    const { passed, score: raw, max, percent } = total([...rows, row]);
    const verdict =
      passed === null || passed === total(rows).passed
        ? []
        : [
            state({
              verb: passed ? "passed" : "failed",
              result: {
                success: passed,
                score: { scaled: Math.round(percent * 100) / 1e4, raw, min: 0, max },
              },
            }),
          ];
    await addStatements({ db: transaction, settings }, article.id, [
      { reader: reader.id, statements: [answered, ...verdict] },
    ]);
    return standing;
  });
}

function resultFor(question: Question, standing: Standing, lang: string): Report["result"] {
  const { correct, score, done } = resultOf(question, standing);
  const max = question.points;
  return {
    response: responseOf(question, question.key, standing.answer, lang).join("[,]"),
    success: correct,
    completion: done,
    score: { scaled: standing.credit, ...(max > 0 && { raw: Math.min(score, max), min: 0, max }) },
  };
}

/** A reader can export their statements, so those of a graded question do not say what is right. */
function describeInteraction(question: Question, lang: string): object {
  const { kind, options, labels, prompt, graded, key } = question;
  const inLanguage = (text = "") => ({ [languageKey(lang)]: text });
  return {
    type: "http://adlnet.gov/expapi/activities/cmi.interaction",
    description: inLanguage(prompt),
    interactionType: interactionTypes[kind],
    ...(options.length > 0 && {
      choices: options.map((id) => ({ id, description: inLanguage(labels[id]) })),
    }),
    ...(!graded && kind !== "task" && { correctResponsesPattern: patternsOf(question, key) }),
  };
}
