/** Bold, italic and links, by key or by button. */
import { markdownLanguage } from "@codemirror/lang-markdown";
import {
  type ChangeSpec,
  EditorSelection,
  type EditorState,
  type Line,
  type SelectionRange,
} from "@codemirror/state";
import type { EditorView } from "@codemirror/view";

interface Span {
  from: number;
  to: number;
}

/** The spans of a line that have this mark, with their stars. */
function markedIn({ from, text }: Line, mark: string): Span[] {
  const spans: Span[] = [];
  // After a word, it is read as prose whatever tag or indent it starts with.
  markdownLanguage.parser.parse(`x ${text}`).iterate({
    enter(node) {
      if (node.name === (mark === "*" ? "Emphasis" : "StrongEmphasis"))
        spans.push({ from: from + node.from - 2, to: from + node.to - 2 });
    },
  });
  return spans;
}

/** The words chosen on each line. Stars would not count beside a space, nor before the sign of a heading or a list. */
function wordsIn({ doc }: EditorState, chosen: Span): (Span & { line: Line })[] {
  const found = [];
  for (let number = doc.lineAt(chosen.from).number; number <= doc.lineAt(chosen.to).number; number++) {
    const line = doc.line(number);
    const signs = /^\s*(?:(?:#{1,6}|[-*+>]|\d+[.)])\s+)*/.exec(line.text)?.[0].length ?? 0;
    const start = Math.max(chosen.from, line.from + signs);
    const text = doc.sliceString(start, Math.max(start, Math.min(chosen.to, line.to)));
    const from = start + text.search(/\S/);
    if (text.trim()) found.push({ line, from, to: from + text.trim().length });
  }
  return found;
}

type Edit = { changes?: ChangeSpec; range: SelectionRange };

/** Pressed again just before the closing stars, it goes on in plain type. */
function leave(state: EditorState, at: number, mark: string): Edit | undefined {
  const before = state.sliceDoc(state.doc.lineAt(at).from, at);
  const opened = `${before}x`
    .match(/\*+(?=\S)|(?<=\S)\*+/g)
    ?.filter(({ length }) => (mark === "*" ? length % 2 : length > 1));
  if (state.sliceDoc(at, at + mark.length) !== mark || !opened || opened.length % 2 === 0) return undefined;
  const [end, range] = [at + mark.length, EditorSelection.cursor(at + mark.length)];
  if (before.endsWith(mark))
    return { changes: { from: at - mark.length, to: end }, range: EditorSelection.cursor(at - mark.length) };
  const spaces = /\s*$/.exec(before)?.[0] ?? "";
  return spaces
    ? { changes: { from: at - spaces.length, to: end, insert: mark + spaces }, range }
    : { range };
}

/** Puts stars round the selection or the word at the cursor, or takes them off. */
function toggleIn(state: EditorState, range: SelectionRange, mark: string): Edit {
  const left = range.empty && leave(state, range.head, mark);
  if (left) return left;
  const size = mark.length;
  const pieces = wordsIn(state, (range.empty && state.wordAt(range.head)) || range).map((words) => ({
    ...words,
    marked: markedIn(words.line, mark).filter(({ from, to }) => from < words.to && words.from < to),
  }));
  if (pieces.length === 0)
    return {
      changes: { from: range.head, insert: mark + mark },
      range: EditorSelection.cursor(range.head + size),
    };
  const isOn = pieces.every(({ from, to, marked }) =>
    marked.some((span) => span.from <= from && to <= span.to),
  );
  const changes = state.changes(
    pieces.flatMap(({ from, to, marked }) => [
      isOn ? [] : { from: Math.min(from, ...marked.map((span) => span.from)), insert: mark },
      marked.flatMap((span) => [
        { from: span.from, to: span.from + size },
        { from: span.to - size, to: span.to },
      ]),
      isOn ? [] : { from: Math.max(to, ...marked.map((span) => span.to)), insert: mark },
    ]),
  );
  const [from, to] = [pieces[0]?.from ?? 0, pieces.at(-1)?.to ?? 0];
  return { changes, range: EditorSelection.range(changes.mapPos(from, 1), changes.mapPos(to, -1)) };
}

function toggle(view: EditorView, mark: string): boolean {
  view.dispatch(view.state.changeByRange((range) => toggleIn(view.state, range, mark)));
  return true;
}

/** The cursor goes to whichever half is missing. An address is its own words, until others are typed over them. */
function link(view: EditorView): boolean {
  const { from, to } = view.state.selection.main;
  const words = view.state.sliceDoc(from, to);
  const scheme = /^www\.\S+$/.test(words) ? "https://" : /^[\w.+-]+@\S+\.\w+$/.test(words) ? "mailto:" : "";
  const address = scheme || /^https?:\/\/\S+$/.test(words) ? scheme + words : "";
  const insert = `[${words}](${address})`;
  const anchor = from + (words && !address ? insert.length - 1 : 1);
  view.dispatch({ changes: { from, to, insert }, selection: { anchor, head: address ? to + 1 : anchor } });
  return true;
}

export const marks = [
  { label: "Bold", key: "Mod-b", run: (view: EditorView) => toggle(view, "**") },
  { label: "Italic", key: "Mod-i", run: (view: EditorView) => toggle(view, "*") },
  { label: "Link", key: "Mod-k", run: link },
];
