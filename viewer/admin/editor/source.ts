/** The CodeMirror view that holds an article's source. */
import { autocompletion, closeBrackets, closeBracketsKeymap } from "@codemirror/autocomplete";
import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { markdown, markdownLanguage } from "@codemirror/lang-markdown";
import { yamlFrontmatter } from "@codemirror/lang-yaml";
import { HighlightStyle, syntaxHighlighting } from "@codemirror/language";
import { lintGutter, setDiagnostics } from "@codemirror/lint";
import { searchKeymap } from "@codemirror/search";
import { EditorState, type Extension, type Text } from "@codemirror/state";
import { dropCursor, EditorView, keymap, lineNumbers } from "@codemirror/view";
import { tags } from "@lezer/highlight";

import type { Diagnostic } from "../../../schemas/diagnostic.ts";
import { completeArticle, type Known } from "./completion.ts";

const colours = HighlightStyle.define([
  { tag: [tags.heading, tags.strong], fontWeight: "bold" },
  { tag: tags.emphasis, fontStyle: "italic" },
  { tag: [tags.tagName, tags.link, tags.url], color: "var(--accent)" },
  { tag: [tags.attributeName, tags.propertyName], color: "var(--caution)" },
  { tag: [tags.attributeValue, tags.monospace], color: "var(--good)" },
  { tag: [tags.comment, tags.meta, tags.angleBracket], color: "var(--muted)" },
]);

export function createSource(
  parent: Element,
  doc: string,
  known: () => Known,
  extensions: Extension,
): EditorView {
  return new EditorView({
    parent,
    doc,
    extensions: [
      extensions,
      lineNumbers(),
      lintGutter(),
      history(),
      dropCursor(),
      closeBrackets(),
      // An apostrophe in prose has no partner.
      EditorState.languageData.of(() => [{ closeBrackets: { brackets: ["{", '"'], before: "}/>)]" } }]),
      autocompletion({ override: [completeArticle(known)], icons: false }),
      yamlFrontmatter({ content: markdown({ base: markdownLanguage, completeHTMLTags: false }) }),
      syntaxHighlighting(colours),
      keymap.of([...closeBracketsKeymap, ...defaultKeymap, ...historyKeymap, ...searchKeymap]),
      EditorView.lineWrapping,
      EditorView.contentAttributes.of({ "aria-label": "Article source", spellcheck: "true", tabindex: "0" }),
    ],
  });
}

function offsetOf(doc: Text, { line = 1, column = 1 }: Diagnostic): number {
  const { from, to } = doc.line(Math.min(line, doc.lines));
  return Math.min(from + column - 1, to);
}

export function showDiagnostics(view: EditorView, diagnostics: Diagnostic[]): void {
  const marks = diagnostics.map((diagnostic) => {
    const from = offsetOf(view.state.doc, diagnostic);
    const length = /^\S*/.exec(view.state.sliceDoc(from, from + 60))?.[0].length ?? 0;
    return { from, to: from + length, severity: diagnostic.severity, message: diagnostic.message };
  });
  view.dispatch(setDiagnostics(view.state, marks));
}

export function goTo(view: EditorView, diagnostic: Diagnostic): void {
  view.dispatch({ selection: { anchor: offsetOf(view.state.doc, diagnostic) }, scrollIntoView: true });
  view.focus();
}

/** Inserts a block at a place, with blank lines round it. It never splits a word, a tag or the front matter. */
export function insertBlock(view: EditorView, block: string, at = view.state.selection.main.head): void {
  const { doc } = view.state;
  const frontMatter = /^---\n.*?\n---(?=\n|$)/s.exec(doc.toString())?.[0].length ?? 0;
  const line = doc.lineAt(Math.max(at, frontMatter));
  const unclosed = /<[A-Za-z][^<>]*$/.test(doc.sliceString(Math.max(0, line.from - 2000), line.from))
    ? doc.toString().indexOf(">", line.from)
    : -1;
  const from = unclosed >= 0 ? doc.lineAt(unclosed).to : at === line.from ? at : line.to;
  const missing = (text: string): string => "\n".repeat(2 - (/^\n{0,2}/.exec(text)?.[0].length ?? 0));
  const lead =
    from === 0 ? "" : missing([...doc.sliceString(Math.max(0, from - 2), from)].reverse().join(""));
  const insert = lead + block + missing(doc.sliceString(from, from + 2));
  view.dispatch({
    changes: { from, insert },
    selection: { anchor: from + insert.length },
    scrollIntoView: true,
  });
  // Once any dialog that asked has closed.
  setTimeout(() => view.focus());
}

export function isInFence({ state }: EditorView): boolean {
  return (state.sliceDoc(0, state.selection.main.head).match(/^\s*(?:```|~~~)/gm)?.length ?? 0) % 2 === 1;
}
