/** Search across articles. The index is two plain tables, the same on both databases. */
import type { Hit } from "../../../schemas/community.ts";
import { createCache } from "../../base/cache.ts";
import { megabyte } from "../../base/settings.ts";
import type { Compiler } from "../../core/articles/compiling.ts";
import { type Passage, topAnchor } from "../../formats/passages/passages.ts";
import { bestStretch, rankPassages } from "../../formats/passages/ranking.ts";
import { type Analyser, createAnalyser, termsOf } from "../../formats/passages/words.ts";
import type { Site } from "../../platform/site.ts";
import { catchUp } from "./indexing.ts";
import { findMatches, type Matching } from "./matching.ts";

interface Search {
  query: string;
  members: boolean;
  offset: number;
  limit: number;
}

interface Census {
  languages: string[];
  texts: Matching["texts"];
  /** Whether articles were waiting to be indexed, in which case more may be. */
  behind: boolean;
}

export function createSearch(site: Site): (search: Search) => Promise<{ hits: Hit[]; more: boolean }> {
  const { db } = site;
  const kept = createCache<Census>(megabyte, ({ languages }) => 20 * languages.length);
  site.changes.on("articles", kept.clear);

  return async ({ query, members, offset, limit }) => {
    if (!query.trim()) return { hits: [], more: false };
    const { languages, texts, behind } = await kept.get("", () => takeCensus(site));
    if (behind) kept.clear();
    const found = [];
    // A word has a different stem in each language.
    for (const language of languages) {
      const analyse = createAnalyser(language);
      const terms = termsOf(analyse, query).slice(0, 10);
      for (const match of await findMatches(db, {
        language,
        terms,
        members,
        texts,
        wanted: offset + limit + 1,
      }))
        found.push({ ...match, analyse, terms });
    }
    found.sort((a, b) => Number(b.score) - Number(a.score));

    const hits: Hit[] = [];
    for (const { id, slug, analyse, terms } of found.slice(offset, offset + limit)) {
      const text = await db
        .selectFrom("article_texts")
        .select(["title", "passages"])
        .where("article_id", "=", id)
        .executeTakeFirst();
      if (text)
        hits.push({ slug, title: text.title, ...toSnippet(JSON.parse(text.passages), terms, analyse) });
    }
    return { hits, more: found.length > offset + limit };
  };
}

async function takeCensus(site: Compiler): Promise<Census> {
  const behind = await catchUp(site, 25);
  const rows = await site.db
    .selectFrom("article_texts")
    .select((eb) => ["language", eb.fn.countAll().as("count"), eb.fn.max("number").as("last")])
    .groupBy("language")
    .execute();
  return {
    languages: rows.map(({ language }) => language),
    texts: {
      count: rows.reduce((sum, { count }) => sum + Number(count), 0),
      last: Math.max(0, ...rows.map(({ last }) => last)),
    },
    behind,
  };
}

function toSnippet(passages: Passage[], terms: string[], analyse: Analyser): Pick<Hit, "anchor" | "snippet"> {
  // A stem is nearly always how its words start. In a long article, that spares stemming most passages.
  const starts = terms.map((term) => term.slice(0, Math.max(2, term.length - 2)));
  const likely = passages
    .slice(1)
    .filter(({ text }) => starts.some((start) => text.toLowerCase().includes(start)));
  const bestOf = (some: Passage[]) => {
    const ranked = rankPassages(some, terms, analyse).filter(({ matches }) => matches.length > 0);
    return ranked.find(({ passage }) => passage.kind !== "heading") ?? ranked[0];
  };
  const opening = passages.find(({ kind }) => kind === "text");
  const best =
    bestOf(likely.slice(0, 60)) ??
    bestOf(passages.slice(1, 2000)) ??
    (opening && { passage: opening, score: 0, matches: [] });
  if (!best) return { anchor: topAnchor, snippet: [] };
  const { text, anchor } = best.passage;
  const [start, end] = bestStretch(best, 240);
  const snippet = [{ text: start > 0 ? "… " : "", match: false }];
  let at = start;
  for (const { from, to } of best.matches.filter(({ from, to }) => from >= start && to <= end)) {
    snippet.push({ text: text.slice(at, from), match: false }, { text: text.slice(from, to), match: true });
    at = to;
  }
  snippet.push({ text: text.slice(at, end) + (end < text.length ? " …" : ""), match: false });
  return { anchor, snippet: snippet.filter((part) => part.text) };
}
