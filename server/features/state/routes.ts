/** A signed-in reader's state in an article, so that it follows them to another device. */
import { createRoute } from "@hono/zod-openapi";
import { z } from "zod";
import { type Entries, entriesSchema, readerStateSchema } from "../../../schemas/state.ts";
import { mergeEntries } from "../../../viewer/stage/state/entries.ts";
import { Refusal } from "../../base/refusal.ts";
import { megabyte } from "../../base/settings.ts";
import { allow, identify, operator, userOf } from "../../core/accounts/actor.ts";
import { admitReader, requireLive } from "../../core/articles/live.ts";
import { findArticle } from "../../core/articles/queries.ts";
import {
  type Api,
  createApi,
  done,
  json,
  jsonBody,
  jsonOfAtMost,
  refused,
  slugParams,
} from "../../platform/http/api.ts";
import { rateLimit } from "../../platform/http/rate-limit.ts";
import type { Site } from "../../platform/site.ts";

const path = "/api/articles/{slug}/state";
const tags = ["Reader state"];

export function stateRoutes(site: Site): Api {
  const { db } = site;
  const api = createApi();
  const countSave = rateLimit(site.db, "saves of state", 600, 60);

  api.openapi(
    createRoute({
      path,
      tags,
      method: "get",
      summary: "One's state in an article",
      security: [],
      request: { params: slugParams },
      responses: { 200: json(readerStateSchema, "Empty for an anonymous reader"), ...refused },
    }),
    async (c) => {
      const found = await findArticle(db, c.req.valid("param").slug);
      const { article } = await admitReader(site, c, found?.live_revision ? { article: found } : undefined);
      const reader = (await identify(site, c))?.id;
      if (!reader || reader === operator.id) return c.json({ reader: null, entries: {} }, 200);
      const row = await db
        .selectFrom("reader_states")
        .select("entries")
        .where("user_id", "=", reader)
        .where("article_id", "=", article.id)
        .executeTakeFirst();
      return c.json({ reader, entries: JSON.parse(row?.entries ?? "{}") }, 200);
    },
  );

  api.openapi(
    createRoute({
      path,
      tags,
      method: "put",
      summary: "Merge changes into one's state; for each key the later one wins",
      middleware: [allow(site, "reader"), jsonOfAtMost(megabyte)],
      request: { params: slugParams, body: jsonBody(z.object({ entries: entriesSchema })) },
      responses: done,
    }),
    async (c) => {
      const { id: user_id } = userOf(c);
      await countSave(user_id);
      const { article, outline } = await requireLive(site, c, c.req.valid("param").slug);
      const known = new Set([
        ...Object.keys(outline.types),
        ...[...outline.visuals, ...(outline.questions ?? [])].map(({ id }) => id),
      ]);
      await db.transaction().execute(async (transaction) => {
        // The upsert locks the row, so that two devices cannot both merge into the same old state.
        const row = await transaction
          .insertInto("reader_states")
          .values({ user_id, article_id: article.id, entries: "{}" })
          .onConflict((conflict) => conflict.columns(["user_id", "article_id"]).doUpdateSet({ user_id }))
          .returning("entries")
          .executeTakeFirstOrThrow();
        const merged: Entries = mergeEntries(JSON.parse(row.entries), c.req.valid("json").entries);
        const entries = JSON.stringify(
          Object.fromEntries(Object.entries(merged).filter(([key]) => known.has(key.split("-")[0] ?? ""))),
        );
        if (entries.length > megabyte)
          throw new Refusal(413, "too-large", "Your state in this article is over 1 MB. Reset it.");
        await transaction
          .updateTable("reader_states")
          .set({ entries })
          .where("user_id", "=", user_id)
          .where("article_id", "=", article.id)
          .execute();
      });
      return c.body(null, 204);
    },
  );

  return api;
}
