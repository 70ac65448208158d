import type { LimitFunction } from "p-limit";
import type { Logger } from "pino";
import type { Settings } from "../../schemas/settings.ts";
import type { Identity } from "../../schemas/site.ts";
import type { Build } from "../base/build.ts";
import type { Auth } from "./auth.ts";
import type { Changes } from "./changes.ts";
import type { Database } from "./database/tables.ts";
import type { Module } from "./handlers/module.ts";
import type { Metrics } from "./http/metrics.ts";
import type { Spool } from "./http/spool.ts";
import type { Lane } from "./jobs/lane.ts";
import type { Keeper } from "./keeper.ts";

/** Everything that one running Cuebook owns. Routes and the tops of flows take it whole; all else takes what it uses. */
export interface Site {
  settings: Settings;
  db: Database;
  log: Logger;
  build: Build;
  auth: Auth;
  /** What its admins have set. A change replaces `current`. */
  identity: { current: Identity };
  /** The operator's handlers. A reload replaces `current`. */
  handlers: { current?: Module };
  /** Readers wait only on `pages`. */
  lanes: Record<"uploads" | "articles" | "previews" | "exports" | "pages", Lane>;
  spool: Spool;
  metrics: Metrics;
  /** One upload at a time is unpacked and stored, which bounds memory however many arrive. */
  intake: LimitFunction;
  changes: Changes;
  /** What each feature keeps about readers and articles. */
  keepers: Keeper[];
}
