import { statSync } from "node:fs";
import Sqlite from "better-sqlite3";
import type { QueryResult } from "kysely";
import { LRUCache } from "lru-cache";

export interface Query {
  sql: string;
  parameters: readonly unknown[];
}

export interface Connection {
  run<Row>(query: Query): QueryResult<Row>;
  /** Moves a long write-ahead log into the database. SQLite itself would do that before answering a commit. */
  checkpoint(): void;
  close(): void;
}

const longLog = 4 * 1024 * 1024;

export function connect(file: string, mode: "read" | "write"): Connection {
  const sqlite = new Sqlite(file, { readonly: mode === "read", timeout: 30_000 });
  if (mode === "write") {
    // It counts only for a new file. Large pages take in packs nearly twice as fast.
    sqlite.pragma("page_size = 16384");
    sqlite.pragma("journal_mode = WAL");
    sqlite.pragma("wal_autocheckpoint = 0");
    sqlite.pragma(`journal_size_limit = ${longLog}`);
    // An acknowledged write must survive a power cut, which NORMAL does not promise.
    sqlite.pragma("synchronous = FULL");
    sqlite.pragma("foreign_keys = ON");
  }
  const statements = new LRUCache<string, Sqlite.Statement<unknown[]>>({
    maxSize: 200_000,
    sizeCalculation: (_, sql) => sql.length,
    memoMethod: (sql) => sqlite.prepare(sql),
  });
  return {
    run<Row>({ sql, parameters }: Query): QueryResult<Row> {
      const statement = statements.memo(sql);
      if (statement.reader) return { rows: statement.all(parameters) as Row[] };
      return { rows: [], numAffectedRows: BigInt(statement.run(parameters).changes) };
    },
    checkpoint() {
      const size = sqlite.inTransaction ? 0 : statSync(`${file}-wal`, { throwIfNoEntry: false })?.size;
      if (size && size > longLog) sqlite.pragma("wal_checkpoint(passive)");
    },
    close: () => void sqlite.close(),
  };
}
