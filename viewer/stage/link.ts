import { make } from "./make.ts";

/** A pack cannot open another site, so the reader is shown the address and decides. The page stays usable. */
export function offerLink(box: Element, url: string): void {
  // Only in answer to a click or key press, which counts for the frame's ancestors too.
  if (navigator.userActivation?.isActive === false || box.querySelector("dialog")) return;
  const { href } = Object.assign(new URL(url), { username: "", password: "" });
  const dialog = make("dialog", { className: "cb-offer", ariaLabel: "Open a link" });
  const close = (): void => dialog.remove();
  dialog.append(
    make("p", { textContent: `This visual links to ${href}` }),
    make("button", { type: "button", textContent: "Stay here", onclick: close }),
    make("a", {
      href,
      target: "_blank",
      rel: "noopener noreferrer",
      textContent: "Open in a new tab",
      onclick: close,
    }),
  );
  dialog.onkeydown = ({ key }) => void (key === "Escape" && close());
  box.append(dialog);
  dialog.show();
}
