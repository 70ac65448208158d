/** Deleting statements, by age or by reader. It goes in small steps, so that other writes get their turn. */

import type { Database } from "../../platform/database/tables.ts";
import type { Started } from "../../platform/feature.ts";
import { repeat } from "../../platform/housekeeping.ts";
import type { Site } from "../../platform/site.ts";
import { lockTallies, recount } from "./tallies.ts";

type Selection = { reader: string } | { before: string };

export function startRetention(site: Site): Started {
  return repeat(site.log, 3600, (stopped) => expireStatements(site, stopped));
}

export async function expireStatements(
  { db, settings }: Pick<Site, "db" | "settings">,
  signal?: AbortSignal,
): Promise<void> {
  const days = settings.CUEBOOK_STATEMENT_DAYS;
  if (days) await forget(db, { before: new Date(Date.now() - days * 86_400_000).toISOString() }, signal);
}

export async function forget(db: Database, selection: Selection, signal?: AbortSignal): Promise<void> {
  while (
    !signal?.aborted &&
    ((await dropRows(db, "statements", selection)) ||
      (await dropRows(db, "answers", selection)) ||
      (await dropMarks(db, selection)))
  );
}

async function dropRows(
  db: Database,
  table: "statements" | "answers",
  selection: Selection,
): Promise<boolean> {
  const [column, relation, value] =
    "reader" in selection
      ? (["reader", "=", selection.reader] as const)
      : ([table === "answers" ? "answered_at" : "stored_at", "<", selection.before] as const);
  const some = db.selectFrom(table).select("id").where(column, relation, value).limit(1000);
  return (await db.deleteFrom(table).where("id", "in", some).executeTakeFirst()).numDeletedRows > 0;
}

async function dropMarks(db: Database, selection: Selection): Promise<boolean> {
  const [column, relation, value] =
    "reader" in selection
      ? (["reader", "=", selection.reader] as const)
      : (["marked_at", "<", selection.before] as const);
  const some = await db
    .selectFrom("marks")
    .select(["article_id", "reader"])
    .where(column, relation, value)
    .limit(500)
    .execute();
  for (const articleId of new Set(some.map(({ article_id }) => article_id))) {
    const readers = some.filter(({ article_id }) => article_id === articleId).map(({ reader }) => reader);
    await db.transaction().execute(async (transaction) => {
      await lockTallies(transaction, articleId);
      const removed = await transaction
        .deleteFrom("marks")
        .where("article_id", "=", articleId)
        .where("reader", "in", readers)
        .where(column, relation, value)
        .returningAll()
        .execute();
      await recount(transaction, articleId, removed, []);
    });
  }
  return some.length > 0;
}
