/** Forwards queued statements. Only the server that holds the lease sends; a row goes once the store has it. */

import { randomUUID } from "node:crypto";
import type { Outbox, Span } from "../../../schemas/statements.ts";
import type { Database } from "../../platform/database/tables.ts";
import type { Started } from "../../platform/feature.ts";
import { repeat } from "../../platform/housekeeping.ts";
import type { Site } from "../../platform/site.ts";
import { deliver, type Queued, requestSeconds } from "./record-store.ts";
import { type Courier, type Setback, sift } from "./sifting.ts";

const leaseSeconds = 3 * requestSeconds;
const pauseSeconds = 900;
const fromNow = (seconds: number): string => new Date(Date.now() + seconds * 1000).toISOString();

export function startForwarding(site: Site): Started {
  if (!site.settings.CUEBOOK_LRS_URL) return { async stop() {} };
  const holder = randomUUID();
  const run = { refusals: 0 };
  let started = false;
  return repeat(site.log, 1, async (stopped) => {
    // A start may bring mended settings, so it ends any pause.
    if (!started) await resume(site.db);
    started = true;
    await forward(site, holder, run, stopped);
  });
}

async function forward(
  { db, settings, log }: Pick<Site, "db" | "settings" | "log">,
  holder: string,
  run: { refusals: number },
  stop: AbortSignal,
): Promise<void> {
  const lease = db.updateTable("outbox_lease").where("holder", "=", holder);

  const courier: Courier = {
    async send(batch) {
      if (stop.aborted || !(await takeLease(db, holder))) return { outcome: "interrupted" };
      const delivery = await deliver(settings, batch, stop);
      if (delivery.outcome !== "stored") return stop.aborted ? { outcome: "interrupted" } : delivery;
      run.refusals = 0;
      await db
        .deleteFrom("outbox")
        .where(
          "statement_id",
          "in",
          batch.map(({ id }) => id),
        )
        .execute();
      return delivery;
    },
    async setAside({ id }, reason) {
      run.refusals++;
      log.warn({ statement: id, reason }, "the record store refused a statement");
      await db
        .updateTable("outbox")
        .set({ state: "refused", reason })
        .where("statement_id", "=", id)
        .execute();
    },
    newest: () => nextBatch(db, "desc", 1),
    refusalsInARow: () => run.refusals,
  };

  if ((await nextBatch(db)).length === 0) return;
  const held = await takeLease(db, holder);
  if (!held) return;
  let { failures } = held;
  try {
    for (let batch = await nextBatch(db); batch.length > 0; batch = await nextBatch(db)) {
      const setback = await sift(courier, batch, failures);
      if (setback?.outcome === "interrupted") return;
      failures = setback ? failures + 1 : 0;
      const retry_at = setback ? fromNow(waitAfter(setback, failures)) : "";
      await lease.set({ failures, retry_at, problem: setback?.problem ?? "" }).execute();
      if (setback)
        return log.warn({ reason: setback.problem, retryAt: retry_at }, "could not forward statements");
    }
  } finally {
    await lease.set({ held_until: "" }).execute();
  }
}

export function waitAfter(
  { outcome, retryAfterSeconds = 0 }: Exclude<Setback, { outcome: "interrupted" }>,
  failures: number,
): number {
  if (outcome === "paused") return pauseSeconds;
  return Math.max(Math.min(2 ** (failures - 1), 300), Math.min(retryAfterSeconds, 3600));
}

function nextBatch(db: Database, order: "asc" | "desc" = "asc", most = 100): Promise<Queued[]> {
  return db
    .selectFrom("outbox")
    .innerJoin("statements", "statements.id", "statement_id")
    .select(["id", "statement"])
    .where("state", "=", "waiting")
    .orderBy("queued_at", order)
    .limit(most)
    .execute();
}

/** Takes or renews it, unless another server has it or the wait after a failure is not over. */
function takeLease(db: Database, holder: string): Promise<{ failures: number } | undefined> {
  const now = fromNow(0);
  return db
    .updateTable("outbox_lease")
    .set({ holder, held_until: fromNow(leaseSeconds) })
    .where("retry_at", "<=", now)
    .where((eb) => eb("holder", "=", holder).or("held_until", "<", now))
    .returning("failures")
    .executeTakeFirst();
}

async function resume(db: Database): Promise<void> {
  await db
    .insertInto("outbox_lease")
    .values({ id: 1, holder: "", held_until: "", retry_at: "", failures: 0, problem: "" })
    .onConflict((conflict) => conflict.column("id").doUpdateSet({ retry_at: "" }))
    .execute();
}

export async function retryOutbox(db: Database): Promise<void> {
  await db
    .updateTable("outbox")
    .set({ state: "waiting", reason: "" })
    .where("state", "=", "refused")
    .execute();
  await resume(db);
}

/** Queues what was recorded in a span of time, whether or not it has been sent. Says how many that is. */
export async function queueAgain(db: Database, { from, to }: Span): Promise<number> {
  // Stored times have more digits than these before their Z.
  const [start = "", end = ""] = [from, to].map((time) =>
    new Date(time ?? Date.now() + 1).toISOString().slice(0, -1),
  );
  const { numInsertedOrUpdatedRows } = await db
    .insertInto("outbox")
    .columns(["statement_id", "queued_at", "state", "reason"])
    .expression(
      db
        .selectFrom("statements")
        .select((eb) => ["id", "stored_at", eb.val("waiting").as("state"), eb.val("").as("reason")])
        .where("stored_at", ">=", start)
        .where("stored_at", "<", end),
    )
    .onConflict((conflict) => conflict.column("statement_id").doUpdateSet({ state: "waiting", reason: "" }))
    .executeTakeFirstOrThrow();
  await resume(db);
  return Number(numInsertedOrUpdatedRows);
}

export async function describeOutbox({ db, settings }: Pick<Site, "db" | "settings">): Promise<Outbox> {
  const lease = await db.selectFrom("outbox_lease").selectAll().executeTakeFirst();
  const counts = await db
    .selectFrom("outbox")
    .select((eb) => ["state", eb.fn.countAll().as("count")])
    .groupBy("state")
    .execute();
  const count = (wanted: string): number => Number(counts.find(({ state }) => state === wanted)?.count ?? 0);
  return {
    forwarding: Boolean(settings.CUEBOOK_LRS_URL),
    waiting: count("waiting"),
    refused: count("refused"),
    refusals: await db
      .selectFrom("outbox")
      .select(["statement_id as id", "reason"])
      .where("state", "=", "refused")
      .orderBy("queued_at", "desc")
      .limit(20)
      .execute(),
    problem: lease?.problem || null,
    retryAt: lease?.retry_at || null,
  };
}
