/** Keeps each live revision's text and search terms. Publishing does not wait for it; a search does. */

import type { Compiler } from "../../core/articles/compiling.ts";
import { readLiveTree } from "../../core/articles/live.ts";
import { type ArticleRow, readFrontMatter } from "../../core/articles/queries.ts";
import { languageOf } from "../../formats/passages/words.ts";
import { inBatches } from "../../platform/database/batches.ts";
import { takeLock } from "../../platform/database/facts.ts";
import type { Database } from "../../platform/database/tables.ts";
import type { Started } from "../../platform/feature.ts";
import { repeat } from "../../platform/housekeeping.ts";
import type { Site } from "../../platform/site.ts";

export function startIndexing(site: Site): Started {
  let due = 0;
  site.changes.on("articles", () => {
    due = 0;
  });
  // It looks soon after a change on this server, and once a minute for what another may have left undone.
  return repeat(site.log, 3, async (stopped) => {
    if (Date.now() < due) return;
    due = Date.now() + 60_000;
    while (!stopped.aborted && (await catchUp(site, 20, stopped)));
    if (!stopped.aborted) await dropUnpublished(site.db);
  });
}

/** Indexes some of the articles that are behind, newest first, and says whether it did any. */
export async function catchUp(site: Compiler, most: number, stopped?: AbortSignal): Promise<boolean> {
  const behind = await site.db
    .selectFrom("articles")
    .selectAll()
    .where("live_revision", "is not", null)
    .where((eb) =>
      eb.not(
        eb.exists(
          eb
            .selectFrom("article_texts")
            .select("article_id")
            .whereRef("article_id", "=", "articles.id")
            .whereRef("revision", "=", "live_revision"),
        ),
      ),
    )
    .orderBy("updated_at", "desc")
    .limit(most)
    .execute();
  let indexed = false;
  for (const article of behind) {
    if (stopped?.aborted) break;
    try {
      await indexArticle(site, article);
      indexed = true;
    } catch (error) {
      site.log.warn(
        { article: article.slug, reason: (error as Error).message },
        "could not index an article",
      );
    }
  }
  return indexed;
}

async function indexArticle(site: Compiler, article: ArticleRow): Promise<void> {
  const { id: article_id } = article;
  const revision = article.live_revision ?? 0;
  const { front_matter } = await site.db
    .selectFrom("revisions")
    .select("front_matter")
    .where((eb) => eb.and({ article_id, number: revision }))
    .executeTakeFirstOrThrow();
  const { title, description, lang } = readFrontMatter(front_matter, article.slug);
  const language = languageOf(lang);
  const tree = await readLiveTree(site, article);
  const { passages, weights } = await site.lanes.articles.run("digestArticle", {
    tree,
    title,
    description,
    language,
  });

  await site.db.transaction().execute(async (db) => {
    await takeLock(db, "search");
    const now = await db
      .selectFrom("articles")
      .leftJoin("article_texts", "article_id", "id")
      .select(["live_revision", "revision"])
      .where("id", "=", article_id)
      .executeTakeFirst();
    // Another publish, or another server's indexing, got here first.
    if (now?.live_revision !== revision || now.revision === revision) return;
    await dropText(db, article_id);
    const last = await db
      .selectFrom("article_texts")
      .select("number")
      .orderBy("number", "desc")
      .limit(1)
      .executeTakeFirst();
    const number = (last?.number ?? 0) + 1;
    const terms = JSON.stringify(weights.map(([term]) => term));
    await db
      .insertInto("article_texts")
      .values({ article_id, number, revision, language, title, passages: JSON.stringify(passages), terms })
      .execute();
    for (const batch of inBatches(weights))
      await db
        .insertInto("search_terms")
        .values(batch.map(([term, weight]) => ({ term, text_number: number, weight })))
        .execute();
  });
}

async function dropText(transaction: Database, articleId: string): Promise<void> {
  const old = await transaction
    .deleteFrom("article_texts")
    .where("article_id", "=", articleId)
    .returning(["number", "terms"])
    .executeTakeFirst();
  if (!old) return;
  for (const batch of inBatches<string>(JSON.parse(old.terms)))
    await transaction
      .deleteFrom("search_terms")
      .where("term", "in", batch)
      .where("text_number", "=", old.number)
      .execute();
}

export async function dropUnpublished(db: Database): Promise<void> {
  const gone = await db
    .selectFrom("article_texts")
    .leftJoin("articles", "id", "article_id")
    .select("article_id")
    .where("live_revision", "is", null)
    .limit(100)
    .execute();
  for (const { article_id } of gone)
    await db.transaction().execute(async (transaction) => {
      await takeLock(transaction, "search");
      await dropText(transaction, article_id);
    });
}
