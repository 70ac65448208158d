import { Transaction } from "@codemirror/state";
import { EditorView } from "@codemirror/view";
import { partsOf } from "./parts.ts";

/** The server writes a widget's ID in, so undo knows nothing of it, and would leave it behind when the tag goes. */
export const dropStrayIds = EditorView.updateListener.of(({ transactions, changes, state, view }) => {
  if (!transactions.some((one) => one.isUserEvent("undo"))) return;
  const strays: { from: number; to: number }[] = [];
  changes.iterGaps((_, from, length) => {
    const to = from + length;
    if (
      length < 100 &&
      /^ ?widget="ww_\w+" ?$/.test(state.sliceDoc(from, to)) &&
      !partsOf(state.doc).some((part) => part.from < from && to < part.to)
    )
      strays.push({ from, to });
  });
  if (strays.length > 0) view.dispatch({ changes: strays, annotations: Transaction.addToHistory.of(false) });
});
