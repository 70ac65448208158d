/** The answer when there is no model: the article's own words. */
import type { AnswerEvent } from "../../../schemas/assistant.ts";
import { bestStretch } from "../../formats/passages/ranking.ts";
import type { Knowledge } from "./knowledge.ts";

const escapeMarkdown = (text: string): string =>
  text.replace(/[\\`*_[\]<>&~|#]|^[-+]|(?<=^\d+)[.)]/g, "\\$&");

export function* answerWithQuotations({ ranked }: Knowledge): Generator<AnswerEvent> {
  yield { type: "start", mode: "quotations" };
  const prose = ranked.filter(({ passage }) => passage.kind !== "heading");
  const candidates = prose.length > 0 ? prose : ranked;
  const least = (candidates[0]?.score ?? 0) / 2;
  const quotes = new Map<string, string>();
  for (const one of candidates) {
    if (one.score < least || quotes.size === 3) break;
    const quote = one.passage.text.slice(...bestStretch(one, 500));
    if (!quotes.has(quote)) quotes.set(quote, one.passage.anchor);
  }
  yield {
    type: "text",
    text:
      quotes.size > 0
        ? "These are quotations from the article that best match your words, not a written answer."
        : "Nothing in the article matches those words. Try others.",
  };
  for (const [index, [quote, anchor]] of [...quotes].entries()) {
    yield { type: "source", anchor, quote };
    yield { type: "text", text: `\n\n> ${escapeMarkdown(quote)} [${index + 1}]` };
  }
}
