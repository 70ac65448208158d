/**
 * Parses with MDX's processor, but with our own tokenizer for tags, braces and imports: MDX's own throws
 * at the first `<` or `{` that is not JavaScript, which most real articles hold somewhere.
 */

import { createProcessor } from "@mdx-js/mdx";
import type * as Mdast from "mdast";
import type { Extension as TreeExtension } from "mdast-util-from-markdown";
import { cjkFriendlyExtension } from "micromark-extension-cjk-friendly";
import { gfmStrikethroughCjkFriendly } from "micromark-extension-cjk-friendly-gfm-strikethrough";
import { htmlBlockNames, htmlRawNames } from "micromark-util-html-tag-name";
import type { Construct, Extension, Token, TokenizeContext } from "micromark-util-types";
import remarkFrontmatter from "remark-frontmatter";
import remarkGfm from "remark-gfm";
import type { Processor } from "unified";
import { packComponents } from "../../../../schemas/components/packs.ts";
import { createMemo } from "../tree/memo.ts";
import { forText, whereNeeded } from "./autolinks.ts";
import { countLines, countMarks, countReading } from "./effort.ts";
import { spansFromMarkdown } from "./from-markdown.ts";
import { guessPartners, type Indentation, watchIndentation } from "./indentation.ts";
import * as matchers from "./matchers.ts";
import { type ParsedSection, parseInSections } from "./sections.ts";
import { blockLine, inline, type LineRules, type Look, matchEnd, observer, type Syntax } from "./spans.ts";
import { withBarsKept } from "./table-bars.ts";

const markup: Syntax = { kind: "markup", match: matchers.markup };
const broken: Syntax = { kind: "broken", match: () => matchers.brokenTag(Object.keys(packComponents)) };
const braces: Syntax = { kind: "braces", match: matchers.proseBraces };
const dollars: Syntax = { kind: "maths", match: matchers.dollarMaths };
const brackets: Syntax = { kind: "maths", match: matchers.bracketMaths };
const colons: Syntax = { kind: "colons", match: matchers.colonLine };
const statement: Syntax = { kind: "module", match: matchers.moduleStatement };

