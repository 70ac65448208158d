/** What the assistant knows of an article. */
import type { Question } from "../../../schemas/assistant.ts";
import { squash } from "../../../viewer/panels/quotes.ts";
import type { Compiler } from "../../core/articles/compiling.ts";
import type { LiveArticle } from "../../core/articles/live.ts";
import { readText } from "../../core/articles/text.ts";
import type { Passage } from "../../formats/passages/passages.ts";
import { type Ranked, rankPassages } from "../../formats/passages/ranking.ts";
import { analyseFor, createAnalyser, languageOf, termsOf } from "../../formats/passages/words.ts";

export interface Knowledge {
  passages: Passage[];
  /** Those that match the question, best first. */
  ranked: Ranked[];
  /** The one that the reader is at. */
  here?: Passage;
}

export async function gatherKnowledge(
  site: Compiler,
  live: LiveArticle,
  asked: Question,
): Promise<Knowledge> {
  const passages = await readText(site, live);
  for (const { id, shown } of live.visuals) {
    const text = shown?.manifest.description?.replace(/\s+/g, " ").trim().slice(0, 1000);
    const caption = passages.findLastIndex(({ anchor }) => anchor === id);
    if (text)
      passages.splice(caption < 0 ? passages.length : caption + 1, 0, { anchor: id, kind: "pack", text });
  }
  const analyse = createAnalyser(languageOf(live.frontMatter.lang));
  const here = findPosition(passages, asked);
  // A question with no words of its own, such as "Why?", is about the last one that had some.
  const { question } =
    [asked, ...asked.history.toReversed()].find((one) => analyse(one.question).length > 0) ?? asked;
  const matching = analyseFor(question, analyse);
  const ranked = rankPassages(passages, termsOf(matching, question).slice(0, 40), matching)
    .map((one) => (one.passage.anchor === here?.anchor ? { ...one, score: one.score * 1.15 } : one))
    .sort((a, b) => b.score - a.score);
  return { passages, ranked, here };
}

function findPosition(passages: Passage[], { anchor, near = "" }: Question): Passage | undefined {
  const words = squash(near).slice(0, 60);
  const holders = words ? passages.filter(({ text }) => squash(text).includes(words)) : [];
  const atAnchor = (passage: Passage): boolean => passage.anchor === anchor;
  return holders.find(atAnchor) ?? holders[0] ?? passages.find(atAnchor);
}
