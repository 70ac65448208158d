/**
 * Markdown reads an indented line as code; MDX and HTML authors indent whatever is between two tags. Both
 * get their way: indented code is off from a tag on its own line to that tag's partner.
 */
import type { Token, TokenizeContext } from "micromark-util-types";

export interface Indentation {
  onLine(context: TokenizeContext, spans: Token[]): void;
  atLineStart(context: TokenizeContext): void;
  /** The offset in the whole text up to which indented code is off. */
  until(): number;
}

/** For a section that starts at `base` in the whole text. */
export function watchIndentation(partners: Map<number, number>, base: number, until: number): Indentation {
  let offUntil = until;
  const update = (context: TokenizeContext): void => {
    const disabled = context.parser.constructs.disable;
    const off = base + context.now().offset <= offUntil;
    if (off === disabled.null?.includes("codeIndented")) return;
    disabled.null = off
      ? [...(disabled.null ?? []), "codeIndented"]
      : disabled.null?.filter((name) => name !== "codeIndented");
  };
  return {
    onLine(context, spans) {
      for (const span of spans) {
        if (!context.sliceSerialize(span).endsWith("/>"))
          offUntil = Math.max(offUntil, partners.get(base + span.start.offset) ?? -1);
      }
      update(context);
    },
    atLineStart: update,
    until: () => offUntil,
  };
}

/** The tokenizer cannot look ahead, so this does. It decides nothing but how far that rule reaches. */
export function guessPartners(source: string): Map<number, number> {
  const open = new Map<string, number[]>();
  const partners = new Map<number, number>();
  for (const { 1: slash, 2: name = "", 3: empty, index } of source.matchAll(
    /<(\/?)([A-Za-z][\w.-]*)(?![\w.-])([^<>]*\/>)?/g,
  )) {
    const stack = open.get(name) ?? [];
    open.set(name, stack);
    if (slash) partners.set(stack.pop() ?? -1, index);
    else if (!empty) stack.push(index);
  }
  return partners;
}
