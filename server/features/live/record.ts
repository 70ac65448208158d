/**
 * One reader's row in one article. All that a tab needs to catch up is in it, and a lease on it keeps that
 * reader's events in order across servers.
 */
import { randomUUID } from "node:crypto";
import { setTimeout as pause } from "node:timers/promises";
import type { Outcome } from "../../../schemas/live.ts";
import type { Database } from "../../platform/database/tables.ts";
import type { State } from "../../platform/handlers/module.ts";
import type { Site } from "../../platform/site.ts";

export interface Reader {
  /** Of the row. */
  id: string;
  articleId: string;
  userId?: string;
}

export interface Tab {
  /** An event is marked as started before it runs, so that it never runs twice. */
  started: number;
  done: number;
  outcomes: Outcome[];
}

export interface LiveRecord {
  /** As the last event that succeeded left it, secrets included. */
  state: State;
  /** What a running handler has made of it so far, without secrets. Null when none is running. */
  shown: State | null;
  version: number;
  tabs: [name: string, tab: Tab][];
}

const leaseMilliseconds = 6000;
const inMilliseconds = (milliseconds: number): string => new Date(Date.now() + milliseconds).toISOString();

function toRecord(row: { state: string; shown: string; version: number; tabs: string }): LiveRecord {
  return {
    state: JSON.parse(row.state),
    shown: JSON.parse(row.shown),
    version: row.version,
    tabs: JSON.parse(row.tabs),
  };
}

export async function readRecord(db: Database, id: string): Promise<LiveRecord> {
  const row = await db
    .selectFrom("live_states")
    .selectAll()
    .where("id", "=", id)
    .where("expires_at", ">", inMilliseconds(0))
    .executeTakeFirst();
  if (!row) return { state: {}, shown: null, version: 0, tabs: [] };
  // With the lease run out, the handler that was showing its progress has died.
  return { ...toRecord(row), ...(row.held_until < inMilliseconds(0) && { shown: null }) };
}

export type Write = (change: Partial<LiveRecord>) => Promise<void>;

/** Waits for the lease, and keeps it for as long as `work` takes. Each write tells the reader's tabs. */
export async function withRecord(
  site: Pick<Site, "db" | "settings" | "changes">,
  { id, articleId, userId }: Reader,
  work: (record: LiveRecord, write: Write) => Promise<void>,
): Promise<void> {
  const { db, settings, changes } = site;
  const holder = randomUUID();
  const lease = () => ({ holder, held_until: inMilliseconds(leaseMilliseconds) });
  const expires_at = inMilliseconds(settings.CUEBOOK_LIVE_DAYS * 86_400_000);
  const claim = () =>
    db
      .insertInto("live_states")
      .values({
        id,
        article_id: articleId,
        user_id: userId,
        state: "{}",
        shown: "null",
        version: 0,
        tabs: "[]",
        expires_at,
        ...lease(),
      })
      .onConflict((conflict) =>
        conflict.column("id").doUpdateSet(lease()).where("live_states.held_until", "<", inMilliseconds(0)),
      )
      .returningAll()
      .executeTakeFirst();
  let row = await claim();
  for (; !row; row = await claim()) await pause(100);

  const mine = db.updateTable("live_states").where("id", "=", id).where("holder", "=", holder);
  const record = { ...toRecord(row), ...(row.expires_at < inMilliseconds(0) && { state: {} }) };
  const write: Write = async (change) => {
    Object.assign(record, change, { version: record.version + 1 });
    const { state, shown, version, tabs } = record;
    const stored = {
      shown: JSON.stringify(shown),
      version,
      tabs: JSON.stringify(tabs),
      expires_at,
      ...(!shown && { state: JSON.stringify(state) }),
    };
    const { numUpdatedRows } = await mine.set({ ...stored, ...lease() }).executeTakeFirst();
    if (numUpdatedRows === 0n)
      throw new Error("The lease on a reader's state ran out while a handler held it.");
    changes.emit("live", id);
  };
  // A renewal that fails shows at the next write.
  const renewing = setInterval(
    () =>
      mine
        .set(lease())
        .execute()
        .catch(() => undefined),
    leaseMilliseconds / 4,
  ).unref();
  try {
    await work(record, write);
  } finally {
    clearInterval(renewing);
    await mine.set({ holder: "", held_until: "" }).execute();
  }
}
