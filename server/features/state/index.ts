import type { Json } from "../../platform/database/tables.ts";
import type { Feature } from "../../platform/feature.ts";
import { stateRoutes } from "./routes.ts";

declare module "../../platform/database/tables.ts" {
  interface Tables {
    reader_states: { user_id: string; article_id: string; entries: Json };
  }
}

export const state: Feature = {
  routes: [stateRoutes],
  async readAccount(db, userId) {
    const rows = await db
      .selectFrom("reader_states")
      .innerJoin("articles", "articles.id", "article_id")
      .select(["slug", "entries"])
      .where("user_id", "=", userId)
      .execute();
    return { state: rows.map(({ slug, entries }) => ({ article: slug, entries: JSON.parse(entries) })) };
  },
  async eraseAccount(transaction, userId) {
    await transaction.deleteFrom("reader_states").where("user_id", "=", userId).execute();
  },
};
