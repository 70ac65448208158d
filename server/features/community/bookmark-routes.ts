import { createRoute } from "@hono/zod-openapi";
import { z } from "zod";
import { bookmarkSchema, saveBookmarkSchema } from "../../../schemas/community.ts";
import { moreSchema, pagingSchema } from "../../../schemas/paging.ts";
import { allow, userOf } from "../../core/accounts/actor.ts";
import { readableBy, readerOf } from "../../core/articles/audience.ts";
import { requireLive } from "../../core/articles/live.ts";
import { findArticle, readFrontMatter } from "../../core/articles/queries.ts";
import { timeId, timeOfId } from "../../platform/database/ids.ts";
import {
  type Api,
  createApi,
  cutPage,
  done,
  json,
  jsonBody,
  refused,
  slugParams,
  smallJson,
} from "../../platform/http/api.ts";
import { rateLimit } from "../../platform/http/rate-limit.ts";
import type { Site } from "../../platform/site.ts";
import { tags } from "./posts.ts";

const path = "/api/articles/{slug}/bookmark";

export function bookmarkRoutes(site: Site): Api {
  const { db } = site;
  const api = createApi();
  const signedIn = allow(site, "reader");
  const countBookmark = rateLimit(site.db, "bookmarks", 60, 60);

  api.openapi(
    createRoute({
      method: "get",
      path: "/api/bookmarks",
      tags,
      summary: "One's reading list, newest first, less what is unpublished",
      middleware: [signedIn],
      request: { query: pagingSchema.extend({ finished: z.stringbool().optional() }) },
      responses: {
        200: json(z.object({ bookmarks: z.array(bookmarkSchema), more: moreSchema }), "One page"),
        ...refused,
      },
    }),
    async (c) => {
      const { after, limit, finished } = c.req.valid("query");
      const found = await db
        .selectFrom("bookmarks")
        .innerJoin("articles", "articles.id", "bookmarks.article_id")
        .innerJoin("revisions", (join) =>
          join.onRef("revisions.article_id", "=", "articles.id").onRef("number", "=", "live_revision"),
        )
        .select(["bookmarks.id", "slug", "front_matter", "anchor", "finished"])
        .where("user_id", "=", userOf(c).id)
        .where(readableBy(await readerOf(db, userOf(c))))
        .$if(finished !== undefined, (query) => query.where("finished", "=", finished ? 1 : 0))
        .$if(Boolean(after), (query) => query.where("bookmarks.id", "<", after ?? ""))
        .orderBy("bookmarks.id", "desc")
        .limit(limit + 1)
        .execute();
      const { rows, more } = cutPage(c, found, limit, ({ id }) => id);
      const bookmarks = rows.map(({ id, slug, front_matter, anchor, finished }) => ({
        slug,
        title: readFrontMatter(front_matter, slug).title,
        anchor,
        finished: finished === 1,
        savedAt: timeOfId(id),
      }));
      return c.json({ bookmarks, more }, 200);
    },
  );

  api.openapi(
    createRoute({
      method: "put",
      path,
      tags,
      summary: "Bookmark an article, move the bookmark, or mark it finished",
      middleware: [signedIn, smallJson],
      request: { params: slugParams, body: jsonBody(saveBookmarkSchema) },
      responses: done,
    }),
    async (c) => {
      const user_id = userOf(c).id;
      await countBookmark(user_id);
      const { article } = await requireLive(site, c, c.req.valid("param").slug);
      const { anchor, finished } = c.req.valid("json");
      const change = { id: timeId(), finished: finished ? (1 as const) : (0 as const) };
      await db
        .insertInto("bookmarks")
        .values({ user_id, article_id: article.id, anchor: anchor ?? "", ...change })
        .onConflict((conflict) =>
          conflict.columns(["user_id", "article_id"]).doUpdateSet({ ...change, anchor }),
        )
        .execute();
      return c.body(null, 204);
    },
  );

  api.openapi(
    createRoute({
      method: "delete",
      path,
      tags,
      summary: "Remove a bookmark",
      middleware: [signedIn],
      request: { params: slugParams },
      responses: done,
    }),
    async (c) => {
      const article = await findArticle(db, c.req.valid("param").slug);
      await db
        .deleteFrom("bookmarks")
        .where("user_id", "=", userOf(c).id)
        .where("article_id", "=", article?.id ?? "")
        .execute();
      return c.body(null, 204);
    },
  );

  return api;
}
