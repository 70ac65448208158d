/** Turns spans into tree nodes. */
import type * as Mdast from "mdast";
import type { CompileContext, Extension, Token } from "mdast-util-from-markdown";
import { type Aside, maths } from "../tree/nodes.ts";
import type { Point } from "../tree/report.ts";
import type { SpanInfo } from "./spans.ts";
import { readTag } from "./tags.ts";

export function spansFromMarkdown(): Extension {
  /** A span's lines, without the list or quotation marks that come before them in the source. */
  let lines: { start: Point; text: string }[] = [];
  return {
    enter: {
      span() {
        lines = [];
        this.buffer();
      },
    },
    exit: {
      spanData(token) {
        lines.push({ start: token.start, text: this.sliceSerialize(token) });
      },
      span(this: CompileContext, token: Token) {
        this.resume();
        let value = "";
        const starts = lines.map(({ start, text }, index) => {
          value += "\n".repeat(start.line - (lines[index - 1] ?? { start }).start.line);
          const from = value.length;
          value += text;
          return { from, start };
        });
        const pointAt = (index: number): Point => {
          const { from, start } = starts.findLast((line) => line.from <= index) ?? {
            from: 0,
            start: token.start,
          };
          return {
            line: start.line,
            column: start.column + index - from,
            offset: (start.offset ?? 0) + index - from,
          };
        };
        this.enter(toNode(value, token.span ?? { kind: "broken", block: false }, pointAt), token);
        this.exit(token);
      },
    },
  };
}

function toNode(
  value: string,
  { kind, block }: SpanInfo,
  pointAt: (index: number) => Point,
): Mdast.RootContent {
  const aside = (as: Aside["kind"]): Aside => ({ type: "aside", kind: as, value, block });
  switch (kind) {
    case "broken":
      return aside("broken");
    case "colons":
      return aside("colons");
    case "module":
      return aside("script");
    case "braces":
      return aside(/^\{\s*\}$/.test(value.replace(/\/\*.*?\*\//gs, "")) ? "comment" : "string");
    case "maths": {
      if (value.startsWith("\\begin")) return maths(value, true);
      const fence = /^(?:\$\$?|\\\\?[([])/.exec(value)?.[0] ?? "$";
      const tex = value
        .slice(fence.length, -fence.length)
        .trim()
        .replace(/^`(.*)`$/s, "$1");
      // Jekyll writes inline maths with two dollars as well.
      const displayed = fence === "$$" && /^\$\$[ \t]*\n|\\(?:begin|tag)\b/.test(value);
      return maths(tex, block || displayed || fence.endsWith("["));
    }
    case "markup":
      if (value.startsWith("<!")) return aside("comment");
      return /^<(pre|script|style|textarea)[\s>].*<\/\1>$/is.test(value)
        ? aside("verbatim")
        : readTag(value, block, pointAt);
  }
}
