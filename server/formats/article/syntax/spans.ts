/** Runs matchers inside micromark, which is what keeps them out of code and their positions true. */
import type { Code, Construct, Effects, State, Token, TokenizeContext } from "micromark-util-types";
import { TooComplex } from "../tree/report.ts";
import type { Matcher } from "./matchers.ts";

declare module "micromark-util-types" {
  interface TokenTypeMap {
    span: "span";
    spanData: "spanData";
  }
  interface Token {
    span?: SpanInfo;
  }
}

export type SpanKind = "markup" | "broken" | "braces" | "maths" | "module" | "colons";

export interface SpanInfo {
  kind: SpanKind;
  block: boolean;
}

export interface Syntax {
  kind: SpanKind;
  match(): Matcher;
}

export type Look = (context: TokenizeContext) => void;

// micromark's codes: -5 to -3 end a line, -2 is a tab, and -1 pads a tab to its stop.
const endsLine = (code: Code): boolean => code !== null && code < -2;
const isBlank = (code: Code): boolean => code === -2 || code === -1 || code === 32;

function toCharacter(code: Code): string {
  if (code === null) return "";
  return endsLine(code) ? "\n" : code < 0 ? " " : String.fromCharCode(code);
}

/** Where a match that starts at `from` in plain text ends, if there is one. */
export function matchEnd(
  { match }: Syntax,
  text: string,
  from: number,
  onRead: () => void,
): number | undefined {
  const matcher = match();
  matcher.next();
  for (let index = from; index <= text.length; index++) {
    const character = text[index] ?? "";
    if (character === "\r" && text[index + 1] === "\n") continue;
    onRead();
    const { done, value } = matcher.next(character === "\r" ? "\n" : character === "\t" ? " " : character);
    if (done) return value ? index : undefined;
  }
  return undefined;
}

function readSpan(
  context: TokenizeContext,
  effects: Effects,
  syntax: Syntax,
  block: boolean,
  read: Look,
  ok: (token: Token) => State,
  nok: State,
): State {
  const matcher = syntax.match();
  matcher.next();
  let inData = false;
  const leaveData = (): void => {
    if (inData) effects.exit("spanData");
    inData = false;
  };
  const finish: State = (code) => {
    leaveData();
    return ok(effects.exit("span"))(code);
  };
  const step: State = (code) => {
    read(context);
    const { done, value: verdict } = matcher.next(toCharacter(code));
    if (done && verdict === "past") return finish(code);
    if (code === null || (done && !verdict)) return nok(code);
    if (endsLine(code)) {
      leaveData();
      effects.enter("lineEnding");
      effects.consume(code);
      effects.exit("lineEnding");
      // A line that has left the list or quotation cannot continue a block that began inside it.
      return (next) => (block && context.parser.lazy[context.now().line] ? nok(next) : step(next));
    }
    if (!inData) effects.enter("spanData");
    inData = true;
    effects.consume(code);
    return done ? finish : step;
  };
  return (code) => {
    effects.enter("span", { span: { kind: syntax.kind, block } });
    return step(code);
  };
}

export function inline(syntax: Syntax, read: Look, previous?: Construct["previous"]): Construct {
  return {
    previous,
    tokenize(effects, ok, nok) {
      if (previous && !previous.call(this, this.previous)) return nok;
      return readSpan(this, effects, syntax, false, read, () => ok, nok);
    },
  };
}

export interface LineRules {
  /** The syntax that may start at a character. */
  syntaxAt(code: Code, first: boolean): Syntax | undefined;
  /** Whether the line's first span may stand as a block here. */
  admits(context: TokenizeContext, first: Token): boolean;
  onLine?(context: TokenizeContext, spans: Token[]): void;
  /**
   * Whether the syntax will match from here. micromark looks for no list or quotation in the lines that a
   * block has read, even if the block then fails, so a block must know before it starts.
   */
  willMatch(context: TokenizeContext, syntax: Syntax): boolean;
  /** Is told of each character that a matcher is given. */
  read: Look;
}

const mostSpans = 10_000;

/** A line that holds nothing but spans, which may run on over more lines. */
export function blockLine({ syntaxAt, admits, onLine, willMatch, read }: LineRules): Construct {
  return {
    concrete: true,
    tokenize(effects, ok, nok) {
      const spans: Token[] = [];
      const start: State = (code) => {
        const syntax = syntaxAt(code, spans.length === 0);
        if (syntax && willMatch(this, syntax))
          return readSpan(this, effects, syntax, true, read, afterSpan, nok)(code);
        // A span with a blank line in it cannot be read again as part of a paragraph, so the words after it
        // start one of their own.
        if (!spans.some((span) => /\n[ \t]*\r?\n/.test(this.sliceSerialize(span)))) return nok(code);
        effects.enter("paragraph");
        effects.enter("chunkText", { contentType: "text" });
        return rest(code);
      };
      const afterSpan = (token: Token): State => {
        if (spans.push(token) > mostSpans) {
          const message = "One line has over 10,000 tags in a row. Split it, or put it in a code block.";
          throw new TooComplex(message, token.start);
        }
        return spans.length > 1 || admits(this, token) ? between : nok;
      };
      const between: State = (code) => {
        if (code === null || endsLine(code)) {
          if (!this.interrupt) onLine?.(this, spans);
          return ok(code);
        }
        if (!isBlank(code)) return start(code);
        effects.enter("whitespace");
        return blanks(code);
      };
      const blanks: State = (code) => {
        if (isBlank(code)) {
          effects.consume(code);
          return blanks;
        }
        effects.exit("whitespace");
        return between(code);
      };
      const rest: State = (code) => {
        if (code !== null && !endsLine(code)) {
          effects.consume(code);
          return rest;
        }
        effects.exit("chunkText");
        effects.exit("paragraph");
        return between(code);
      };
      return start;
    },
  };
}

/** Looks at a place in the text and never matches. */
export function observer(look: Look): Construct {
  return {
    partial: true,
    tokenize(_effects, _ok, nok) {
      look(this);
      return nok;
    },
  };
}
