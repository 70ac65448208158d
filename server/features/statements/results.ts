/** Who answered what: a table of people, and a summary of each question. */
import { setImmediate } from "node:timers/promises";
import type { Results } from "../../../schemas/answers.ts";
import { responseOf } from "../../../viewer/stage/questions/interaction.ts";
import { faultOf, mark } from "../../../viewer/stage/questions/mark.ts";
import { type Answer, isOpen, resultOf, totalOf } from "../../../viewer/stage/questions/question.ts";
import { foldText } from "../../../viewer/stage/questions/typed.ts";
import { operator } from "../../core/accounts/actor.ts";
import { type ArticleRow, readOutline } from "../../core/articles/queries.ts";
import type { Outline, OutlineQuestion } from "../../formats/article/widgets/stored-outline.ts";
import { inBatches } from "../../platform/database/batches.ts";
import type { Database, Tables } from "../../platform/database/tables.ts";
import { creditOf, keyHashOf } from "./answering.ts";

type Row = Tables["answers"];
type Cell = Results["people"][number]["answers"][number];
type Summary = Results["questions"][number];

/** One person's tries at one question, in turn. */
async function* triesIn(db: Database, articleId: string): AsyncGenerator<Row[]> {
  const held: Row[] = [];
  for (; ; await setImmediate()) {
    const { reader = "", widget = "", number = 0 } = held.at(-1) ?? {};
    const rows = await db
      .selectFrom("answers")
      .selectAll()
      .where("article_id", "=", articleId)
      .where((eb) => eb(eb.refTuple("reader", "widget", "number"), ">", eb.tuple(reader, widget, number)))
      .orderBy("reader")
      .orderBy("widget")
      .orderBy("number")
      .limit(1000)
      .execute();
    for (const row of rows) {
      if (held[0] && (held[0].reader !== row.reader || held[0].widget !== row.widget)) yield held.splice(0);
      held.push(row);
    }
    if (rows.length < 1000) break;
  }
  if (held.length > 0) yield held;
}

function inWords(question: OutlineQuestion, answer: Answer, lang = "en"): string {
  const { kind, labels, options, key, unit } = question;
  if (kind === "order") return answer.map((id) => labels[id]).join(" → ");
  const parts =
    options.length > 0
      ? options.filter((id) => answer.includes(id)).map((id) => labels[id])
      : responseOf(question, key, answer, lang);
  return parts.map((part) => part || "___").join("; ") + (kind === "number" && unit ? ` ${unit}` : "");
}

const blankSummary = {
  removed: false,
  answered: 0,
  right: 0,
  rightAtOnce: 0,
  keyChanged: 0,
  choices: [],
  mistakes: [],
};

/** Sums a question up, one person at a time. */
function createTally(question: OutlineQuestion, removed: boolean) {
  const { id, prompt, graded, points, kind, options, labels, key } = question;
  const hash = keyHashOf(question);
  const summary: Summary = {
    ...blankSummary,
    id,
    prompt,
    points,
    removed,
    source: graded ? "graded" : "practice",
  };
  const chosen = new Map<string, number>();
  const mistakes = new Map<string, Summary["mistakes"][number]>();
  return {
    add(all: Row[], last: Row, textOf: (row: Row) => string): Cell {
      const tries = all.filter(({ key_hash }) => key_hash === last.key_hash);
      const { correct, score } = resultOf(question, {
        credit: creditOf(last),
        tries: tries.length,
        done: false,
      });
      const keyChanged = last.key_hash !== hash;
      summary.answered++;
      summary.right += Number(correct);
      summary.rightAtOnce += Number(creditOf(tries[0] ?? last) === 1);
      summary.keyChanged += Number(keyChanged);
      for (const option of JSON.parse(last.answer)) chosen.set(option, (chosen.get(option) ?? 0) + 1);
      // What was wrong under an earlier key may be right now.
      const wrong = all.filter((row) => creditOf(row) < 1 && row.key_hash === hash).map(textOf);
      for (const [folded, text] of new Map(
        wrong.map((one) => [foldText(one, key.blanks?.[0]?.matchCase), one]),
      ))
        mistakes.set(folded, { text, people: (mistakes.get(folded)?.people ?? 0) + 1 });
      return {
        question: id,
        source: summary.source,
        response: textOf(last),
        correct,
        score,
        tries: tries.length,
        keyChanged,
        at: last.answered_at,
      };
    },
    sum: (): Summary => ({
      ...summary,
      choices: (kind === "order" ? [] : options).map((option) => ({
        text: labels[option] ?? "",
        right: Boolean(key.right?.includes(option)),
        people: chosen.get(option) ?? 0,
      })),
      mistakes: [...mistakes.values()]
        .sort((a, b) => b.people - a.people || a.text.localeCompare(b.text))
        .slice(0, 5),
    }),
  };
}

