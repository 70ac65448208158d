/** Copies every table between two databases of one format, whichever kinds they are. */
import { type Kysely, sql } from "kysely";
import type { Database } from "../database/tables.ts";

type Row = Record<string, unknown>;
export type ReadTable = (table: string, rowsAtOnce: number) => AsyncIterable<Row[]>;

/** Each table after those that it refers to. */
export async function listTables(sqlite: Database): Promise<string[]> {
  const { rows } = await sql<{ name: string; parent: string | null }>`
    select t.name, k."table" as parent from sqlite_master t left join pragma_foreign_key_list(t.name) k
    where t.type = 'table' and t.name not like 'sqlite%' and t.name not like 'kysely%'`.execute(sqlite);
  const ordered = new Set<string>();
  const add = (table: string): void => {
    for (const { name, parent } of rows) if (name === table && parent && parent !== table) add(parent);
    ordered.add(table);
  };
  for (const { name } of rows) add(name);
  return [...ordered];
}

export function fromSqlite(db: Database): ReadTable {
  return async function* (table, rowsAtOnce) {
    for (let after = 0; ; ) {
      const { rows } =
        await sql<Row>`select rowid as "row number", * from ${sql.table(table)} where rowid > ${after} order by rowid limit ${rowsAtOnce}`.execute(
          db,
        );
      if (rows.length === 0) return;
      after = Number(rows.at(-1)?.["row number"]);
      yield rows.map(({ "row number": _, ...row }) => row);
    }
  };
}

export function fromPostgres(transaction: Database): ReadTable {
  return async function* (table, rowsAtOnce) {
    await sql`declare copying no scroll cursor for select * from ${sql.table(table)}`.execute(transaction);
    for (;;) {
      const { rows } = await sql<Row>`fetch ${sql.lit(rowsAtOnce)} from copying`.execute(transaction);
      if (rows.length === 0) break;
      yield rows;
    }
    await sql`close copying`.execute(transaction);
  };
}

/** Tables whose rows can be megabytes each. */
const heavy = ["blob_chunks", "revisions", "live_trees", "live_files", "article_texts", "linkings"];

/** Replaces what the tables hold, in one transaction. */
export async function copyTables(read: ReadTable, target: Database, tables: string[]): Promise<void> {
  await (target as unknown as Kysely<Record<string, Row>>).transaction().execute(async (db) => {
    for (const table of tables.toReversed()) await db.deleteFrom(table).execute();
    for (const table of tables) {
      for await (const rows of read(table, heavy.includes(table) ? 16 : 500))
        await db.insertInto(table).values(rows).execute();
    }
  });
}
