/** The lists of published articles: all of them, or those under a tag, an author or a series. */

import type { FrontMatter } from "../../../schemas/articles.ts";
import { dayOf } from "../../../viewer/components/article-date.ts";
import { notFound } from "../../base/refusal.ts";
import { readFrontMatter as parseFrontMatter } from "../../formats/article/markup/front-matter.ts";
import { createReport } from "../../formats/article/tree/report.ts";
import { keyFor, type Label, labelsOf } from "../../formats/labels.ts";
import type { Database } from "../../platform/database/tables.ts";
import { type Reader, readableBy } from "./audience.ts";
import type { ArticleRow } from "./queries.ts";

/** Call it in the transaction that publishes a revision. */
export async function listArticle(
  db: Database,
  { id, published_at }: Pick<ArticleRow, "id" | "published_at">,
  frontMatter: FrontMatter,
  source: string,
): Promise<void> {
  const listing = {
    place: `${dayOf(frontMatter) ?? published_at?.slice(0, 10)}_${published_at}_${id}`,
    listed: frontMatter.listed === false ? (0 as const) : (1 as const),
    // From the first question on, a picture may be part of a key.
    picture:
      frontMatter.image ??
      /\/media\/[0-9a-f]{64}\.(?:png|jpe?g|webp|gif|avif|svg)/.exec(
        source.split("<Question", 1)[0] ?? "",
      )?.[0] ??
      null,
  };
  await db
    .insertInto("listings")
    .values({ article_id: id, ...listing })
    .onConflict((conflict) => conflict.column("article_id").doUpdateSet(listing))
    .execute();
  await db.deleteFrom("labels").where("article_id", "=", id).execute();
  const labels = labelsOf(frontMatter).map((label, position) => ({ ...label, position, article_id: id }));
  if (labels.length > 0) await db.insertInto("labels").values(labels).execute();
}

export function selectPublished(db: Database) {
  return db
    .selectFrom("articles")
    .innerJoin("revisions", (join) =>
      join.onRef("revisions.article_id", "=", "id").onRef("number", "=", "live_revision"),
    );
}

/** Lists what an earlier release published. That kept no tags, so they are read from the source. */
export async function listEarlier(db: Database): Promise<void> {
  const unlisted = (from: Database) =>
    selectPublished(from).where("id", "not in", from.selectFrom("listings").select("article_id"));
  while (await unlisted(db).select("id").limit(1).executeTakeFirst())
    await db.transaction().execute(async (transaction) => {
      for (const row of await unlisted(transaction)
        .select(["id", "published_at", "source"])
        .limit(100)
        .execute())
        await listArticle(
          transaction,
          row,
          parseFrontMatter(row.source, createReport("")).frontMatter,
          row.source,
        );
    });
}

/** What the readers may see in a list, in no order yet. */
export function selectListed(db: Database, readers: Reader[], ...under: Pick<Label, "kind" | "key">[]) {
  return selectPublished(db)
    .innerJoin("listings", "listings.article_id", "id")
    .where("listed", "=", 1)
    .where(readableBy(...readers))
    .$if(under.length > 0, (query) =>
      query.where(
        "id",
        "in",
        db
          .selectFrom("labels")
          .select("labels.article_id")
          .where((eb) => eb.or(under.map(({ kind, key }) => eb.and({ kind, key })))),
      ),
    );
}

/** Refuses one that the reader would see no article under, since its very name may be private. */
export async function requireLabel(
  db: Database,
  reader: Reader,
  kind: Label["kind"],
  asked: string,
): Promise<Label> {
  const label = await selectListed(db, [reader])
    .innerJoin("labels", "labels.article_id", "id")
    .select(["kind", "key", "name"])
    .where("kind", "=", kind)
    .where("key", "=", keyFor(asked))
    .orderBy("place")
    .limit(1)
    .executeTakeFirst();
  if (!label) throw notFound("There is nothing at this address.");
  return label;
}
