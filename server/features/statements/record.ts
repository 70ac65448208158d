import type { Statement } from "../../../schemas/statements.ts";
import type { Database } from "../../platform/database/tables.ts";
import type { Site } from "../../platform/site.ts";
import { cleanJson } from "./portable.ts";
import { addMarks, lockTallies } from "./tallies.ts";

export async function recordsArticle(db: Database, articleId: string): Promise<boolean> {
  return !(await db
    .selectFrom("unrecorded")
    .selectAll()
    .where("article_id", "=", articleId)
    .executeTakeFirst());
}

/** Stores, counts and queues one reader's statements in one transaction. IDs seen before change nothing. */
export async function storeStatements(
  { db, settings }: Pick<Site, "db" | "settings">,
  article_id: string,
  reader: string,
  statements: Statement[],
): Promise<void> {
  const distinct = statements.filter(
    ({ id }, index) => statements.findIndex((one) => one.id === id) === index,
  );
  if (distinct.length === 0) return;
  await db.transaction().execute(async (transaction) => {
    await lockTallies(transaction, article_id);
    await addStatements({ db: transaction, settings }, article_id, reader, distinct);
  });
}

/** In a transaction that holds the article's lock. */
export async function addStatements(
  { db: transaction, settings }: Pick<Site, "db" | "settings">,
  article_id: string,
  reader: string,
  statements: Statement[],
): Promise<void> {
  const now = new Date().toISOString();
  const stored = await transaction
    .insertInto("statements")
    .values(
      statements.map((statement, index) => ({
        id: statement.id,
        article_id,
        reader,
        // The digits after the milliseconds keep a batch in its order.
        stored_at: now.replace("Z", `${String(index).padStart(3, "0")}Z`),
        statement: cleanJson(JSON.stringify(statement)),
      })),
    )
    .onConflict((conflict) => conflict.doNothing())
    .returning(["id", "stored_at"])
    .execute();
  if (stored.length === 0) return;
  const fresh = statements.filter(({ id }) => stored.some((row) => row.id === id));
  await addMarks(transaction, article_id, reader, fresh);
  if (!settings.CUEBOOK_LRS_URL) return;
  await transaction
    .insertInto("outbox")
    .values(
      stored.map((row) => ({
        statement_id: row.id,
        queued_at: row.stored_at,
        state: "waiting",
        reason: "",
      })),
    )
    .execute();
}

export async function isRecording(
  { db, settings }: Pick<Site, "db" | "settings">,
  articleId: string,
): Promise<boolean> {
  return settings.CUEBOOK_STATEMENTS && recordsArticle(db, articleId);
}
