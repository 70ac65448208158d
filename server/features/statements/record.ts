import { inBatches } from "../../platform/database/batches.ts";
import { inGroups } from "../../platform/database/groups.ts";
import type { Database } from "../../platform/database/tables.ts";
import type { Site } from "../../platform/site.ts";
import { cleanJson } from "./portable.ts";
import { addMarks, type Batch, lockTallies } from "./tallies.ts";

export async function recordsArticle(db: Database, articleId: string): Promise<boolean> {
  return !(await db
    .selectFrom("unrecorded")
    .selectAll()
    .where("article_id", "=", articleId)
    .executeTakeFirst());
}

/** Returns a function that stores, counts and queues a batch. An article's batches that arrive together share a transaction. */
export function createRecorder({
  db,
  settings,
}: Pick<Site, "db" | "settings">): (batch: Batch, articleId: string) => Promise<void> {
  return inGroups((batches: Batch[], articleId) =>
    db.transaction().execute(async (transaction) => {
      await lockTallies(transaction, articleId);
      await addStatements({ db: transaction, settings }, articleId, batches);
    }),
  );
}

/** In a transaction that holds the article's lock. IDs seen before change nothing. */
export async function addStatements(
  { db: transaction, settings }: Pick<Site, "db" | "settings">,
  article_id: string,
  batches: Batch[],
): Promise<void> {
  const now = new Date().toISOString();
  const rows = batches.flatMap(({ reader, statements }) =>
    statements.map((statement, index) => ({
      id: statement.id,
      article_id,
      reader,
      // The digits after the milliseconds keep a batch in its order.
      stored_at: now.replace("Z", `${String(index).padStart(3, "0")}Z`),
      statement: cleanJson(JSON.stringify(statement)),
    })),
  );
  const added = new Set<string>();
  for (const part of inBatches(rows)) {
    const stored = await transaction
      .insertInto("statements")
      .values(part)
      .onConflict((conflict) => conflict.doNothing())
      .returning(["id", "stored_at"])
      .execute();
    for (const { id } of stored) added.add(id);
    if (stored.length === 0 || !settings.CUEBOOK_LRS_URL) continue;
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
  if (added.size === 0) return;
  // Of two with one ID, the first is the one that was stored.
  const fresh = batches.map(({ reader, statements }) => ({
    reader,
    statements: statements.filter(({ id }) => added.delete(id)),
  }));
  await addMarks(transaction, article_id, fresh);
}

export async function isRecording(
  { db, settings }: Pick<Site, "db" | "settings">,
  articleId: string,
): Promise<boolean> {
  return settings.CUEBOOK_STATEMENTS && recordsArticle(db, articleId);
}
