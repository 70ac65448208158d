/** Changes to an article that make no revision. */

import type { ChangeArticle } from "../../../schemas/articles.ts";
import { quote } from "../../base/diagnostics.ts";
import { Refusal } from "../../base/refusal.ts";
import type { Database } from "../../platform/database/tables.ts";
import type { Site } from "../../platform/site.ts";
import type { Actor } from "../accounts/actor.ts";
import { audit } from "../accounts/audit.ts";
import { changeAudience, describeAudience } from "./audience.ts";
import { type ArticleRow, findArticle, indexPacks, requireArticle, unscheduled } from "./queries.ts";
import { requirePublisher } from "./writers.ts";

export async function changeArticle(
  site: Pick<Site, "db" | "changes">,
  actor: Actor,
  from: string,
  { slug, access, groups, publishAt, published }: ChangeArticle,
): Promise<ArticleRow> {
  const changed = await site.db.transaction().execute(async (db) => {
    const before = await requireArticle(db, from);
    if (before.live_revision || before.scheduled_at) requirePublisher(actor);
    if (slug && slug !== before.slug) {
      await claimSlug(db, slug, before.id);
      await audit(db, actor, "article.rename", before.slug, slug);
    }

    if (published === false && before.live_revision) {
      await db.deleteFrom("live_trees").where("article_id", "=", before.id).execute();
      await audit(db, actor, "article.unpublish", before.slug);
    }
    const change = {
      slug,
      ...(await changeAudience(db, before, { access, groups })),
      updated_at: new Date().toISOString(),
      ...(published === false && { live_revision: null }),
      ...((published === false || publishAt === null) && unscheduled),
    };
    const article = await db
      .updateTable("articles")
      .set(change)
      .where("id", "=", before.id)
      .returningAll()
      .executeTakeFirstOrThrow();
    if (describeAudience(article) !== describeAudience(before))
      await audit(db, actor, "article.access", before.slug, describeAudience(article));
    await indexPacks(db, article);
    return article;
  });
  site.changes.emit("articles");
  return changed;
}

/** Takes a slug for an article, unless it is or was another's. */
export async function claimSlug(db: Database, slug: string, id: string): Promise<void> {
  await db
    .insertInto("slugs")
    .values({ slug, article_id: id })
    .onConflict((conflict) => conflict.doNothing())
    .execute();
  const holder = await db
    .selectFrom("slugs")
    .select("article_id")
    .where("slug", "=", slug)
    .executeTakeFirst();
  if (holder?.article_id === id) return;
  const other = await findArticle(db, slug);
  const fate = other
    ? `belongs to the article ${quote(other.slug)}`
    : "was a deleted article's, and is never given to another";
  throw new Refusal(409, "slug-taken", `The slug ${quote(slug)} ${fate}. Choose another.`);
}

export const binDays = 30;

/** Moves it to the bin, whole. Readers find it no more, since it has no live revision. */
export async function deleteArticle(
  site: Pick<Site, "db" | "changes">,
  actor: Actor,
  slug: string,
): Promise<void> {
  await site.db.transaction().execute(async (db) => {
    const article = await requireArticle(db, slug);
    if (article.live_revision || article.scheduled_at) requirePublisher(actor);
    await db
      .updateTable("articles")
      .set((eb) => ({
        ...unscheduled,
        binned_at: new Date().toISOString(),
        binned_revision: eb.ref("live_revision"),
        live_revision: null,
      }))
      .where("id", "=", article.id)
      .where("binned_at", "is", null)
      .execute();
    await audit(db, actor, "article.delete", article.slug);
  });
  site.changes.emit("articles");
}
