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
import { partsOf } from "./parts.ts";

interface Span {
  from: number;
  to: number;
}

/** The spans of a line that are of one kind, with their signs. */
function spansIn({ from, text }: Line, kind: string): Span[] {
  const spans: Span[] = [];
  // After a word, it is read as prose whatever tag or indent it starts with.
  markdownLanguage.parser.parse(`x ${text}`).iterate({
    enter(node) {
      if (node.name === kind) spans.push({ from: from + node.from - 2, to: from + node.to - 2 });
    },
  });
  return spans;
}

const overlapping = (spans: Span[], { from, to }: Span): Span[] =>
  spans.filter((span) => span.from < to && from < span.to);
const around = (spans: Span[]): Span => ({
  from: Math.min(...spans.map(({ from }) => from)),
  to: Math.max(...spans.map(({ to }) => to)),
});
const blank = (text: string): string => text.replace(/./gs, "\n");

/** The runs of prose in a selection. Tags, listings, and the signs of headings, lists and tables are none. */
function wordsIn({ doc }: EditorState, chosen: Span): (Span & { line: Line })[] {
  const start = doc.lineAt(chosen.from).from;
  let text = doc
    .sliceString(start, doc.lineAt(chosen.to).to)
    .replace(/^\|.*/gm, (row) => row.replace(/(?<!\\)\|(?: *:?-+:? *(?=\|))?/g, blank))
    .replace(/^ *(?:---+$|(?:(?:#{1,6}|[-*+>]|\d+[.)]|\[[ x]\]) +)+)|<\/[A-Z]\w*>/gm, blank);
  for (const { from, to } of overlapping(
    partsOf(doc).filter(({ name }) => name !== "table"),
    chosen,
  )) {
    const [begins, ends] = [Math.max(0, from - start), to - start];
    text = text.slice(0, begins) + blank(text.slice(begins, ends)) + text.slice(ends);
  }
  return [...text.slice(chosen.from - start, chosen.to - start).matchAll(/\S(?:.*\S)?/g)].map(
    ({ 0: run, index }) => {
      const words = { from: chosen.from + index, to: chosen.from + index + run.length };
      const line = doc.lineAt(words.from);
      return { line, ...around([words, ...overlapping(spansIn(line, "InlineCode"), words)]) };
    },
  );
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
    marked: overlapping(spansIn(words.line, size === 1 ? "Emphasis" : "StrongEmphasis"), words),
  }));
  if (pieces.length === 0 && !range.empty) return { range };
  if (pieces.length === 0)
    return {
      changes: { from: range.head, insert: mark + mark },
      range: EditorSelection.cursor(range.head + size),
    };
  const isOn = pieces.every(({ from, to, marked }) =>
    marked.some((span) => span.from <= from && to <= span.to),
  );
  const unmark = ({ from, to }: Span): Span[] => [
    { from, to: from + size },
    { from: to - size, to },
  ];
  const changes = state.changes(
    pieces.map((words): ChangeSpec => {
      const { from, to } = around([words, ...words.marked]);
      if (!isOn) return [{ from, insert: mark }, words.marked.flatMap(unmark), { from: to, insert: mark }];
      // The words on either side keep the mark.
      const [before, after] = [state.sliceDoc(from, words.from), state.sliceDoc(words.to, to)];
      const [opening = [], closing = []] = unmark({ from, to });
      return [
        /[^\s*]/.test(before) ? { from: from + before.trimEnd().length, insert: mark } : opening,
        /[^\s*]/.test(after) ? { from: to - after.trimStart().length, insert: mark } : closing,
      ];
    }),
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
  const { state } = view;
  const { main } = state.selection;
  const { from, to } = wordsIn(state, main)[0] ?? { from: main.head, to: main.head };
  const words = state.sliceDoc(from, to);
  // In a link that there is, it selects the address.
  for (const span of overlapping(spansIn(state.doc.lineAt(from), "Link"), { from, to })) {
    const start = state.sliceDoc(span.from, span.to).lastIndexOf("](");
    if (start < 0) continue;
    view.dispatch({ selection: { anchor: span.from + start + 2, head: span.to - 1 } });
    return true;
  }
  const scheme = /^www\.\S+$/.test(words) ? "https://" : /^[\w.+-]+@\S+\.\w+$/.test(words) ? "mailto:" : "";
  const address = scheme || /^https?:\/\/\S+$/.test(words) ? scheme + words : "";
  const insert = `[${words.replace(/(?<!\\)[[\]]/g, "\\$&")}](${address})`;
  const anchor = from + (words && !address ? insert.length - 1 : 1);
  view.dispatch({ changes: { from, to, insert }, selection: { anchor, head: address ? to + 1 : anchor } });
  return true;
}

export const marks = [
  { label: "Bold", key: "Mod-b", run: (view: EditorView) => toggle(view, "**") },
  { label: "Italic", key: "Mod-i", run: (view: EditorView) => toggle(view, "*") },
  { label: "Link", key: "Mod-k", run: link },
];
