import { createRoute } from "@hono/zod-openapi";
import type { MiddlewareHandler } from "hono";
import { z } from "zod";
import { articleSchema, saveArticleSchema, slugSchema } from "../../../schemas/articles.ts";
import type { Diagnostic } from "../../../schemas/diagnostic.ts";
import type { Settings } from "../../../schemas/settings.ts";
import { quote, warning } from "../../base/diagnostics.ts";
import { pastLimit } from "../../base/refusal.ts";
import { megabyte } from "../../base/settings.ts";
import { type Api, createApi, json, jsonBody, jsonOfAtMost, refused } from "../../platform/http/api.ts";
import type { Site } from "../../platform/site.ts";
import { actorOf } from "../accounts/actor.ts";
import { describeRevision, requireArticle, requireRevision } from "./queries.ts";
import { saveArticle } from "./save.ts";
import { allowWriter } from "./writers.ts";

const tags = ["Articles"];

/** JSON may spell a byte of source in six. The source itself is measured once it is parsed. */
export function sourceBody(settings: Settings): MiddlewareHandler {
  const tooLarge = () => pastLimit("The article's source is past", "CUEBOOK_MAX_ARTICLE_MB", settings);
  return jsonOfAtMost(settings.CUEBOOK_MAX_ARTICLE_MB * megabyte * 6 + 1024, tooLarge);
}

/** They cannot be refused, as they never were. Those of an answer that is sent back are no surprise. */
function strangeKeys(body: object): Diagnostic[] {
  const known = Object.keys(saveArticleSchema.shape);
  return Object.keys(body)
    .filter((key) => !known.includes(key) && !Object.hasOwn(articleSchema.shape, key))
    .slice(0, 10)
    .map((key) =>
      warning(
        "unknown-field",
        `The request's ${quote(key)} means nothing, and was ignored. It takes ${known.join(", ")}. Without "status": "draft", the article is published.`,
      ),
    );
}

export function articleRoutes(site: Site): Api {
  const { db } = site;
  const api = createApi();

  api.openapi(
    createRoute({
      method: "put",
      path: "/api/articles/{slug}",
      tags,
      summary: "Save a revision, as a draft or published",
      middleware: [allowWriter(site), sourceBody(site.settings)],
      request: {
        params: z.object({ slug: slugSchema }),
        headers: z.object({
          "if-match": z.string().optional().describe("The ETag of the revision that this one follows."),
          "if-none-match": z.string().optional().describe("`*` to refuse if the article exists."),
        }),
        body: jsonBody(saveArticleSchema),
      },
      responses: { 200: json(articleSchema, "Saved"), 201: json(articleSchema, "Created"), ...refused },
    }),
    async (c) => {
      const { "if-match": ifMatch, "if-none-match": ifNoneMatch } = c.req.valid("header");
      const save = {
        ...c.req.valid("json"),
        ...c.req.valid("param"),
        actor: actorOf(c),
        ifMatch,
        ifNoneMatch,
      };
      const { created, ...article } = await saveArticle(site, save);
      article.warnings.push(...strangeKeys(await c.req.json()));
      return c.json(article, created ? 201 : 200, { ETag: `"${article.revision}"` });
    },
  );

  api.openapi(
    createRoute({
      method: "get",
      path: "/api/articles/{slug}",
      tags,
      summary: "The newest revision",
      middleware: [allowWriter(site)],
      request: { params: z.object({ slug: z.string() }) },
      responses: { 200: json(articleSchema, "Its number is the ETag"), ...refused },
    }),
    async (c) => {
      const { slug } = c.req.valid("param");
      const article = await requireArticle(db, slug);
      const revision = await requireRevision(db, article, article.latest_revision);
      return c.json(await describeRevision(site, article, revision), 200, { ETag: `"${revision.number}"` });
    },
  );

  return api;
}
