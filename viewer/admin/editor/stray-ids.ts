import { Transaction } from "@codemirror/state";
import { EditorView } from "@codemirror/view";
import { partsOf } from "./parts.ts";

/** The server writes a widget's ID in. It would be left in the prose by an undo, or if its tag went during the save. */
export const dropStrayIds = EditorView.updateListener.of(({ transactions, changes, state, view }) => {
  const strays: { from: number; to: number }[] = [];
  const consider = (from: number, to: number): void => {
    if (
      to - from < 100 &&
      /^ ?widget="ww_\w+" ?$/.test(state.sliceDoc(from, to)) &&
      !partsOf(state.doc).some((part) => part.from < from && to < part.to)
    )
      strays.push({ from, to });
  };
  if (transactions.some((one) => one.isUserEvent("undo")))
    changes.iterGaps((_, from, length) => consider(from, from + length));
  else if (transactions.some((one) => one.annotation(Transaction.addToHistory) === false))
    changes.iterChangedRanges((_from, _to, from, to) => consider(from, to));
  // Once the merge that brought it has ended.
  if (strays.length > 0)
    queueMicrotask(() => {
      if (view.state.doc === state.doc)
        view.dispatch({ changes: strays, annotations: Transaction.addToHistory.of(false) });
    });
});
