/** Working on a draft with others: who has it open, notes on its passages, and asking for review. */

import { randomUUID } from "node:crypto";
import { createRoute, z } from "@hono/zod-openapi";
import { draftNoteSchema, newNoteSchema, presenceSchema } from "../../../schemas/drafts.ts";
import { actorOf } from "../../core/accounts/actor.ts";
import { audit } from "../../core/accounts/audit.ts";
import { requireArticle } from "../../core/articles/queries.ts";
import { allowWriter } from "../../core/articles/writers.ts";
import {
  type Api,
  createApi,
  done,
  idParams,
  json,
  jsonBody,
  jsonOfAtMost,
  refused,
  slugParams,
} from "../../platform/http/api.ts";
import type { Site } from "../../platform/site.ts";
import { notifyAuthors } from "./review-notice.ts";

const tags = ["Articles"];
const path = "/api/articles/{slug}";
/** A tab in the background may speak only once a minute. */
const presentSeconds = 70;

const plain = (text: string): string => text.replaceAll("\0", "").toWellFormed();

export function togetherRoutes(site: Site): Api {
  const { db } = site;
  const api = createApi();
  const writer = allowWriter(site);
  const params = slugParams;
  const tabParams = params.extend({ tab: z.string().max(64) });

  api.openapi(
    createRoute({
      method: "put",
      path: `${path}/editors/{tab}`,
      tags,
      summary: "Say that a tab has the article open, and hear who else has",
      middleware: [writer],
      request: { params: tabParams },
      responses: { 200: json(presenceSchema, "The others"), ...refused },
    }),
    async (c) => {
      const { slug, tab } = c.req.valid("param");
      const article = await requireArticle(db, slug);
      const seen = { article_id: article.id, name: actorOf(c).name, seen_at: new Date().toISOString() };
      const others = await db.transaction().execute(async (transaction) => {
        await transaction
          .deleteFrom("editors")
          .where("seen_at", "<", new Date(Date.now() - presentSeconds * 1000).toISOString())
          .execute();
        await transaction
          .insertInto("editors")
          .values({ tab, ...seen })
          .onConflict((conflict) => conflict.column("tab").doUpdateSet(seen))
          .execute();
        return transaction
          .selectFrom("editors")
          .select("name")
          .distinct()
          .where("article_id", "=", article.id)
          .where("tab", "!=", tab)
          .orderBy("name")
          .execute();
      });
      return c.json({ others: others.map(({ name }) => name), revision: article.latest_revision }, 200);
    },
  );

  api.openapi(
    createRoute({
      method: "delete",
      path: `${path}/editors/{tab}`,
      tags,
      summary: "Say that a tab has closed it",
      middleware: [writer],
      request: { params: tabParams },
      responses: done,
    }),
    async (c) => {
      await db.deleteFrom("editors").where("tab", "=", c.req.valid("param").tab).execute();
      return c.body(null, 204);
    },
  );

  api.openapi(
    createRoute({
      method: "get",
      path: `${path}/notes`,
      tags,
      summary: "Writers' notes on its passages, which readers never see",
      middleware: [writer],
      request: { params },
      responses: { 200: json(z.object({ notes: z.array(draftNoteSchema) }), "The oldest first"), ...refused },
    }),
    async (c) => {
      const { id } = await requireArticle(db, c.req.valid("param").slug);
      return c.json(
        {
          notes: await db
            .selectFrom("draft_notes")
            .select(["id", "author", "quote", "prefix", "body", "created_at as createdAt"])
            .where("article_id", "=", id)
            .orderBy("created_at")
            .execute(),
        },
        200,
      );
    },
  );

  api.openapi(
    createRoute({
      method: "post",
      path: `${path}/notes`,
      tags,
      summary: "Leave a note",
      middleware: [writer, jsonOfAtMost(32_768)],
      request: { params, body: jsonBody(newNoteSchema) },
      responses: { 201: json(draftNoteSchema, "The note"), ...refused },
    }),
    async (c) => {
      const { id: article_id } = await requireArticle(db, c.req.valid("param").slug);
      const { quote: words, prefix, body } = c.req.valid("json");
      const note = {
        id: randomUUID(),
        author: actorOf(c).name,
        quote: plain(words),
        prefix: plain(prefix),
        body: plain(body),
      };
      const createdAt = new Date().toISOString();
      await db
        .insertInto("draft_notes")
        .values({ ...note, article_id, created_at: createdAt })
        .execute();
      return c.json({ ...note, createdAt }, 201);
    },
  );

  api.openapi(
    createRoute({
      method: "delete",
      path: `${path}/notes/{id}`,
      tags,
      summary: "Resolve a note, which removes it",
      middleware: [writer],
      request: { params: params.extend(idParams.shape) },
      responses: done,
    }),
    async (c) => {
      const { slug, id } = c.req.valid("param");
      const { id: article_id } = await requireArticle(db, slug);
      await db
        .deleteFrom("draft_notes")
        .where((eb) => eb.and({ id, article_id }))
        .execute();
      return c.body(null, 204);
    },
  );

  api.openapi(
    createRoute({
      method: "post",
      path: `${path}/review`,
      tags,
      summary: "Ask the authors to read and publish a draft",
      middleware: [writer],
      request: { params },
      responses: done,
    }),
    async (c) => {
      await db.transaction().execute(async (transaction) => {
        const article = await requireArticle(transaction, c.req.valid("param").slug);
        await transaction
          .updateTable("articles")
          .set({ review_asked_at: new Date().toISOString() })
          .where("id", "=", article.id)
          .execute();
        await audit(transaction, actorOf(c), "article.review-asked", article.slug);
        // Asking again, before anything has come of it, tells nobody twice.
        if (!article.review_asked_at) await notifyAuthors({ ...site, db: transaction }, article, actorOf(c));
      });
      return c.body(null, 204);
    },
  );
  return api;
}
