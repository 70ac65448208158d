/** The thread that holds SQLite's one writing connection. */
import { parentPort, workerData } from "node:worker_threads";
import type { QueryResult } from "kysely";
import { connect, type Query } from "./sqlite-query.ts";

export type WriterReply = { result: QueryResult<unknown> } | { message: string; code?: string };

function attempt(work: () => QueryResult<unknown>): WriterReply {
  try {
    return { result: work() };
  } catch (error) {
    const { message, code } = error as NodeJS.ErrnoException;
    return { message, code };
  }
}

let connection: ReturnType<typeof connect> | undefined;

parentPort?.on("message", (query: Query | "close") => {
  if (query === "close") {
    connection?.close();
    parentPort?.close();
    return;
  }
  parentPort?.postMessage(
    attempt(() => {
      connection ??= connect(workerData, "write");
      return connection.run(query);
    }),
  );
  try {
    connection?.checkpoint();
  } catch {
    // The log keeps what it holds, and the next write reports a full disk.
  }
});
