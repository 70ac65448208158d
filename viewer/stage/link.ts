import { make } from "./make.ts";
import { say } from "./words.ts";

/** A pack cannot open another site, so the reader is shown the address and decides. The page stays usable. */
export function offerLink(box: Element, url: string): void {
  // Only in answer to a click or key press, which counts for the frame's ancestors too.
  if (navigator.userActivation?.isActive === false || box.querySelector("dialog")) return;
  const { href } = Object.assign(new URL(url), { username: "", password: "" });
  const dialog = make("dialog", { className: "cb-offer", ariaLabel: say("Open a link") });
  const close = (): void => dialog.remove();
  dialog.append(
    make("p", { textContent: say("This visual links to {href}", { href }) }),
    make("button", { type: "button", textContent: say("Stay here"), onclick: close }),
    make("a", {
      href,
      target: "_blank",
      rel: "noopener noreferrer",
      textContent: say("Open in a new tab"),
      onclick: close,
    }),
  );
  dialog.onkeydown = ({ key }) => void (key === "Escape" && close());
  box.append(dialog);
  dialog.show();
}