const displayOpener = /^(?:\$\$|\\+\[|\\begin)/;

const code = (character: string): number => character.charCodeAt(0);
const notAfter = (character: string): Construct["previous"] =>
  function (previous) {
    return previous !== code(character) || this.events.at(-1)?.[1].type === "characterEscape";
  };

export function isBlockName(name: string): boolean {
  return htmlBlockNames.includes(name.toLowerCase()) || htmlRawNames.includes(name.toLowerCase());
}

function admits(context: TokenizeContext, first: Token): boolean {
  const text = context.sliceSerialize(first);
  if (first.span?.kind === "maths") return true;
  if (first.span?.kind === "module") return !context.interrupt && first.start.column === 1;
  // A comment or a string can sit in the middle of a paragraph, unless a blank line ends the paragraph.
  if (first.span?.kind === "braces") return !context.interrupt || /\n\s*\n/.test(text);
  const name = /^<\/?([\w.-]+)/.exec(text)?.[1];
  return !context.interrupt || !name || /^[A-Z]/.test(name) || isBlockName(name);
}

function createSyntax(
  indentation: Indentation,
  { read, willMatch }: Pick<LineRules, "read" | "willMatch">,
  onLineStart: Look,
  isDeclared?: (name: string) => boolean,
): Extension[] {
  const inBraces: Syntax[] = isDeclared
    ? [braces, { kind: "braces", match: () => matchers.proseExpression(isDeclared) }]
    : [braces];
  const atLineStart = observer((context) => {
    onLineStart(context);
    indentation.atLineStart(context);
  });
  const anywhere = { [code("<")]: markup, [code("{")]: braces };
  const alone = {
    [code("$")]: dollars,
    [code("\\")]: brackets,
    [code(":")]: colons,
    [code("i")]: statement,
    [code("e")]: statement,
  };
  const line = blockLine({
    syntaxAt: (at, first) => anywhere[at ?? 0] ?? (first ? alone[at ?? 0] : undefined),
    admits,
    onLine: indentation.onLine,
    willMatch,
    read,
  });
  return [
    {
      disable: { null: ["htmlFlow", "htmlText"] },
      flowInitial: { null: atLineStart, 32: atLineStart, [-1]: atLineStart, [-2]: atLineStart },
      flow: Object.fromEntries(Object.keys({ ...anywhere, ...alone }).map((at) => [at, line])),
      text: {
        [code("<")]: [inline(markup, read), inline(broken, read)],
        [code("{")]: inBraces.map((syntax) => inline(syntax, read, notAfter("{"))),
        [code("$")]: inline(dollars, read, notAfter("$")),
        [code("\\")]: inline(brackets, read),
      },
    },
    // CommonMark's rule for emphasis beside punctuation assumes spaces between words.
    cjkFriendlyExtension(),
    gfmStrikethroughCjkFriendly({ singleTilde: false }),
    { text: countMarks() },
  ];
}

function parseWith(syntax: Extension[], text: string, withFrontMatter: boolean): Mdast.Root {
  function remarkSpans(this: Processor): void {
    const data = this.data() as {
      micromarkExtensions?: Extension[];
      fromMarkdownExtensions?: TreeExtension[];
    };
    data.micromarkExtensions = [
      ...(data.micromarkExtensions ?? []).map((one) => forText(one, text)),
      ...syntax,
    ];
    data.fromMarkdownExtensions = [
      ...(data.fromMarkdownExtensions ?? []).flat().map(whereNeeded),
      spansFromMarkdown(),
    ];
  }
  // A lone tilde means "about" far more often than it strikes through.
  const processor = createProcessor({
    format: "md",
    remarkPlugins: [[remarkGfm, { singleTilde: false }], remarkSpans],
  });
  return (withFrontMatter ? processor.use(remarkFrontmatter) : processor).parse(text);
}

/** micromark's own lists of what is defined. GFM adds the second. */
type Definitions = { defined: string[]; gfmFootnotes?: string[] };

const parsed = createMemo();

const shifted = (section: ParsedSection, by: number): ParsedSection => ({
  ...section,
  indentedUntil: section.indentedUntil + by,
});

// These two give what a section's reading depends on outside its own text.
function partnersIn(text: string, offset: number, partners: Map<number, number>): number[] {
  return [...text.matchAll(/<[A-Za-z]/g)].map(
    ({ index }) => (partners.get(offset + index) ?? offset) - offset,
  );
}

function namesIn(text: string, isDeclared?: (name: string) => boolean): string[] {
  return isDeclared && text.includes("{")
    ? [...new Set(text.match(/[\p{L}_][\p{L}\p{N}_]*/gu))].filter(isDeclared)
    : [];
}

export function parse(
  source: string,
  withFrontMatter: boolean,
  sectionSize = 4000,
  isDeclared?: (name: string) => boolean,
): Mdast.Root {
  return withBarsKept(source, (text) => parseMasked(text, withFrontMatter, sectionSize, isDeclared));
}

function parseMasked(
  source: string,
  withFrontMatter: boolean,
  sectionSize: number,
  isDeclared?: (name: string) => boolean,
): Mdast.Root {
  const partners = guessPartners(source);
  const spend = countReading(source.length);
  // Front matter may hold blank lines, so no cut is made before its end.
  const head = withFrontMatter ? (/\n---[ \t]*\r?$/m.exec(source)?.index ?? 0) : 0;

  return parseInSections(source, sectionSize, head, ({ text, offset, labels, indentedUntil }) => {
    const key = JSON.stringify([
      text,
      labels,
      withFrontMatter && offset === 0,
      Math.max(-1, indentedUntil - offset),
      partnersIn(text, offset, partners),
      namesIn(text, isDeclared),
    ]);
    const known = parsed.get(key);
    if (known) return shifted(JSON.parse(known), offset);
    /** A section that looked past its own end may read otherwise when that text changes. */
    let selfContained = true;
    const indentation = watchIndentation(partners, offset, indentedUntil);
    const countLine = countLines();
    let starved = false;
    let definitions: Definitions | undefined;
    const willMatch: LineRules["willMatch"] = (context, kind) => {
      const from = offset + context.now().offset;
      if (kind.kind === "maths" && !displayOpener.test(source.slice(from, from + 6))) return false;
      let reach = from;
      const end = matchEnd(kind, source, from, () => {
        reach++;
        spend(context);
      });
      selfContained &&= reach + (text.includes("\r") ? text.length : 0) < offset + text.length - 1;
      starved ||= end !== undefined && end >= offset + text.length - 1;
      return end !== undefined;
    };
    const syntax = createSyntax(
      indentation,
      { read: spend, willMatch },
      (context) => {
        countLine(context);
        if (definitions) return;
        definitions = context.parser;
        definitions.gfmFootnotes ??= [];
        for (const label of labels) {
          if (label.startsWith("^")) definitions.gfmFootnotes.push(label.slice(1));
          else definitions.defined.push(label);
        }
      },
      isDeclared,
    );
    const tree = parseWith(syntax, text, withFrontMatter && offset === 0);
    const { defined = [], gfmFootnotes = [] } = definitions ?? {};
    const section = {
      tree,
      starved,
      labels: [...defined, ...gfmFootnotes.map((label) => `^${label}`)],
      indentedUntil: indentation.until(),
    };
    if (selfContained) parsed.set(key, JSON.stringify(shifted(section, -offset)));
    return section;
  });
}
