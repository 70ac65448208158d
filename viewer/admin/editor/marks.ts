/** Bold, italic and links, by key or by button. */
import { EditorSelection } from "@codemirror/state";
import type { EditorView } from "@codemirror/view";

/** Puts stars round the selection or the word at the cursor, or takes them off. Stars beside a space would not count. */
function toggle(view: EditorView, mark: string): boolean {
  const { state } = view;
  const size = mark.length;
  view.dispatch(
    state.changeByRange((range) => {
      const chosen = (range.empty && state.wordAt(range.head)) || range;
      const [, lead = "", words = ""] =
        /^([\s*]*)(.*?)[\s*]*$/s.exec(state.sliceDoc(chosen.from, chosen.to)) ?? [];
      const [from, to] = [chosen.from + lead.length, chosen.from + lead.length + words.length];
      const stars = Math.min(
        ...[
          /\**$/.exec(state.sliceDoc(Math.max(0, from - 3), from)),
          /^\**/.exec(state.sliceDoc(to, to + 3)),
        ].map((run) => run?.[0].length ?? 0),
      );
      const isOn = size === 2 ? stars >= 2 : stars % 2 === 1;
      // Pressed again at the end of what was just typed, it goes on in plain type.
      if (isOn && range.empty && words && range.head === to)
        return { range: EditorSelection.cursor(to + size) };
      const shift = isOn ? -size : size;
      return {
        changes: isOn
          ? [
              { from: from - size, to: from },
              { from: to, to: to + size },
            ]
          : [
              { from, insert: mark },
              { from: to, insert: mark },
            ],
        range: EditorSelection.range(from + shift, to + shift),
      };
    }),
  );
  return true;
}

/** The cursor goes to whichever half is missing. */
function link(view: EditorView): boolean {
  const { from, to } = view.state.selection.main;
  const words = view.state.sliceDoc(from, to);
  const isAddress = /^https?:\/\/\S+$/.test(words);
  const insert = isAddress ? `[](${words})` : `[${words}]()`;
  view.dispatch({
    changes: { from, to, insert },
    selection: { anchor: from + (words && !isAddress ? insert.length - 1 : 1) },
  });
  return true;
}

export const marks = [
  { label: "Bold", key: "Mod-b", run: (view: EditorView) => toggle(view, "**") },
  { label: "Italic", key: "Mod-i", run: (view: EditorView) => toggle(view, "*") },
  { label: "Link", key: "Mod-k", run: link },
];
