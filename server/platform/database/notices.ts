/** Hears what other servers have changed in PostgreSQL, so that this one's caches and sockets follow. */
import { setTimeout as pause } from "node:timers/promises";
import type { Started } from "../feature.ts";
import type { Site } from "../site.ts";

/** Resolves once it is listening.  */
export async function hearNotices(
  { changes, log }: Pick<Site, "changes" | "log">,
  connectionString: string,
): Promise<Started> {
  const { default: pg } = await import("pg");
  const stopping = new AbortController();
  const wait = (milliseconds: number, signal = stopping.signal): Promise<void> =>
    pause(milliseconds, undefined, { signal }).catch(() => undefined);
  /** Whatever was said while nobody listened is unknown, so everything is taken to have changed. */
  const resync = (): void => {
    for (const topic of ["packs", "articles", "live", "identity"] as const) changes.emit(topic);
  };

  async function listen(onListening: () => void): Promise<void> {
    const client = new pg.Client({
      connectionString,
      application_name: "cuebook notices",
      connectionTimeoutMillis: 5000,
      query_timeout: 5000,
    });
    const lost = new AbortController();
    client.on("error", (error) => lost.abort(error));
    client.on("notification", ({ payload = "" }) => {
      const [topic, id] = payload.split(" ");
      if (topic === "live" || topic === "comments") changes.emit(topic, id);
      if (topic === "packs" || topic === "articles" || topic === "identity") changes.emit(topic);
    });
    try {
      await client.connect();
      await client.query("listen cuebook");
      resync();
      onListening();
      const signal = AbortSignal.any([stopping.signal, lost.signal]);
      // A connection that a network has dropped in silence shows only when it is used.
      for (await wait(10_000, signal); !signal.aborted; await wait(10_000, signal))
        await client.query("select 1");
      lost.signal.throwIfAborted();
    } finally {
      await client.end().catch(() => undefined);
    }
  }

  let running = Promise.resolve();
  await new Promise<void>((listening) => {
    running = (async () => {
      while (!stopping.signal.aborted) {
        await listen(listening).catch(async (error: Error) => {
          log.warn(
            { reason: error.message },
            "lost the database's notices; caches are emptied until they are back",
          );
          resync();
          await wait(1000);
        });
      }
    })();
  });
  return {
    stop() {
      stopping.abort();
      return running;
    },
  };
}
