/** What an editor needs besides saving: lists, revisions, a preview, renaming and deleting. */

import { createRoute } from "@hono/zod-openapi";
import { z } from "zod";
import {
  articleListSchema,
  articleSchema,
  changeArticleSchema,
  previewSchema,
  revisionListSchema,
} from "../../../schemas/articles.ts";
import { pagingSchema } from "../../../schemas/paging.ts";
import { contains } from "../../platform/database/like.ts";
import {
  type Api,
  createApi,
  cutPage,
  done,
  json,
  jsonBody,
  slugParams as params,
  refused,
  smallJson,
} from "../../platform/http/api.ts";
import type { Site } from "../../platform/site.ts";
import { actorOf, holds } from "../accounts/actor.ts";
import { groupsOf } from "./audience.ts";
import { changeArticle, deleteArticle } from "./manage.ts";
import { createPreviewer } from "./preview-patch.ts";
import { describeRevision, pendingOf, readFrontMatter, requireArticle, requireRevision } from "./queries.ts";
import { sourceBody } from "./routes.ts";
import { allowWriter } from "./writers.ts";

const tags = ["Articles"];
const path = "/api/articles/{slug}";

export function editingRoutes(site: Site): Api {
  const { db } = site;
  const api = createApi();
  const preview = createPreviewer(site);
  const writer = allowWriter(site);

  api.openapi(
    createRoute({
      method: "get",
      path: "/api/articles",
      tags,
      summary: "List articles, drafts included, the last changed first",
      middleware: [writer],
      request: {
        query: pagingSchema.extend({
          q: z.string().max(100).optional().describe("Part of a slug or of the front matter."),
        }),
      },
      responses: { 200: json(articleListSchema, "One page"), ...refused },
    }),
    async (c) => {
      const { after = "9", limit, q = "" } = c.req.valid("query");
      const [time = "", id = ""] = after.split("_");
      const found = await db
        .selectFrom("articles")
        .innerJoin("revisions", (join) =>
          join.onRef("article_id", "=", "id").onRef("number", "=", "latest_revision"),
        )
        .select([
          "id",
          "slug",
          "access",
          "kept_to",
          "number as revision",
          "live_revision as liveRevision",
          "updated_at as updatedAt",
          "saved_by as savedBy",
          "front_matter",
          "scheduled_at",
          "scheduled_revision",
          "review_asked_at",
        ])
        // For a plain "is null", SQLite would take the bin's index and then sort every article. PostgreSQL sees through this.
        .where((eb) => eb.not(eb("binned_at", "is not", null)))
        .$if(!holds(actorOf(c), "author"), (query) => query.where("created_by", "=", actorOf(c).id))
        .where((eb) => eb(eb.refTuple("updated_at", "id"), "<", eb.tuple(time, id)))
        .$if(q !== "", (query) =>
          query.where((eb) => eb.or([contains("slug", q), contains("front_matter", q)])),
        )
        .orderBy("updated_at", "desc")
        .orderBy("id", "desc")
        .limit(limit + 1)
        .execute();
      const { rows, more } = cutPage(c, found, limit, (row) => `${row.updatedAt}_${row.id}`);
      const articles = rows.map(
        ({ id: _, front_matter, scheduled_at, scheduled_revision, review_asked_at, kept_to, ...row }) => ({
          ...row,
          groups: groupsOf({ kept_to }),
          ...pendingOf({ scheduled_at, scheduled_revision, review_asked_at }),
          title: readFrontMatter(front_matter, row.slug).title,
        }),
      );
      return c.json({ articles, more }, 200);
    },
  );

  api.openapi(
    createRoute({
      method: "patch",
      path,
      tags,
      summary: "Rename, unpublish, or change who may read",
      middleware: [writer, smallJson],
      request: { params, body: jsonBody(changeArticleSchema) },
      responses: { 200: json(articleSchema, "The newest revision"), ...refused },
    }),
    async (c) => {
      const article = await changeArticle(site, actorOf(c), c.req.valid("param").slug, c.req.valid("json"));
      return c.json(
        await describeRevision(site, article, await requireRevision(db, article, article.latest_revision)),
        200,
      );
    },
  );

  api.openapi(
    createRoute({
      method: "delete",
      path,
      tags,
      summary: "Move an article to the bin, with its revisions and its readers' records",
      middleware: [writer],
      request: { params },
      responses: done,
    }),
    async (c) => {
      await deleteArticle(site, actorOf(c), c.req.valid("param").slug);
      return c.body(null, 204);
    },
  );

  api.openapi(
    createRoute({
      method: "get",
      path: `${path}/revisions`,
      tags,
      summary: "List revisions, newest first",
      middleware: [writer],
      request: { params, query: pagingSchema },
      responses: { 200: json(revisionListSchema, "One page"), ...refused },
    }),
    async (c) => {
      const { after, limit } = c.req.valid("query");
      const article = await requireArticle(db, c.req.valid("param").slug);
      const found = await db
        .selectFrom("revisions")
        .select(["number as revision", "status", "saved_by as savedBy", "created_at as savedAt"])
        .where("article_id", "=", article.id)
        .where(
          "number",
          "<",
          Math.min(Math.max(0, Number.parseInt(after ?? "", 10)) || Infinity, article.latest_revision + 1),
        )
        .orderBy("number", "desc")
        .limit(limit + 1)
        .execute();
      const { rows, more } = cutPage(c, found, limit, ({ revision }) => String(revision));
      return c.json({ revisions: rows, more }, 200);
    },
  );

  api.openapi(
    createRoute({
      method: "get",
      path: `${path}/revisions/{number}`,
      tags,
      summary: "One revision; save its source to restore it",
      middleware: [writer],
      request: {
        params: params.extend({
          number: z.coerce
            .number()
            .int()
            .min(1)
            .max(2 ** 31 - 1),
        }),
      },
      responses: { 200: json(articleSchema, "The revision"), ...refused },
    }),
    async (c) => {
      const { slug, number } = c.req.valid("param");
      const article = await requireArticle(db, slug);
      return c.json(await describeRevision(site, article, await requireRevision(db, article, number)), 200);
    },
  );

  api.openapi(
    createRoute({
      method: "post",
      path: `${path}/preview`,
      tags,
      summary: "Compile and render a source without saving it",
      middleware: [writer, sourceBody(site.settings)],
      request: { params, body: jsonBody(z.object({ source: z.string() })) },
      responses: { 200: json(previewSchema, "The page and its diagnostics"), ...refused },
    }),
    async (c) => c.json(await preview(c.req.valid("param").slug, c.req.valid("json").source), 200),
  );

  return api;
}
