import type { Site } from "../app/open.ts";

/** Deletes what has expired. Any number of servers may do it at once. */
export async function sweep({ db }: Site): Promise<void> {
  const now = new Date().toISOString();
  for (const table of ["rate_limits", "links", "live_files", "live_states"] as const)
    await db.deleteFrom(table).where("expires_at", "<", now).execute();
  await db.deleteFrom("sessions").where("expiresAt", "<", now).execute();
}

/** Runs `work` now and then again after each pause, never twice at once. Returns the way to stop it. */
export function repeat({ log }: Site, seconds: number, work: () => Promise<void>): () => Promise<void> {
  let stopped = false;
  let timer: NodeJS.Timeout | undefined;
  let running: Promise<void>;
  const run = (): void => {
    running = work()
      .catch((error: Error) =>
        log.warn({ reason: error.message }, "background work failed, and will be tried again"),
      )
      .then(() => {
        if (!stopped) timer = setTimeout(run, seconds * 1000).unref();
      });
  };
  run();
  return () => {
    stopped = true;
    clearTimeout(timer);
    return running;
  };
}
