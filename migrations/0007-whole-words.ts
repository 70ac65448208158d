import { type Kysely, PostgresAdapter, sql } from "kysely";

export async function up(db: Kysely<unknown>): Promise<void> {
  // Terms that start alike are neighbours only in the order of their bytes, which is SQLite's already.
  if (db.getExecutor().adapter instanceof PostgresAdapter)
    await sql`alter table search_terms alter column term type text collate "C"`.execute(db);
  // No revision has this number, so every article is indexed again, with its whole words.
  await sql`update article_texts set revision = 0`.execute(db);

  // The mark means that an admin chose the address, which nobody did for an account that sign-on made.
  await sql`update users set "emailVerified" = 0 where exists (
    select 1 from logins outside where outside."userId" = users.id and outside."providerId" = 'oidc' and not exists (
      select 1 from logins other where other."userId" = users.id and other."providerId" = 'credential'
        and other."createdAt" <= outside."createdAt"))`.execute(db);
  const nameless = await sql<{
    id: string;
    email: string;
  }>`select id, email from users where name = ''`.execute(db);
  for (const { id, email } of nameless.rows)
    await sql`update users set name = ${email.split("@")[0]} where id = ${id}`.execute(db);
}
