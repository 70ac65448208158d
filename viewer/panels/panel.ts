/** A sheet beside the article, or below it on a phone. The article can still be read and scrolled. */
import { say, tongue } from "../stage/words.ts";
import { button, element } from "./elements.ts";

/** What a panel's `open` is given. */
export interface Visit {
  slug: string;
  /** What the reader had selected when they reached for the button. */
  selection?: Range;
}

export interface Panel {
  dialog: HTMLDialogElement;
  body: HTMLElement;
  show(): void;
}

export function createPanel(title: string, onClose?: () => void): Panel {
  const body = element("div", { className: "cb-sheet-body", tabIndex: 0 });
  const close = Object.assign(
    button("×", () => dialog.close()),
    { ariaLabel: say("Close") },
  );
  const header = element("header", {}, element("h2", {}, title), close);
  const dialog: HTMLDialogElement = element(
    "dialog",
    { className: "cb-sheet", ariaLabel: title, ...tongue() },
    header,
    body,
  );
  dialog.addEventListener("close", () => onClose?.());
  addEventListener("keydown", ({ key }) => key === "Escape" && dialog.close());
  document.body.append(dialog);
  return {
    dialog,
    body,
    show() {
      for (const other of document.querySelectorAll<HTMLDialogElement>("dialog.cb-sheet"))
        if (other !== dialog) other.close();
      dialog.show();
    },
  };
}
