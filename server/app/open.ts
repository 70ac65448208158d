import { EventEmitter } from "node:events";
import pLimit, { type LimitFunction } from "p-limit";
import { type Logger, pino } from "pino";
import type { Settings } from "../../schemas/settings.ts";
import { type Build, readBuild } from "../base/build.ts";
import { startIndexing } from "../features/search/indexing.ts";
import { startForwarding } from "../features/statements/outbox.ts";
import { startRetention } from "../features/statements/retention.ts";
import { type Auth, createAuth } from "../platform/auth.ts";
import { hearNotices } from "../platform/database/notices.ts";
import { openDatabase } from "../platform/database/open.ts";
import type { Database } from "../platform/database/tables.ts";
import type { Handlers } from "../platform/handlers/define.ts";
import { loadModule, type Module, prepareModule } from "../platform/handlers/module.ts";
import { repeat, sweep } from "../platform/housekeeping.ts";
import { createMetrics, type Metrics } from "../platform/http/metrics.ts";
import { createSpool, type Spool } from "../platform/http/spool.ts";
import { createLane, type Lane } from "../platform/jobs/lane.ts";

/** Everything that one running Cuebook owns. It is passed in wherever it is needed. */
export interface Site {
  settings: Settings;
  db: Database;
  log: Logger;
  build: Build;
  auth: Auth;
  /** The operator's handlers. A reload replaces `current`. */
  handlers: { current?: Module };
  /** Readers wait only on `pages`. */
  lanes: Record<"uploads" | "articles" | "previews" | "exports" | "pages", Lane>;
  spool: Spool;
  metrics: Metrics;
  /** One upload at a time is unpacked and stored, which bounds memory however many arrive. */
  intake: LimitFunction;
  /** Says, after a commit, what caches must forget. */
  changes: EventEmitter<{ packs: []; articles: []; live: [id?: string] }>;
  close(): Promise<void>;
}

export async function openSite(settings: Settings, handlers?: Handlers): Promise<Site> {
  // An error's other fields, such as a database's copy of the failing row, may hold secrets.
  const log = pino({
    level: settings.CUEBOOK_LOG,
    base: undefined,
    serializers: { err: ({ name, message, stack }: Error) => ({ name, message, stack }) },
  });
  const build = await readBuild();
  const path = settings.CUEBOOK_HANDLERS;
  const current = handlers ? prepareModule(handlers) : path ? await loadModule(path) : undefined;
  const db = await openDatabase(settings, log);
  const lanes = {
    uploads: createLane(1, 10, "background"),
    articles: createLane(2, 600, "background"),
    // One thread, so that each preview finds what the last one left in that thread's memory.
    previews: createLane(1, 600, "background"),
    exports: createLane(1, 10, "background"),
    pages: createLane(2, 600),
  };
  const intake = pLimit(1);
  const site: Site = {
    settings,
    db,
    log,
    build,
    auth: await createAuth(settings, db, log),
    handlers: { current },
    lanes,
    spool: createSpool(settings),
    intake,
    metrics: createMetrics({ log, intake }),
    changes: new EventEmitter().setMaxListeners(50) as Site["changes"],
    async close() {
      await Promise.all(background.map((stop) => stop()));
      await Promise.all(Object.values(lanes).map((lane) => lane.close()));
      await db.destroy();
    },
  };
  const background = [repeat(site, 3600, () => sweep(site))];
  if (settings.DATABASE_URL) background.push(await hearNotices(site, settings.DATABASE_URL));
  background.push(startForwarding(site), startRetention(site), startIndexing(site));
  return site;
}
