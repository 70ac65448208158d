/** Search across articles. The index is two plain tables, the same on both databases. */

import { setImmediate } from "node:timers/promises";
import type { Hit } from "../../../schemas/community.ts";
import { createCache } from "../../base/cache.ts";
import { megabyte } from "../../base/settings.ts";
import type { Reader } from "../../core/articles/audience.ts";
import type { Compiler } from "../../core/articles/compiling.ts";
import { fold } from "../../formats/fold.ts";
import { type Passage, topAnchor } from "../../formats/passages/passages.ts";
import { bestStretch, rankPassages } from "../../formats/passages/ranking.ts";
import { type Analyser, createAnalyser } from "../../formats/passages/words.ts";
import type { Database } from "../../platform/database/tables.ts";
import type { Site } from "../../platform/site.ts";
import { catchUp } from "./indexing.ts";
import { findMatches, type Match, type Matching, termsStarting } from "./matching.ts";
import { holdsPhrases, markFor, type Query, readQuery } from "./query.ts";

interface Search {
  query: string;
  reader: Reader;
  offset: number;
  limit: number;
}

interface Census {
  languages: string[];
  texts: Matching["texts"];
  /** Whether articles were waiting to be indexed, in which case more may be. */
  behind: boolean;
}

interface Found extends Match {
  analyse: Analyser;
  asked: Query;
}

/** How many of the articles that hold a phrase's words are read for the phrase itself. */
const mostRead = 200;

export function createSearch(site: Site): (search: Search) => Promise<{ hits: Hit[]; more: boolean }> {
  const { db } = site;
  const kept = createCache<Census>(megabyte, ({ languages }) => 20 * languages.length);
  site.changes.on("articles", kept.clear);

  return async ({ query, reader, offset, limit }) => {
    if (!query.trim()) return { hits: [], more: false };
    const { languages, texts, behind } = await kept.get("", () => takeCensus(site));
    if (behind) kept.clear();
    const wanted = offset + limit + 1;
    const found: Found[] = [];
    // Whole words come first, and their starts are tried only if the page is not full.
    for (const byStart of [false, true]) {
      const round: Found[] = [];
      // A word has a different stem in each language.
      for (const language of found.length < wanted ? languages : [])
        round.push(...(await findIn(db, query, byStart, { language, reader, texts, wanted })));
      found.push(
        ...round
          .filter(({ id }) => !found.some((one) => one.id === id))
          .sort((a, b) => Number(b.score) - Number(a.score)),
      );
    }

    const hits: Hit[] = [];
    for (const { id, slug, analyse, asked } of found.slice(offset, offset + limit)) {
      const text = await readIndexed(db, id);
      if (text) hits.push({ slug, title: text.title, ...toSnippet(text.passages, asked, analyse) });
    }
    return { hits, more: found.length > offset + limit };
  };
}

async function findIn(
  db: Database,
  text: string,
  byStart: boolean,
  scope: Omit<Matching, "groups">,
): Promise<Found[]> {
  const analyse = createAnalyser(scope.language);
  const { words, phrases } = readQuery(text, analyse);
  if (byStart && !words.some(({ start }) => start)) return [];
  const groups = [];
  for (const { terms, start } of words)
    groups.push(byStart && start ? [...terms, ...(await termsStarting(db, start))] : terms);
  const asked = { phrases, words: byStart ? words : words.map(({ terms }) => ({ terms })) };
  const wanted = phrases.length > 0 ? Math.max(scope.wanted, mostRead) : scope.wanted;
  const found: Found[] = [];
  for (const match of await findMatches(db, { ...scope, groups, wanted })) {
    if (found.length === scope.wanted) break;
    if (phrases.length > 0) await setImmediate();
    if (
      phrases.length === 0 ||
      holdsPhrases(asked, (await readIndexed(db, match.id))?.passages ?? [], analyse)
    )
      found.push({ ...match, analyse, asked });
  }
  return found;
}

async function readIndexed(
  db: Database,
  id: string,
): Promise<{ title: string; passages: Passage[] } | undefined> {
  const text = await db
    .selectFrom("article_texts")
    .select(["title", "passages"])
    .where("article_id", "=", id)
    .executeTakeFirst();
  return text && { title: text.title, passages: JSON.parse(text.passages) };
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

function toSnippet(passages: Passage[], asked: Query, reading: Analyser): Pick<Hit, "anchor" | "snippet"> {
  const { terms, analyse } = markFor(asked, reading);
  // A stem is nearly always how its words start. In a long article, that spares stemming most passages.
  const starts = asked.words.map(({ terms: [term = ""] }) =>
    term.replace("=", "").slice(0, Math.max(2, term.length - 2)),
  );
  const likely = passages.slice(1).filter(({ text }) => {
    const folded = fold(text);
    return starts.some((start) => folded.includes(start));
  });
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
