/** Keeps each live revision's text and search terms. Publishing does not wait for it; whoever needs the text does. */

import type { Site } from "../../app/open.ts";
import { readLiveTree } from "../../core/articles/live.ts";
import { type ArticleRow, readFrontMatter } from "../../core/articles/queries.ts";
import type { Passage } from "../../formats/passages/passages.ts";
import { languageOf } from "../../formats/passages/words.ts";
import { inBatches } from "../../platform/database/batches.ts";
import { takeLock } from "../../platform/database/facts.ts";
import type { Database } from "../../platform/database/tables.ts";
import { repeat } from "../../platform/housekeeping.ts";

export async function readText(site: Site, article: ArticleRow): Promise<Passage[]> {
  const kept = await site.db
    .selectFrom("article_texts")
    .select("passages")
    .where("article_id", "=", article.id)
    .where("revision", "=", article.live_revision)
    .executeTakeFirst();
  return kept ? JSON.parse(kept.passages) : indexArticle(site, article);
}

export function startIndexing(site: Site): () => Promise<void> {
  let [stopped, due] = [false, 0];
  site.changes.on("articles", () => {
    due = 0;
  });
  // It looks soon after a change on this server, and once a minute for what another may have left undone.
  const stop = repeat(site, 3, async () => {
    if (Date.now() < due) return;
    due = Date.now() + 60_000;
    while (!stopped && (await catchUp(site, 20, () => stopped)));
    if (!stopped) await dropUnpublished(site.db);
  });
  return () => {
    stopped = true;
    return stop();
  };
}

/** Indexes some of the articles that are behind, newest first, and says whether it did any. */
export async function catchUp(site: Site, most: number, stopped = (): boolean => false): Promise<boolean> {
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
    if (stopped()) break;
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

async function indexArticle(site: Site, article: ArticleRow): Promise<Passage[]> {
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
  return passages;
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
