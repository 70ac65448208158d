import { EventEmitter } from "node:events";
import pLimit from "p-limit";
import { pino } from "pino";
import type { Settings } from "../../schemas/settings.ts";
import { readBuild } from "../base/build.ts";
import { renewSetupLink } from "../core/accounts/links.ts";
import { listEarlier } from "../core/articles/listing.ts";
import { readIdentity, refreshIdentity } from "../core/identity/store.ts";
import { createAuth } from "../platform/auth.ts";
import type { Changes } from "../platform/changes.ts";
import { hearNotices } from "../platform/database/notices.ts";
import { openDatabase } from "../platform/database/open.ts";
import type { Started } from "../platform/feature.ts";
import type { Handlers } from "../platform/handlers/define.ts";
import { loadModule, prepareModule } from "../platform/handlers/module.ts";
import { repeat, sweepExpired } from "../platform/housekeeping.ts";
import { createMetrics } from "../platform/http/metrics.ts";
import { createSpool } from "../platform/http/spool.ts";
import { createLane } from "../platform/jobs/lane.ts";
import { startSending } from "../platform/mail/outbox.ts";
import { sendsMail } from "../platform/mail/smtp.ts";
import type { Site } from "../platform/site.ts";
import * as features from "./features.ts";

export interface Opened {
  site: Site;
  /** Creates the first admin. Absent once there is one. */
  setupLink?: string;
  upgrade: NonNullable<Started["upgrade"]>;
  /** Ends background work and readers' sockets. Requests can still be answered. */
  quieten(): Promise<void>;
  close(): Promise<void>;
}

/** Opens the services, and starts each feature. */
export async function openSite(settings: Settings, handlers?: Handlers): Promise<Opened> {
  const site = await openServices(settings, handlers);
  const started = [repeat(site.log, 3600, () => sweepExpired(site.db))];
  const quieten = async (): Promise<void> =>
    void (await Promise.all(started.splice(0).map((one) => one.stop())));
  const close = async (): Promise<void> => {
    await quieten();
    await Promise.all(Object.values(site.lanes).map((lane) => lane.close()));
    await site.db.destroy();
  };
  try {
    site.changes.on("identity", () =>
      refreshIdentity(site).catch((error) =>
        site.log.warn({ err: error }, "could not read the site's identity"),
      ),
    );
    await listEarlier(site.db);
    if (sendsMail(settings)) started.push(startSending(site));
    if (settings.DATABASE_URL) started.push(await hearNotices(site, settings.DATABASE_URL));
    for (const start of Object.values(features).flatMap((feature) => feature.start ?? [])) {
      const work = await start(site);
      if (work) started.push(work);
    }
    const upgrade: Opened["upgrade"] = (...request) => started.some((one) => one.upgrade?.(...request));
    return { site, setupLink: await renewSetupLink(site), upgrade, quieten, close };
  } catch (error) {
    await close();
    throw error;
  }
}

async function openServices(settings: Settings, handlers?: Handlers): Promise<Site> {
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
  return {
    settings,
    db,
    log,
    build,
    auth: await createAuth(settings, db, log),
    identity: { current: await readIdentity({ db, settings }) },
    handlers: { current },
    lanes,
    spool: createSpool(settings),
    intake,
    metrics: createMetrics(log, intake),
    changes: new EventEmitter().setMaxListeners(50) as Changes,
    keepers: Object.values(features),
  };
}
