/** From a compiled article to its passages and search terms, on a job thread. */
import { type Passage, readPassages } from "./passages.ts";
import { createAnalyser, formsOf } from "./words.ts";

interface DigestInput {
  tree: string;
  title: string;
  description?: string;
  language: string;
}

export function digestArticle({ language, ...article }: DigestInput): {
  passages: Passage[];
  weights: [term: string, weight: number][];
} {
  const passages = readPassages(article);
  const analyse = createAnalyser(language);
  const counts = new Map<string, number>();
  let length = 0;
  for (const [index, { kind, text }] of passages.entries()) {
    const emphasis = index === 0 ? 10 : kind === "heading" ? 3 : 1;
    for (const word of analyse(text, true)) {
      for (const term of formsOf(word)) counts.set(term, (counts.get(term) ?? 0) + emphasis);
      if (word.term) length++;
    }
  }
  // BM25's term frequency, against a typical length of 1,000 terms, in thousandths.
  const damping = 1.2 * (0.25 + (0.75 * length) / 1000);
  const weights = [...counts].map(([term, count]): [string, number] => [
    term,
    Math.ceil((1000 * count) / (count + damping)),
  ]);
  return { passages, weights };
}
