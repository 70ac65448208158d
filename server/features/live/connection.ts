/** One tab's WebSocket: its events go into the reader's queue, and the reader's row comes back as patches. */
import pLimit, { type LimitFunction } from "p-limit";
import type { WebSocket } from "ws";
import { liveEventSchema, type Patch } from "../../../schemas/live.ts";
import { Refusal } from "../../base/refusal.ts";
import type { Actor } from "../../core/accounts/actor.ts";
import type { LiveArticle } from "../../core/articles/live.ts";
import type { Module } from "../../platform/handlers/module.ts";
import { withoutSecrets } from "../../platform/handlers/secrets.ts";
import type { Site } from "../../platform/site.ts";
import { changesBetween } from "./changes.ts";
import { type Reader, readRecord } from "./record.ts";
import { openState } from "./rules.ts";
import { runEvent } from "./run.ts";

export interface Admission {
  module: Module;
  live: LiveArticle;
  reader: Reader;
  user: Actor | undefined;
}

/** A reader's tabs on this server, which share one queue. */
export interface Room {
  queue: LimitFunction;
  catchUps: Set<() => void>;
}

const mostWaiting = 200;
const mostPerTenSeconds = 400;
/** Close codes from 4000 up are the application's. This one tells the page not to try again. */
const turnedAway = 4403;

/** `admit` is asked again for each event, so a sign-out, a lost role or an unpublished article holds at once. */
export function serveTab(
  site: Site,
  socket: WebSocket,
  tab: string,
  first: Admission,
  admit: () => Promise<Admission>,
  room: Room,
): () => void {
  let admitted = first;
  let sent: { version: number; shown: unknown } | undefined;
  const sending = pLimit(1);
  const fail = (error: Error): void => {
    if (!(error instanceof Refusal)) site.log.error({ err: error }, "a live connection failed");
    socket.close(error instanceof Refusal ? turnedAway : 1011);
  };

  const catchUp = (): void => {
    if (sending.pendingCount > 0) return;
    sending(async () => {
      const { state, shown: running, version, tabs } = await readRecord(site.db, first.reader.id);
      const shown = running ?? withoutSecrets(openState(state, admitted.module, admitted.live.outline));
      const changes = sent
        ? changesBetween(sent.shown, shown)
        : [["set", [], shown] satisfies Patch["changes"][0]];
      if (version === sent?.version && changes.length === 0) return;
      const { done = 0, outcomes = [] } = new Map(tabs).get(tab) ?? {};
      // A tab that does not read is dropped, and catches up when it comes back.
      if (socket.bufferedAmount > 2_000_000) socket.terminate();
      else
        socket.send(
          JSON.stringify({ from: sent?.version, to: version, changes, done, outcomes } satisfies Patch),
        );
      sent = { version, shown };
    }).catch(fail);
  };

  let period = { from: 0, count: 0 };
  socket.on("message", (data) => {
    if (Date.now() - period.from > 10_000) period = { from: Date.now(), count: 0 };
    if (++period.count > mostPerTenSeconds || room.queue.pendingCount > mostWaiting)
      return socket.close(1013, "Too many events");
    const event = readEvent(String(data));
    if (event?.tab !== tab) return socket.close(1008, "That is not an event");
    // Once one has been refused, the rest must wait for the next connection, or they would overtake it.
    if (socket.readyState !== socket.OPEN) return;
    room
      .queue(async () => {
        admitted = await admit();
        if (admitted.reader.id !== first.reader.id)
          throw new Refusal(401, "signed-out", "The reader has changed.");
        await runEvent({ site, event, ...admitted });
        catchUp();
      })
      .catch(fail);
  });
  socket.on("error", () => socket.terminate());
  catchUp();
  return catchUp;
}

function readEvent(text: string): ReturnType<typeof liveEventSchema.parse> | undefined {
  try {
    return liveEventSchema.safeParse(JSON.parse(text)).data;
  } catch {
    return undefined;
  }
}
