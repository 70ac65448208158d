import type { Database } from "../../platform/database/tables.ts";
import type { Feature } from "../../platform/feature.ts";
import { withoutSecrets } from "../../platform/handlers/secrets.ts";
import { repeat } from "../../platform/housekeeping.ts";
import { liveRoutes } from "./routes.ts";
import { openLiveSockets } from "./sockets.ts";

async function sweep(db: Database): Promise<void> {
  for (const table of ["live_files", "live_states"] as const)
    await db.deleteFrom(table).where("expires_at", "<", new Date().toISOString()).execute();
}

export const live: Feature = {
  routes: [liveRoutes],
  start: [openLiveSockets, ({ db, log }) => repeat(log, 3600, () => sweep(db))],
  async readAccount(db, userId) {
    const rows = await db
      .selectFrom("live_states")
      .innerJoin("articles", "articles.id", "article_id")
      .select(["slug", "state"])
      .where("user_id", "=", userId)
      .execute();
    return {
      handlerState: rows.map(({ slug, state }) => ({
        article: slug,
        state: withoutSecrets(JSON.parse(state)),
      })),
    };
  },
  async eraseAccount(transaction, userId) {
    await transaction.deleteFrom("live_states").where("user_id", "=", userId).execute();
  },
};
