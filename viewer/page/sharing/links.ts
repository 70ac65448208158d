import { say } from "../../stage/words.ts";
import { copyWidget } from "./copying.ts";
import { sourceUrl } from "./source.ts";

/** Links that do more when there is script: copying a widget's address, and starting a video. */
export function enableLinks(): void {
  addEventListener("click", (event) => {
    const link = (event.target as Element).closest?.<HTMLAnchorElement>("a.cb-copy, a[data-plays]");
    if (!link || event.ctrlKey || event.metaKey || event.shiftKey) return;
    if (link.dataset.plays) {
      event.preventDefault();
      link.replaceWith(player(link.href, link.dataset.plays));
    } else if (navigator.clipboard) {
      // Without a clipboard, as over plain HTTP, following the link puts the address in the address bar.
      event.preventDefault();
      history.replaceState(history.state, "", link.hash);
      copyText(link, sourceUrl() + link.hash, copyWidget(link, sourceUrl() + link.hash));
    }
  });
}

function player(src: string, title: string): HTMLIFrameElement {
  const frame = Object.assign(document.createElement("iframe"), {
    src,
    title,
    className: "cb-player",
    allow: "autoplay; fullscreen; picture-in-picture; encrypted-media",
  });
  frame.setAttribute("sandbox", "allow-scripts allow-same-origin allow-presentation allow-popups");
  return frame;
}

/** Copies a link, and has the control say so for a moment. */
export async function copyText(
  control: HTMLElement,
  link: string,
  writing = navigator.clipboard?.writeText(link),
): Promise<void> {
  control.dataset.label ??= control.textContent ?? "";
  control.ariaLive = "polite";
  const copied = await writing?.then(
    () => true,
    () => false,
  );
  if (!copied) history.replaceState(history.state, "", link);
  control.textContent = copied ? say("Link copied") : say("The link is in the address bar");
  setTimeout(() => Object.assign(control, { textContent: control.dataset.label }), 2500);
}
