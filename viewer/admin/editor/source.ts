/** The CodeMirror view that holds an article's source. */

import { closeBrackets, closeBracketsKeymap } from "@codemirror/autocomplete";
import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { markdown, markdownLanguage } from "@codemirror/lang-markdown";
import { yamlFrontmatter } from "@codemirror/lang-yaml";
import { HighlightStyle, syntaxHighlighting } from "@codemirror/language";
import { lintGutter, setDiagnostics } from "@codemirror/lint";
import { searchKeymap } from "@codemirror/search";
import { EditorState, type Extension, type Text } from "@codemirror/state";
import { dropCursor, EditorView, keymap, lineNumbers, placeholder } from "@codemirror/view";
import { tags } from "@lezer/highlight";
import type { Diagnostic } from "../../../schemas/diagnostic.ts";
import { marks } from "./marks.ts";
import { partsOf } from "./parts.ts";
import { dropStrayIds } from "./stray-ids.ts";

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
      dropStrayIds,
      dropCursor(),
      closeBrackets(),
      // An apostrophe in prose has no partner.
      EditorState.languageData.of(() => [{ closeBrackets: { brackets: ["{", '"'], before: "}/>)]" } }]),
      placeholder("Write here. Type / for a picture, a chart or any other block."),
      yamlFrontmatter({ content: markdown({ base: markdownLanguage, completeHTMLTags: false }) }),
      syntaxHighlighting(colours),
      keymap.of([...marks, ...closeBracketsKeymap, ...defaultKeymap, ...historyKeymap, ...searchKeymap]),
      EditorView.lineWrapping,
      EditorView.contentAttributes.of({ "aria-label": "Article source", spellcheck: "true", tabindex: "0" }),
    ],
  });
}

type Place = Pick<Diagnostic, "line" | "column">;

function offsetOf(doc: Text, { line = 1, column = 1 }: Place): number {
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

export function goTo(view: EditorView, place: Place): void {
  view.dispatch({
    selection: { anchor: offsetOf(view.state.doc, place) },
    scrollIntoView: true,
    userEvent: "select",
  });
  view.focus();
}

/**
 * Inserts a block at a place, with blank lines round it. It never splits a word, a tag, a listing or the front matter.
 * The cursor goes after it, or to where `caret` is in it.
 */
export function insertBlock(
  view: EditorView,
  given: string,
  at = view.state.selection.main.head,
  caret?: string,
): void {
  const { doc } = view.state;
  const inside = partsOf(doc).find(
    ({ name, from: start, to }) => (start < at || name === "head") && at <= to,
  );
  const line = doc.lineAt(inside?.to ?? at);
  const from = at === line.from && !inside ? at : line.to;
  const pieces = caret ? given.split(caret) : [given];
  const block = pieces.join("");
  const missing = (text: string): string => "\n".repeat(2 - (/^\n{0,2}/.exec(text)?.[0].length ?? 0));
  const lead =
    from === 0 ? "" : missing([...doc.sliceString(Math.max(0, from - 2), from)].reverse().join(""));
  const insert = lead + block + missing(doc.sliceString(from, from + 2));
  const anchor = from + (pieces.length > 1 ? lead.length + (pieces[0]?.length ?? 0) : insert.length);
  view.dispatch({
    changes: { from, insert },
    selection: { anchor, head: anchor + (pieces.length > 2 ? (pieces[1]?.length ?? 0) : 0) },
    scrollIntoView: true,
    userEvent: "input.block",
  });
  // Once any dialog that asked has closed.
  setTimeout(() => view.focus());
}

export function isInFence({ state }: EditorView): boolean {
  return (state.sliceDoc(0, state.selection.main.head).match(/^\s*(?:```|~~~)/gm)?.length ?? 0) % 2 === 1;
}
