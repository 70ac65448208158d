import type { Logger } from "pino";
import type { Database } from "./database/tables.ts";
import type { Started } from "./feature.ts";

/** Deletes what has expired. Any number of servers may do it at once. */
export async function sweepExpired(db: Database): Promise<void> {
  const now = new Date().toISOString();
  for (const table of ["rate_limits", "links", "letters"] as const)
    await db.deleteFrom(table).where("expires_at", "<", now).execute();
  await db.deleteFrom("sessions").where("expiresAt", "<", now).execute();
}

/** Runs `work` now and then again after each pause, never twice at once.  */
export function repeat(log: Logger, seconds: number, work: (stopped: AbortSignal) => Promise<void>): Started {
  const stopping = new AbortController();
  let timer: NodeJS.Timeout | undefined;
  let running: Promise<void>;
  const run = (): void => {
    running = work(stopping.signal)
      .catch((error: Error) =>
        log.warn({ reason: error.message }, "background work failed, and will be tried again"),
      )
      .then(() => {
        if (!stopping.signal.aborted) timer = setTimeout(run, seconds * 1000).unref();
      });
  };
  run();
  return {
    stop() {
      stopping.abort();
      clearTimeout(timer);
      return running;
    },
  };
}
