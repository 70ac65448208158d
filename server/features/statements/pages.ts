/** Reads statements a page at a time, so that no export is held in memory. */
import { setImmediate } from "node:timers/promises";
import type { Database, Tables } from "../../platform/database/tables.ts";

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

/** A JSON object that holds `rest`, and then the pages as `statements`. */
export async function* asJson(
  pages: AsyncIterable<Row[]> | Row[][],
  rest: object = {},
): AsyncGenerator<string> {
  yield JSON.stringify({ ...rest, statements: [] }).slice(0, -2);
  let separator = "\n";
  for await (const rows of pages) {
    yield separator + rows.map(({ statement }) => statement).join(",\n");
    separator = ",\n";
  }
  yield "\n]}\n";
}

/** It reads on only as fast as the client does. */
export function toBody(parts: AsyncGenerator<string>): ReadableStream<Uint8Array> {
  return new ReadableStream({
    async pull(controller) {
      const { done, value } = await parts.next();
      if (done) controller.close();
      else controller.enqueue(Buffer.from(value));
    },
    cancel: async () => void (await parts.return(undefined)),
  });
}