/** The latest score and success that each reader's packs reported. */
async function readPackScores(
  db: Database,
  articleId: string,
  { visuals }: Outline,
): Promise<Map<string, Cell[]>> {
  const marks = await db
    .selectFrom("marks")
    .selectAll()
    .where("article_id", "=", articleId)
    .where("measure", "in", ["score", "success"])
    .execute();
  const byReader = new Map<string, Cell[]>();
  for (const { reader, subject, measure, value, marked_at: at } of marks) {
    if (!visuals.some(({ id }) => id === subject.split("-")[0])) continue;
    const cells = byReader.get(reader) ?? [];
    const known = cells.find(({ question }) => question === subject);
    const cell = known ?? {
      question: subject,
      source: "pack",
      response: "",
      correct: null,
      score: null,
      tries: null,
      keyChanged: false,
      at,
    };
    Object.assign(cell, measure === "score" ? { score: value } : { correct: value === 1 });
    byReader.set(reader, known ? cells : [...cells, cell]);
  }
  return byReader;
}

async function findAccounts(
  db: Database,
  readers: string[],
): Promise<Map<string, { name: string; email: string | null }>> {
  const accounts = new Map([[operator.id, { name: operator.name, email: null as string | null }]]);
  for (const batch of inBatches(readers.filter((id) => !id.startsWith("anonymous-"))))
    for (const { id, ...account } of await db
      .selectFrom("users")
      .select(["id", "name", "email"])
      .where("id", "in", batch)
      .execute())
      accounts.set(id, account);
  return accounts;
}

type Credit = { credit: number; open: boolean };

/** Practice earns nothing in a question that has since become graded, nor does an answer to one that was replaced. */
function isOutdated(
  asked: OutlineQuestion | undefined,
  now: OutlineQuestion,
  last: Row,
  lang = "en",
): boolean {
  if (now.graded && !asked?.graded) return true;
  if (asked?.prompt === now.prompt || last.key_hash === keyHashOf(now)) return false;
  const answer = JSON.parse(last.answer);
  return (
    Boolean(faultOf(now, answer, lang)) || mark(now, now.key, answer, 1, lang).credit + 1e-6 < creditOf(last)
  );
}

/** With `members`, only they are counted, and each is listed. */
export async function readResults(
  db: Database,
  article: ArticleRow,
  members?: Set<string>,
): Promise<Results> {
  const outline = await readOutline(db, article, article.live_revision ?? article.latest_revision);
  const { questions = [], pass } = outline;
  const outlines = new Map<number, Outline>();
  const tallies = new Map(questions.map((question) => [question.id, createTally(question, false)]));
  const people = new Map(
    [...(members ?? [])].map((id) => [id, { answers: [] as Cell[], credits: new Map<string, Credit>() }]),
  );
  const personOf = (id: string) =>
    people.get(id) ?? (members ? undefined : people.set(id, { answers: [], credits: new Map() }).get(id));

  for await (const tries of triesIn(db, article.id)) {
    const last = tries.at(-1);
    const person = last && personOf(last.reader);
    if (!last || !person) continue;
    for (const { revision } of tries)
      if (!outlines.has(revision)) outlines.set(revision, await readOutline(db, article, revision));
    // An answer is put in the words that its reader saw.
    const askedIn = ({ revision, widget }: Row) =>
      outlines.get(revision)?.questions?.find(({ id }) => id === widget);
    const textOf = (row: Row): string => {
      const asked = askedIn(row);
      return asked ? inWords(asked, JSON.parse(row.answer), outlines.get(row.revision)?.lang) : row.answer;
    };
    const asked = askedIn(last);
    if (asked && !tallies.has(last.widget)) tallies.set(last.widget, createTally(asked, true));
    const cell = tallies.get(last.widget)?.add(tries, last, textOf);
    if (cell) person.answers.push(cell);
    const now = questions.find(({ id }) => id === last.widget);
    if (!cell || !now) continue;
    if (isOutdated(asked, now, last, outline.lang)) cell.score = 0;
    else {
      const standing = { credit: creditOf(last), tries: cell.tries ?? 0 };
      person.credits.set(now.id, { credit: standing.credit, open: isOpen(now, standing) });
    }
  }

  const packs = new Map<string, Summary>();
  for (const [reader, cells] of await readPackScores(db, article.id, outline)) {
    const person = personOf(reader);
    for (const cell of person ? cells : []) {
      const prompt = outline.visuals.find(({ id }) => id === cell.question.split("-")[0])?.pack ?? "";
      const summary = packs.get(cell.question) ?? {
        ...blankSummary,
        id: cell.question,
        prompt,
        source: "pack",
        points: 0,
      };
      packs.set(cell.question, {
        ...summary,
        answered: summary.answered + 1,
        right: summary.right + Number(cell.correct),
      });
      person?.answers.push(cell);
    }
  }

  const accounts = await findAccounts(db, [...people.keys()]);
  const { compare } = new Intl.Collator();
  return {
    max: totalOf(questions).max,
    pass: pass ?? null,
    questions: [...[...tallies.values()].map((tally) => tally.sum()), ...packs.values()],
    people: [...people]
      .map(([id, { answers, credits }]) => {
        const { score, percent, passed } = totalOf(
          questions.map(({ id, points }) => ({ points, ...credits.get(id) })),
          pass,
        );
        const name = id.startsWith("anonymous-") ? `Anonymous ${id.slice(10, 16)}` : "A former reader";
        return { id, name, email: null, ...accounts.get(id), score, percent, passed, answers };
      })
      .sort((a, b) => Number(!a.email) - Number(!b.email) || compare(a.name, b.name)),
  };
}
