/** Which passages, and which words in them, best match some terms. */
import type { Passage } from "./passages.ts";
import type { Analyser, Word } from "./words.ts";

export interface Ranked {
  passage: Passage;
  score: number;
  matches: Word[];
}

export const rarity = (holders: number, all: number): number =>
  Math.log(1 + (all - holders + 0.5) / (holders + 0.5));

/** By BM25, best first. A term in the heading above counts a little. Passages with no match are left out. */
export function rankPassages(passages: Passage[], terms: string[], analyse: Analyser): Ranked[] {
  const wanted = new Set(terms);
  const holders = new Map<string, number>();
  let heading: Word[] = [];
  const read = passages.map((passage) => {
    const words = analyse(passage.text);
    const matches = words.filter(({ term }) => wanted.has(term));
    for (const term of new Set(matches.map(({ term }) => term)))
      holders.set(term, (holders.get(term) ?? 0) + 1);
    if (passage.kind === "heading") heading = matches;
    return {
      passage,
      matches,
      length: words.length,
      above: ["text", "caption"].includes(passage.kind) ? heading : [],
    };
  });
  const typical = read.reduce((sum, { length }) => sum + length, 0) / read.length || 1;
  return read
    .filter(({ matches, above }) => matches.length + above.length > 0)
    .map(({ passage, matches, above, length }) => {
      let score = 0;
      for (const [term, held] of holders) {
        const times = (words: Word[]): number => words.filter((word) => word.term === term).length;
        const count = times(matches) + 0.3 * times(above);
        score += (rarity(held, read.length) * count) / (count + 1.2 * (0.6 + (0.4 * length) / typical));
      }
      return { passage, matches, score };
    })
    .sort((a, b) => b.score - a.score);
}

/** The stretch of at most `most` characters that holds the most terms, from a sentence's start if one is near. */
export function bestStretch(
  { passage: { text }, matches }: Ranked,
  most: number,
): [from: number, to: number] {
  if (text.length <= most) return [0, text.length];
  const some = matches.slice(0, 200);
  const variety = (start: number): number =>
    new Set(some.filter(({ from, to }) => from >= start && to <= start + most * 0.6).map(({ term }) => term))
      .size;
  const first = some.reduce(
    (best, { from }) => (variety(from) > variety(best) ? from : best),
    some[0]?.from ?? 0,
  );
  const earliest = Math.max(0, Math.ceil(first - most * 0.4));
  const lead = text.slice(earliest, first);
  const sentence = lead.lastIndexOf(". ");
  const from = sentence >= 0 ? earliest + sentence + 2 : earliest && earliest + lead.indexOf(" ") + 1;
  if (from + most >= text.length) return [from, text.length];
  const stretch = text.slice(from, from + most);
  const end = [stretch.lastIndexOf(". ") + 1, stretch.lastIndexOf(" ")].find((at) => at > most * 0.7);
  return [from, from + (end ?? most)];
}
