import { type Kysely, PostgresAdapter, sql } from "kysely";

export async function up(db: Kysely<unknown>): Promise<void> {
  // Terms that start alike are neighbours only in the order of their bytes, which is SQLite's already.
  if (db.getExecutor().adapter instanceof PostgresAdapter)
    await sql`alter table search_terms alter column term type text collate "C"`.execute(db);
  // No revision has this number, so every article is indexed again, with its whole words.
  await sql`update article_texts set revision = 0`.execute(db);
}
