/** Changes to an article that make no revision. */
import type { ChangeArticle } from "../../../schemas/articles.ts";
import { quote } from "../../base/diagnostics.ts";
import { Refusal } from "../../base/refusal.ts";
import type { Database } from "../../platform/database/tables.ts";
import type { Site } from "../../platform/site.ts";
import type { Actor } from "../accounts/actor.ts";
import { audit } from "../accounts/audit.ts";
import { type ArticleRow, findArticle, indexPacks, requireArticle } from "./queries.ts";

export async function changeArticle(
  site: Pick<Site, "db" | "changes">,
  actor: Actor,
  from: string,
  { slug, access, published }: ChangeArticle,
): Promise<ArticleRow> {
  const changed = await site.db.transaction().execute(async (db) => {
    const before = await requireArticle(db, from);
    if (slug && slug !== before.slug) {
      await claimSlug(db, slug, before.id);
      await audit(db, actor, "article.rename", before.slug, slug);
    }
    if (access && access !== before.access) await audit(db, actor, "article.access", before.slug, access);
    if (published === false && before.live_revision) {
      await db.deleteFrom("live_trees").where("article_id", "=", before.id).execute();
      await audit(db, actor, "article.unpublish", before.slug);
    }
    const change = {
      slug,
      access,
      updated_at: new Date().toISOString(),
      ...(published === false && { live_revision: null }),
    };
    const article = await db
      .updateTable("articles")
      .set(change)
      .where("id", "=", before.id)
      .returningAll()
      .executeTakeFirstOrThrow();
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

/** Its slugs stay taken, so that old links and records never come to mean another article. */
export async function deleteArticle(site: Site, actor: Actor, slug: string): Promise<void> {
  await site.db.transaction().execute(async (db) => {
    const article = await requireArticle(db, slug);
    for (const table of ["live_trees", "article_packs", "revisions"] as const)
      await db.deleteFrom(table).where("article_id", "=", article.id).execute();
    for (const keeper of site.keepers) await keeper.eraseArticle?.(db, article.id);
    await db.deleteFrom("articles").where("id", "=", article.id).execute();
    await audit(db, actor, "article.delete", article.slug);
  });
  site.changes.emit("articles");
}
