import { once } from "node:events";
import { Worker } from "node:worker_threads";
import {
  type CompiledQuery,
  type DatabaseConnection,
  type Dialect,
  type Driver,
  type QueryResult,
  SqliteAdapter,
  SqliteIntrospector,
  SqliteQueryCompiler,
} from "kysely";
import pLimit from "p-limit";
import { projectPath } from "../../base/project.ts";
import { type Connection, connect, type Query } from "./sqlite-query.ts";
import type { WriterReply } from "./sqlite-writer.ts";

/** Kysely's own adapter says no, but SQLite rolls back schema changes, and a migration must be atomic. */
class AtomicMigrations extends SqliteAdapter {
  override get supportsTransactionalDdl(): boolean {
    return true;
  }
}

/**
 * better-sqlite3 blocks the thread that calls it. So plain reads run here, where WAL never makes them
 * wait, while writes and transactions take turns on a thread of their own.
 */
export function sqliteDialect(file: string): Dialect {
  return {
    createAdapter: () => new AtomicMigrations(),
    createQueryCompiler: () => new SqliteQueryCompiler(),
    createIntrospector: (db) => new SqliteIntrospector(db),
    createDriver: () => createDriver(file),
  };
}

function createDriver(file: string): Driver {
  const writer = new Worker(projectPath("dist/server/sqlite-writer.js"), { workerData: file, execArgv: [] });
  const inOrder = pLimit(1);
  const inTurn = pLimit(1);
  /** For each open transaction, the function that gives up its turn. */
  const transactions = new Map<DatabaseConnection, () => void>();
  let reader: Connection | undefined;

  const write = <Row>({ sql, parameters }: Query): Promise<QueryResult<Row>> =>
    inOrder(async () => {
      writer.postMessage({ sql, parameters });
      const [reply] = (await once(writer, "message")) as [WriterReply];
      if ("result" in reply) return reply.result as QueryResult<Row>;
      throw Object.assign(new Error(reply.message), { code: reply.code });
    });
  const command = async (sql: string): Promise<void> => void (await write({ sql, parameters: [] }));

  return {
    async init() {
      // The writer goes first: it creates the file.
      await command("select 1");
      reader = connect(file, "read");
    },
    async acquireConnection() {
      const connection: DatabaseConnection = {
        async executeQuery<Row>(query: CompiledQuery) {
          if (transactions.has(connection)) return write<Row>(query);
          if (reader && query.query.kind === "SelectQueryNode") return reader.run<Row>(query);
          return inTurn(() => write<Row>(query));
        },
        streamQuery() {
          throw new Error("The SQLite driver does not stream; read in pages.");
        },
      };
      return connection;
    },
    async beginTransaction(connection) {
      const release = await new Promise<() => void>((grant) =>
        inTurn(() => new Promise<void>((done) => grant(done))),
      );
      transactions.set(connection, release);
      await command("begin immediate");
    },
    commitTransaction: () => command("commit"),
    async rollbackTransaction() {
      // After a full disk SQLite has rolled back by itself, and the first error is the one to report.
      await command("rollback").catch((error: Error) => {
        if (!error.message.includes("no transaction is active")) throw error;
      });
    },
    async releaseConnection(connection) {
      transactions.get(connection)?.();
      transactions.delete(connection);
    },
    destroy: () =>
      inTurn(async () => {
        reader?.close();
        writer.postMessage("close");
        await once(writer, "exit");
      }),
  };
}
