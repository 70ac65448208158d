/** Reads statements a page at a time, so that no export is held in memory. */
import { setImmediate } from "node:timers/promises";
import type { Database, Tables } from "../../platform/database/tables.ts";
import { creditOf } from "./answering.ts";

type Row = Tables["statements"];

export const cursorOf = (row: Row): string => `${row.stored_at}_${row.id}`;

export function readPage(db: Database, articleId: string, after: string, limit: number): Promise<Row[]> {
  const [time = "", id = ""] = after.split("_");
  return db
    .selectFrom("statements")
    .selectAll()
    .where("article_id", "=", articleId)
    .where((eb) => eb(eb.refTuple("stored_at", "id"), ">", eb.tuple(time, id)))
    .orderBy("stored_at")
    .orderBy("id")
    .limit(limit)
    .execute();
}

export async function* pagesOfArticle(db: Database, articleId: string, after = ""): AsyncGenerator<Row[]> {
  for (let cursor = after; ; await setImmediate()) {
    const rows = await readPage(db, articleId, cursor, 500);
    const last = rows.at(-1);
    if (!last) return;
    yield rows;
    cursor = cursorOf(last);
  }
}

export async function* pagesOfReaders(db: Database, readers: string[]): AsyncGenerator<Row[]> {
  for (const reader of readers) {
    for (let cursor = ""; ; await setImmediate()) {
      const rows = await db
        .selectFrom("statements")
        .selectAll()
        .where("reader", "=", reader)
        .where("id", ">", cursor)
        .orderBy("id")
        .limit(500)
        .execute();
      const last = rows.at(-1);
      if (!last) break;
      yield rows;
      cursor = last.id;
    }
  }
}

export async function* textsOf(pages: AsyncIterable<Row[]> | Row[][]): AsyncGenerator<string[]> {
  for await (const rows of pages) yield rows.map(({ statement }) => statement);
}

/** A reader's tries, which are kept for a graded question even where statements are not. */
export async function* answersOf(db: Database, readers: string[]): AsyncGenerator<string[]> {
  for (let cursor = ""; readers.length > 0; await setImmediate()) {
    const rows = await db
      .selectFrom("answers")
      .innerJoin("articles", "articles.id", "article_id")
      .select(["answers.id", "slug as article", "widget", "answer", "millionths", "answered_at as at"])
      .where("reader", "in", readers)
      .where("answers.id", ">", cursor)
      .orderBy("answers.id")
      .limit(500)
      .execute();
    const last = rows.at(-1);
    if (!last) return;
    yield rows.map(({ answer, millionths, ...row }) =>
      JSON.stringify({ ...row, answer: JSON.parse(answer), credit: creditOf({ millionths }) }),
    );
    cursor = last.id;
  }
}
