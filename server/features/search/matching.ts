/** Finds the articles that hold every one of some terms, best first, in a time that hardly grows with the site. */
import { sql } from "kysely";
import { rarity } from "../../formats/passages/ranking.ts";
import type { Database } from "../../platform/database/tables.ts";

/** How many of a common term's holders are looked at. */
const sample = 500;

export interface Matching {
  language: string;
  terms: string[];
  members: boolean;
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
  for (const term of matching.terms) counted.push({ term, holders: await countHolders(db, term, matching) });
  const [rarest] = counted.sort((a, b) => a.holders - b.holders);
  if (!rarest?.holders) return [];
  const worth = counted.map(
    ({ term, holders }) =>
      sql`when ${term} then cast(${Math.ceil(100 * rarity(holders, Math.max(holders, matching.texts.count)))} as integer)`,
  );

  const among = (most?: number): Promise<Match[]> => {
    const candidates = db
      .selectFrom("search_terms")
      .select("text_number as candidate")
      .where("term", "=", rarest.term)
      .$if(Boolean(most), (query) =>
        query
          .orderBy("weight", "desc")
          .orderBy("text_number", "desc")
          .limit(most ?? 0),
      );
    // SQLite keeps to the order of a cross join.
    const scored = db
      .selectFrom(candidates.as("candidates"))
      .crossJoin("search_terms")
      .select(["candidate", sql<number>`sum(weight * case term ${sql.join(worth, sql` `)} end)`.as("score")])
      .where("term", "in", matching.terms)
      .whereRef("text_number", "=", "candidate")
      .groupBy("candidate")
      .having((eb) => eb.fn.countAll(), "=", matching.terms.length);
    // Access is read from the article itself, so that a change holds at once.
    return db
      .selectFrom(scored.as("scored"))
      .crossJoin("article_texts")
      .crossJoin("articles")
      .select(["id", "slug", "score"])
      .whereRef("number", "=", "candidate")
      .whereRef("id", "=", "article_id")
      .whereRef("revision", "=", "live_revision")
      .where("language", "=", matching.language)
      .$if(!matching.members, (query) => query.where("access", "=", "public"))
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
async function countHolders(db: Database, term: string, { texts }: Matching): Promise<number> {
  const newest = db
    .selectFrom("search_terms")
    .select("text_number")
    .where("term", "=", term)
    .orderBy("text_number", "desc")
    .limit(sample);
  const { count, first } = await db
    .selectFrom(newest.as("newest"))
    .select((eb) => [eb.fn.countAll().as("count"), eb.fn.min("text_number").as("first")])
    .executeTakeFirstOrThrow();
  if (Number(count) < sample) return Number(count);
  return Math.max(sample, (texts.count * sample) / Math.max(sample, texts.last - first + 1));
}
