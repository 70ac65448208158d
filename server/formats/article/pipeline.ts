/** source → tree → widget IDs → checks → a safe tree for React. It runs on a job thread and stores nothing. */

import type * as Hast from "hast";
import type { FrontMatter } from "../../../schemas/articles.ts";
import type { Diagnostic } from "../../../schemas/diagnostic.ts";
import type { Model } from "../../../viewer/stage/state/model.ts";
import { inLanguage } from "../language.ts";
import { gatherReferences, placeCitations } from "./html/citations.ts";
import { linkCrossReferences, numberEquations } from "./html/cross-references.ts";
import { markDirections } from "./html/directions.ts";
import { anchorHeadings, type Heading, takeTitle } from "./html/headings.ts";
import { highlightCode } from "./html/highlight.ts";
import { layOut } from "./html/layout.ts";
import { typesetMaths } from "./html/maths.ts";
import { addStills } from "./html/stills.ts";
import { toSafeHtml } from "./html/to-html.ts";
import { resolveAsides } from "./markup/asides.ts";
import { pairColons, placeCallouts } from "./markup/callouts.ts";
import { nestComponents } from "./markup/components.ts";
import { placeFences } from "./markup/fences.ts";
import { hasFrontMatter, readCover, readFrontMatter } from "./markup/front-matter.ts";
import { resolveHtmlTags } from "./markup/html-tags.ts";
import { findRareLetters, reportLosses } from "./markup/losses.ts";
import { placeNotes } from "./markup/notes.ts";
import { arrangeSteps } from "./markup/steps.ts";
import { arrangeQuestions } from "./questions/arrange.ts";
import { withholdKeys } from "./questions/keys.ts";
import { parse } from "./syntax/parse.ts";
import { refuseDeepLines, refuseDeepTree, tooDeep } from "./tree/depth.ts";
import { refuseSwollenLinks } from "./tree/growth.ts";
import { createReport, type Report, TooComplex } from "./tree/report.ts";
import { visit } from "./tree/visit.ts";
import { modelFor, readModel } from "./widgets/model.ts";
import { checkNames, guessNames } from "./widgets/names.ts";
import { applyEdits, type Edit, outlineArticle } from "./widgets/outline.ts";
import type { Outline } from "./widgets/stored-outline.ts";
import type { History } from "./widgets/widget-ids.ts";

export interface CompileInput {
  slug: string;
  source: string;
  /** For a source that may have widgets with no ID yet. */
  history?: History;
  /** The handlers' initial state, less its secrets. An article that names a handler can use it. */
  served?: Record<string, unknown>;
  /** The text of the uploads that its `bibliography` names, by hash. */
  bibliographies?: Record<string, string>;
  /** The site's, for an article that names none. */
  language?: string;
}

/** What is rendered. */
export interface Document {
  title?: Hast.Element;
  /** The picture behind the title. */
  cover?: Hast.Element;
  body: Hast.Root;
  headings: Heading[];
  hasMaths: boolean;
  /** Which of the scripts for fences it needs. */
  fences?: "code" | "diagrams";
  /** Present when the page needs the script that binds state. */
  model?: Model;
  /** The results of its questions before any is answered, by widget ID. */
  exposed?: Record<string, unknown>;
}

export interface Compiled {
  /** With the widget IDs written in. */
  source: string;
  edits: Edit[];
  frontMatter: FrontMatter;
  /** Absent when the text was too complex to read. */
  outline?: Outline;
  diagnostics: Diagnostic[];
  /** A `Document` as JSON, which a job packs. It crosses threads and is stored unread: see `readTree`. */
  tree: string;
}

export async function compileArticle(input: CompileInput): Promise<Compiled> {
  const report = createReport(`${input.slug}.mdx`);
  try {
    return await compile(input, report);
  } catch (error) {
    const overflow = error instanceof RangeError && error.message.includes("call stack");
    if (!(error instanceof TooComplex) && !overflow) throw error;
    report.error("too-complex", overflow ? tooDeep : error.message, (error as TooComplex).at);
    const empty: Document = { body: { type: "root", children: [] }, headings: [], hasMaths: false };
    return {
      source: input.source,
      edits: [],
      frontMatter: {},
      diagnostics: report.list(),
      tree: JSON.stringify(empty),
    };
  }
}

async function compile(
  {
    source: typed,
    history = { previous: [], used: [] },
    served = {},
    bibliographies = {},
    language,
  }: CompileInput,
  report: Report,
): Promise<Compiled> {
  const source = typed.replace(/^\ufeff+/, "");
  refuseDeepLines(source);
  const { frontMatter, fields } = readFrontMatter(source, report);
  const declared = readModel(fields, /\shandler\s*=/.test(source) ? served : {}, report);
  const isDeclared = guessNames(source, declared);
  const markdown = parse(source, hasFrontMatter(source), undefined, isDeclared);
  markdown.children = markdown.children.filter(({ type }) => type !== "yaml");
  refuseDeepTree(markdown);
  refuseSwollenLinks(markdown);
  reportLosses(source, markdown, report);

  resolveAsides(markdown, report);
  resolveHtmlTags(markdown, report);
  const lang = frontMatter.lang ?? language;
  inLanguage(lang, () => {
    pairColons(markdown);
    nestComponents(markdown, report);
    arrangeQuestions(markdown, report, isDeclared, lang);
    placeCallouts(markdown);
  });
  placeFences(markdown);
  arrangeSteps(markdown, report);
  placeNotes(markdown, report);
  const { outline, edits: found } = outlineArticle(markdown, history, declared, report);
  const results = outline.widgets.filter(({ kind }) => kind === "Question" || kind === "Score");
  checkNames(markdown, declared, new Set([...outline.visuals, ...results].map(({ id }) => id)), report);
  const model = modelFor(markdown, declared);

  const body = toSafeHtml(markdown, report);
  const references = await gatherReferences(body, fields, bibliographies, report);
  inLanguage(lang, () => placeCitations(body, references, fields, report));
  const equations = numberEquations(body, report);
  const headings = anchorHeadings(body, report);
  addStills(body, report);
  const hasMaths = typesetMaths(body, report);
  const fences = await highlightCode(body);
  inLanguage(lang, () => {
    layOut(body);
    markDirections(body, lang);
    linkCrossReferences(body, equations, report);
  });
  const exposed = withholdKeys(body, outline);
  const title = takeTitle(body, headings, frontMatter.title);
  frontMatter.title ??= (title ? headings[0] : headings.find(({ depth }) => depth === 1))?.text || undefined;

  const document: Document = {
    cover: readCover(fields, report),
    title,
    body,
    headings: headings.slice(title ? 1 : 0),
    hasMaths,
    fences,
    model,
    exposed: results.length > 0 ? exposed : undefined,
  };
  const skipped = typed.length - source.length;
  const edits = found.map(({ from, to, insert }) => ({ from: from + skipped, to: to + skipped, insert }));
  return {
    source: applyEdits(typed, edits),
    edits,
    frontMatter,
    outline: { ...outline, letters: findRareLetters(source), lang: frontMatter.lang },
    diagnostics: report.list(),
    tree: serialize(document),
  };
}

function serialize(document: Document): string {
  for (const tree of [document.body, document.title])
    if (tree)
      visit(tree, (node) => {
        node.position &&= undefined;
      });
  return JSON.stringify(document);
}
