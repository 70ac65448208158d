/** Counts the kinds of work that grow faster than the text, so that a refusal is quick and the same everywhere. */

import type * as Mdast from "mdast";
import type { Code, Construct, TokenizeContext } from "micromark-util-types";
import { counted } from "../../../base/diagnostics.ts";
import { mostDepth, tooDeep } from "../tree/depth.ts";
import { TooComplex } from "../tree/report.ts";
import { visit } from "../tree/visit.ts";
import { observer } from "./spans.ts";

const mostLines = 10_000;

/**
 * How many of each mark one paragraph may hold. Pairing those of emphasis and links takes time that grows
 * with the square of their number; the others are cheap, and an HTML table has many.
 */
const mostMarks = { "*[]~!": 3000, "_`": 6000, "<$\\&": 40_000 };

export function countMarks(): Record<number, Construct> {
  return Object.fromEntries(
    Object.entries(mostMarks).flatMap(([marks, most]) => {
      const counts = new WeakMap<TokenizeContext, number>();
      const counter = observer((context) => {
        const count = (counts.get(context) ?? 0) + 1;
        counts.set(context, count);
        if (count <= most) return;
        throw new TooComplex(
          `One paragraph has over ${counted(most, "mark")} such as ${marks[0]} and ${marks[1]}. Split it with blank lines, or put it in a code block.`,
          context.now(),
        );
      });
      // Stopping inside a run of backticks would let the rest of the run open a code span.
      const atRunStart = { ...counter, previous: (code: Code) => code !== 96 };
      return [...marks].map((mark) => [mark.charCodeAt(0), mark === "`" ? atRunStart : counter]);
    }),
  );
}

/** Lines outside code blocks in one section, which is as far as the text can be cut. */
export function countLines(): (context: TokenizeContext) => void {
  const lines = new Set<number>();
  return (context) => {
    if (lines.add(context.now().line).size <= mostLines) return;
    throw new TooComplex(
      "One list, table or run of text has over 10,000 lines. Split it with a blank line and a heading, or put it in a code block.",
      context.now(),
    );
  };
}

/** An opener with no end is read to the end of the text, and then so is the next one. */
export function countReading(length: number): (context: TokenizeContext) => void {
  let room = 200_000 + length * 16;
  return (context) => {
    if (--room > 0) return;
    throw new TooComplex(
      "Too many comments, tags or formulas are opened and never closed. Close them, or put the text in a code block.",
      context.now(),
    );
  };
}

/** Of the tags that nest when left open. Others, such as `<p>` and the `<T>` of prose, may pile up harmlessly. */
const nesting = /^(?:div|span|section|blockquote|details|table|ul|ol|b|i|em|strong|font|svg)$/;

/** Sees a pile of unclosed tags as it grows, long before the whole tree could be measured. */
export function countOpenTags(): (section: Mdast.Root) => void {
  const open = new Map<string, number>();
  return (section) =>
    visit(section, "tag", ({ name, form, block, position }) => {
      if (form === "empty" || !(nesting.test(name) || /^[A-Z][a-z]/.test(name))) return;
      if (form === "open" && !block && !nesting.test(name)) return;
      const count = Math.max(0, (open.get(name) ?? 0) + (form === "open" ? 1 : -1));
      open.set(name, count);
      if (count > mostDepth * 10) throw new TooComplex(tooDeep, position?.start);
    });
}
