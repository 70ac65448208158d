/** Each new version is run once, before or as readers get it; and what goes wrong for readers is counted. */
import type { Json, Time } from "../../platform/database/tables.ts";
import type { Feature } from "../../platform/feature.ts";
import { trialRoutes } from "./routes.ts";
import { startTrials } from "./run.ts";

declare module "../../platform/database/tables.ts" {
  interface Tables {
    /** `due_at` is when a server may take it up, and is null once it has an `outcome`. */
    trials: { pack: string; version: string; due_at: Time | null; outcome: Json | null };
  }
}

export const trials: Feature = {
  routes: [trialRoutes],
  start: [startTrials],
  async addVersion(transaction, pack, version) {
    await transaction
      .insertInto("trials")
      .values({ pack, version, due_at: new Date().toISOString() })
      .execute();
  },
  async eraseVersion(transaction, pack, version) {
    await transaction
      .deleteFrom("trials")
      .where((eb) => eb.and({ pack, version }))
      .execute();
  },
};
