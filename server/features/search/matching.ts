/** Finds the articles that hold a term of each of some groups, best first, in a time that hardly grows with the site. */

import { sql } from "kysely";
import type { Reader } from "../../core/articles/audience.ts";
import { readableBy } from "../../core/articles/audience.ts";
import { rarity } from "../../formats/passages/ranking.ts";
import type { Database } from "../../platform/database/tables.ts";

/** How many of a common term's holders are looked at. */
const sample = 500;

export interface Matching {
  language: string;
  groups: string[][];
  reader: Reader;
  wanted: number;
  /** How many texts the index holds, and the highest of their numbers. */
  texts: { count: number; last: number };
}

export interface Match {
  id: string;
  slug: string;
  score: number;
}

export async function findMatches(db: Database, matching: Matching): Promise<Match[]> {
  const counted = [];
  for (const terms of matching.groups)
    counted.push({ terms, holders: await countHolders(db, terms, matching) });
  const [rarest] = counted.sort((a, b) => a.holders - b.holders);
  if (!rarest?.holders) return [];
  // Null for a text that lacks one of the groups.
  const score = sql<number>`${sql.join(
    counted.map(({ terms, holders }) => {
      const worth = Math.ceil(100 * rarity(holders, Math.max(holders, matching.texts.count)));
      return sql`max(case when term in (${sql.join(terms)}) then weight end) * ${sql.lit(worth)}`;
    }),
    sql` + `,
  )}`;

  const among = (most?: number): Promise<Match[]> => {
    const holdings = db
      .selectFrom("search_terms")
      .select("text_number")
      .where("term", "in", rarest.terms)
      .$if(Boolean(most), (query) =>
        query
          .orderBy("weight", "desc")
          .orderBy("text_number", "desc")
          .limit(most ?? 0),
      );
    const candidates = db.selectFrom(holdings.as("holdings")).select("text_number as candidate").distinct();
    // SQLite keeps to the order of a cross join.
    const scored = db
      .selectFrom(candidates.as("candidates"))
      .crossJoin("search_terms")
      .select(["candidate", score.as("score")])
      .where("term", "in", matching.groups.flat())
      .whereRef("text_number", "=", "candidate")
      .groupBy("candidate");
    // Access is read from the article itself, so that a change holds at once.
    return db
      .selectFrom(scored.as("scored"))
      .crossJoin("article_texts")
      .crossJoin("articles")
      .select(["id", "slug", "score"])
      .whereRef("number", "=", "candidate")
      .whereRef("id", "=", "article_id")
      .whereRef("revision", "=", "live_revision")
      .where("score", "is not", null)
      .where("language", "=", matching.language)
      .where(readableBy(matching.reader))
      .orderBy("score", "desc")
      .orderBy("candidate", "desc")
      .limit(matching.wanted)
      .execute();
  };
  // The articles that say most about the rarest term nearly always fill the page. If not, all are looked at.
  const found = await among(sample);
  return found.length >= matching.wanted || rarest.holders < sample ? found : among();
}

/** Exact below `sample`, and above that an estimate from how thickly the newest texts hold the term. */
async function countHolders(db: Database, terms: string[], { texts }: Matching): Promise<number> {
  const newest = db
    .selectFrom("search_terms")
    .select("text_number")
    .where("term", "in", terms)
    .orderBy("text_number", "desc")
    .limit(sample);
  const { count, first } = await db
    .selectFrom(newest.as("newest"))
    .select((eb) => [eb.fn.countAll().as("count"), eb.fn.min("text_number").as("first")])
    .executeTakeFirstOrThrow();
  if (Number(count) < sample) return Number(count);
  return Math.max(sample, (texts.count * sample) / Math.max(sample, texts.last - first + 1));
}

/** The first terms of the index that start so. */
export async function termsStarting(db: Database, start: string): Promise<string[]> {
  const rows = await db
    .selectFrom("search_terms")
    .select("term")
    .distinct()
    .where("term", ">=", start)
    .where("term", "<", `${start}\u{10ffff}`)
    .orderBy("term")
    .limit(50)
    .execute();
  return rows.map(({ term }) => term);
}
