import { createRoute } from "@hono/zod-openapi";
import { articleSchema, binSchema } from "../../../schemas/articles.ts";
import { quote } from "../../base/diagnostics.ts";
import { notFound } from "../../base/refusal.ts";
import { type Actor, actorOf, allow, holds, operator } from "../../core/accounts/actor.ts";
import { audit } from "../../core/accounts/audit.ts";
import { binDays } from "../../core/articles/manage.ts";
import {
  type ArticleRow,
  describeRevision,
  findArticle,
  readFrontMatter,
  requireRevision,
} from "../../core/articles/queries.ts";
import { requireOwn, requirePublisher } from "../../core/articles/writers.ts";
import type { Database } from "../../platform/database/tables.ts";
import { type Api, createApi, done, json, refused, slugParams } from "../../platform/http/api.ts";
import type { Site } from "../../platform/site.ts";

const tags = ["Articles"];
const binMilliseconds = binDays * 86_400_000;

async function requireBinned(db: Database, slug: string): Promise<ArticleRow> {
  const article = await findArticle(db, slug, true);
  if (!article)
    throw notFound(`There is no article ${quote(slug)} in the bin, which keeps one for ${binDays} days.`);
  return article;
}

/** Its slugs stay taken, so that old links and records never come to mean another article. */
function destroy(
  { db: outer, keepers }: Site,
  actor: Actor,
  { id, slug, binned_at }: ArticleRow,
): Promise<void> {
  return outer.transaction().execute(async (db) => {
    // It may have been restored meanwhile. The update holds its row until the end.
    if (
      !(await db
        .updateTable("articles")
        .set({ binned_at })
        .where((eb) => eb.and({ id, binned_at }))
        .returning("id")
        .executeTakeFirst())
    )
      return;
    for (const table of ["live_trees", "article_packs", "revisions"] as const)
      await db.deleteFrom(table).where("article_id", "=", id).execute();
    for (const keeper of keepers) await keeper.eraseArticle?.(db, id);
    await db.deleteFrom("articles").where("id", "=", id).execute();
    await audit(db, actor, "article.destroy", slug);
  });
}

export async function emptyBin(site: Site): Promise<void> {
  const old = await site.db
    .selectFrom("articles")
    .selectAll()
    .where("binned_at", "<", new Date(Date.now() - binMilliseconds).toISOString())
    .execute();
  for (const article of old) await destroy(site, operator, article);
}

export function binRoutes(site: Site): Api {
  const { db } = site;
  const api = createApi();
  const writer = allow(site, "author", "contributor");

  api.openapi(
    createRoute({
      method: "get",
      path: "/api/bin",
      tags,
      summary: "The last thousand deleted articles that can be restored",
      middleware: [writer],
      responses: { 200: json(binSchema, "The last deleted first"), ...refused },
    }),
    async (c) => {
      const rows = await db
        .selectFrom("articles")
        .innerJoin("revisions", (join) =>
          join.onRef("article_id", "=", "id").onRef("number", "=", "latest_revision"),
        )
        .select(["slug", "binned_at", "front_matter"])
        .where("binned_at", "is not", null)
        .$if(!holds(actorOf(c), "author"), (query) => query.where("created_by", "=", actorOf(c).id))
        .orderBy("binned_at", "desc")
        .limit(1000)
        .execute();
      const articles = rows.map(({ slug, binned_at, front_matter }) => ({
        slug,
        title: readFrontMatter(front_matter, slug).title,
        until: new Date(Date.parse(binned_at ?? "") + binMilliseconds).toISOString(),
      }));
      return c.json({ articles }, 200);
    },
  );

  api.openapi(
    createRoute({
      method: "post",
      path: "/api/articles/{slug}/restore",
      tags,
      summary: "Bring an article back from the bin, published if it was",
      middleware: [writer],
      request: { params: slugParams },
      responses: { 200: json(articleSchema, "The newest revision"), ...refused },
    }),
    async (c) => {
      const article = await db.transaction().execute(async (transaction) => {
        const binned = await requireBinned(transaction, c.req.valid("param").slug);
        requireOwn(actorOf(c), binned);
        if (binned.binned_revision) requirePublisher(actorOf(c));
        await audit(transaction, actorOf(c), "article.restore", binned.slug);
        return transaction
          .updateTable("articles")
          .set({ binned_at: null, binned_revision: null, live_revision: binned.binned_revision })
          .where("id", "=", binned.id)
          .returningAll()
          .executeTakeFirstOrThrow(() => notFound("It has just been deleted for good."));
      });
      site.changes.emit("articles");
      return c.json(
        await describeRevision(site, article, await requireRevision(db, article, article.latest_revision)),
        200,
      );
    },
  );

  api.openapi(
    createRoute({
      method: "delete",
      path: "/api/bin/{slug}",
      tags,
      summary: "Delete an article for good, with its revisions and its readers' records",
      middleware: [allow(site, "admin")],
      request: { params: slugParams },
      responses: done,
    }),
    async (c) => {
      await destroy(site, actorOf(c), await requireBinned(db, c.req.valid("param").slug));
      return c.body(null, 204);
    },
  );
  return api;
}
