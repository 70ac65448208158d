/** Finds, in the live revision, what a comment was written about. */
import type { Place, Target } from "../../../schemas/community.ts";
import { findQuote, type Quote, squash } from "../../../viewer/panels/quotes.ts";
import { findWidget, type NamedWidget } from "../../core/articles/widgets.ts";
import type { Passage } from "../../formats/passages/passages.ts";

const context = 40;
/** A shorter quote could turn up anywhere, so some of its surroundings must have survived too. */
const distinctive = 20;

export function placeWidget(widgets: NamedWidget[], id: string, was?: string): Place {
  const widget = findWidget(widgets, id);
  const label = was ?? widget?.label ?? id;
  return widget
    ? { kind: "widget", state: "here", was: label, anchor: id }
    : { kind: "widget", state: "gone", was: label };
}

/** The same words, else a stretch that differs from them by at most a third, else gone. */
export function placePassage(passages: Passage[], target: Extract<Target, { kind: "passage" }>): Place {
  const whole = passages.map(({ text }) => text).join(" ");
  const exact = findExactly(whole, target);
  const span = exact ?? findReworded(passages, target.quote);
  if (!span) return { kind: "passage", state: "gone", was: target.quote };
  const [from, to] = span;
  let end = 0;
  const holder = passages.find(({ text }) => {
    end += text.length + 1;
    return end > from;
  });
  return {
    kind: "passage",
    state: exact ? "here" : "reworded",
    was: target.quote,
    anchor: holder?.anchor,
    quote: whole.slice(from, to),
    prefix: whole.slice(Math.max(0, from - context), from),
    suffix: whole.slice(to, to + context),
  };
}

type Span = [from: number, to: number];

function findExactly(whole: string, target: Quote): Span | undefined {
  const [text, { length }] = [squash(whole), squash(target.quote)];
  const at = findQuote(text, target);
  if (at < 0) return undefined;
  const [before, after] = [squash(target.prefix ?? "").slice(-8), squash(target.suffix ?? "").slice(0, 8)];
  const fits = (before && text.endsWith(before, at)) || (after && text.startsWith(after, at + length));
  if (length < distinctive && (before || after) && !fits) return undefined;
  // Passages hold no white space but single spaces.
  let [from, to] = [0, 0];
  for (let letters = 0; letters < at + length; to++) {
    if (whole[to] === " ") continue;
    if (letters++ === at) from = to;
  }
  return [from, to];
}

const wordsOf = (text: string) => [...text.toLowerCase().matchAll(/\p{sc=Han}|[\p{L}\p{N}\p{M}]+/gu)];

function findReworded(passages: Passage[], quote: string): Span | undefined {
  const wanted = wordsOf(quote).map(([word]) => word);
  if (wanted.length < 4) return undefined;
  let best: { edits: number; span?: Span } = { edits: Math.floor(wanted.length / 3) + 1 };
  let offset = 0;
  for (const { text } of passages) {
    const lower = text.toLowerCase();
    const missing = wanted.filter((word) => !lower.includes(word)).length;
    // Sellers' algorithm, over words: for each start of the quote, its cheapest match that ends here.
    let column = Array.from({ length: wanted.length + 1 }, (_, edits) => ({ edits, from: -1 }));
    for (const { 0: word, index } of missing < best.edits ? wordsOf(text) : []) {
      const previous = column;
      let cell = { edits: 0, from: -1 };
      column = [cell];
      for (const [row, expected] of wanted.entries()) {
        const [diagonal = cell, left = cell] = [previous[row], previous[row + 1]];
        const options = [
          {
            edits: diagonal.edits + Number(word !== expected),
            from: diagonal.from < 0 ? index : diagonal.from,
          },
          { edits: left.edits + 1, from: left.from },
          { edits: cell.edits + 1, from: cell.from },
        ];
        cell = options.reduce((a, b) => (b.edits < a.edits ? b : a));
        column.push(cell);
      }
      const lengthens = cell.edits === best.edits && offset + cell.from === best.span?.[0];
      if (cell.edits < best.edits || lengthens)
        best = { edits: cell.edits, span: [offset + cell.from, offset + index + word.length] };
    }
    offset += text.length + 1;
  }
  return best.span;
}
