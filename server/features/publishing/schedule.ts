import { operator } from "../../core/accounts/actor.ts";
import { audit } from "../../core/accounts/audit.ts";
import { compileInLane } from "../../core/articles/compiling.ts";
import { indexPacks, requireRevision, unscheduled } from "../../core/articles/queries.ts";
import { asLive, keepLive } from "../../core/articles/save.ts";
import type { Site } from "../../platform/site.ts";

/** Publishes each revision whose time has come. The row is claimed as it is changed, so one server of several does it. */
export async function publishDue(site: Site): Promise<void> {
  const due = await site.db
    .selectFrom("articles")
    .selectAll()
    .where("scheduled_at", "<=", new Date().toISOString())
    .orderBy("scheduled_at")
    .limit(20)
    .execute();
  for (const before of due) {
    const { id, slug, scheduled_at } = before;
    const { number, source, saved_by } = await requireRevision(
      site.db,
      before,
      before.scheduled_revision ?? 0,
    );
    const unlimited = { ...site, settings: { ...site.settings, CUEBOOK_MAX_ARTICLE_MB: Infinity } };
    const { tree, outline } = await compileInLane(unlimited, { slug, source });
    const actor = { ...operator, name: `${saved_by}, by schedule` };
    await site.db.transaction().execute(async (db) => {
      const article = await db
        .updateTable("articles")
        .set(
          outline
            ? { ...asLive(site.settings, before, number), updated_at: new Date().toISOString() }
            : unscheduled,
        )
        .where((eb) => eb.and({ id, scheduled_at, scheduled_revision: number }))
        .returningAll()
        .executeTakeFirst();
      if (!article) return;
      if (!outline) return audit(db, actor, "article.schedule-failed", slug, "It took too long to read.");
      await db
        .updateTable("revisions")
        .set({ status: "published" })
        .where((eb) => eb.and({ article_id: id, number }))
        .execute();
      await keepLive({ ...site, db }, actor, article, tree);
      await indexPacks(db, article);
    });
    site.changes.emit("articles");
  }
}
