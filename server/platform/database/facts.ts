import type { Database } from "./tables.ts";

/** The stored value of a site-wide fact. The first caller, on any server, decides it. */
export async function settleFact(db: Database, name: string, value: string): Promise<string> {
  await db
    .insertInto("facts")
    .values({ name, value })
    .onConflict((conflict) => conflict.doNothing())
    .execute();
  return (await db.selectFrom("facts").select("value").where("name", "=", name).executeTakeFirstOrThrow())
    .value;
}

/** Makes transactions that name one lock take turns, on PostgreSQL as they always do on SQLite. */
export async function takeLock(transaction: Database, name: string): Promise<void> {
  await transaction
    .insertInto("facts")
    .values({ name: `lock ${name}`, value: "" })
    .onConflict((conflict) => conflict.column("name").doUpdateSet({ value: "" }))
    .execute();
}
