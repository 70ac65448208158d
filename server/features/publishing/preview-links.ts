/** The newest draft, for anyone who has a link. Its key is in the query, which is never logged, and only a hash is kept. */

import { randomBytes } from "node:crypto";
import { createRoute, z } from "@hono/zod-openapi";
import { previewLinkSchema } from "../../../schemas/drafts.ts";
import { createCache } from "../../base/cache.ts";
import { sha256 } from "../../base/hash.ts";
import { notFound } from "../../base/refusal.ts";
import { megabyte, publicUrl } from "../../base/settings.ts";
import { actorOf } from "../../core/accounts/actor.ts";
import { audit } from "../../core/accounts/audit.ts";
import { previewArticle } from "../../core/articles/preview.ts";
import { requireArticle, requireRevision } from "../../core/articles/queries.ts";
import { allowWriter } from "../../core/articles/writers.ts";
import { type Api, createApi, done, idParams, json, refused, slugParams } from "../../platform/http/api.ts";
import { preparedSize, send } from "../../platform/http/send.ts";
import type { Page } from "../../platform/http/send-page.ts";
import { pageHeaders, toPage } from "../../platform/http/send-page.ts";
import type { Site } from "../../platform/site.ts";

const tags = ["Articles"];
const path = "/api/articles/{slug}/preview-links";
const linkDays = 14;

export function previewLinkRoutes(site: Site): Api {
  const { db, settings } = site;
  const api = createApi();
  const middleware = [allowWriter(site)];
  const pages = createCache<Page>(16 * megabyte, ({ body }) => preparedSize(body));
  site.changes.on("packs", pages.clear).on("articles", pages.clear);
  const current = () => db.selectFrom("preview_links").where("expires_at", ">", new Date().toISOString());

  api.openapi(
    createRoute({
      method: "post",
      path,
      tags,
      summary: `Make a link to the newest draft, which works for ${linkDays} days`,
      middleware,
      request: { params: slugParams },
      responses: { 201: json(previewLinkSchema, "The link"), ...refused },
    }),
    async (c) => {
      const article = await requireArticle(db, c.req.valid("param").slug);
      const key = randomBytes(24).toString("base64url");
      const link = {
        id: sha256(key),
        createdBy: actorOf(c).name,
        expiresAt: new Date(Date.now() + linkDays * 86_400_000).toISOString(),
      };
      await db.transaction().execute(async (transaction) => {
        await transaction
          .deleteFrom("preview_links")
          .where("expires_at", "<", new Date().toISOString())
          .execute();
        await transaction
          .insertInto("preview_links")
          .values({
            hash: link.id,
            article_id: article.id,
            created_by: link.createdBy,
            expires_at: link.expiresAt,
          })
          .execute();
        await audit(transaction, actorOf(c), "article.preview-link", article.slug);
      });
      return c.json({ ...link, url: `${publicUrl(settings)}/preview?key=${key}` }, 201);
    },
  );

  api.openapi(
    createRoute({
      method: "get",
      path,
      tags,
      summary: "The links that still work",
      middleware,
      request: { params: slugParams },
      responses: {
        200: json(z.object({ links: z.array(previewLinkSchema) }), "Without their addresses"),
        ...refused,
      },
    }),
    async (c) => {
      const { id } = await requireArticle(db, c.req.valid("param").slug);
      return c.json(
        {
          links: await current()
            .select(["hash as id", "created_by as createdBy", "expires_at as expiresAt"])
            .where("article_id", "=", id)
            .orderBy("expires_at")
            .execute(),
        },
        200,
      );
    },
  );

  api.openapi(
    createRoute({
      method: "delete",
      path: `${path}/{id}`,
      tags,
      summary: "Revoke a link",
      middleware,
      request: { params: slugParams.extend(idParams.shape) },
      responses: done,
    }),
    async (c) => {
      const { slug, id: hash } = c.req.valid("param");
      const { id: article_id } = await requireArticle(db, slug);
      await db
        .deleteFrom("preview_links")
        .where((eb) => eb.and({ hash, article_id }))
        .execute();
      return c.body(null, 204);
    },
  );

  api.get("/preview", async (c) => {
    const article = await current()
      .innerJoin("articles", "articles.id", "article_id")
      .selectAll("articles")
      .where("hash", "=", sha256(c.req.query("key") ?? ""))
      .where("binned_at", "is", null)
      .executeTakeFirst();
    if (!article)
      throw notFound("This preview link has expired or was revoked. Ask its author for a new one.");
    const { source } = await requireRevision(db, article, article.latest_revision);
    const page = await pages.get(`${article.slug} ${sha256(source)}`, async () =>
      toPage(new TextEncoder().encode((await previewArticle(site, article.slug, source)).html)),
    );
    return send(c, page.body, page.tag, {
      ...pageHeaders(settings, c),
      "Cache-Control": "private, no-store",
      "X-Robots-Tag": "noindex, nofollow",
      "Referrer-Policy": "no-referrer",
    });
  });
  return api;
}
