/** Reads from the page the numbers that `cues.ts` decides by. */
import type { CueConfig } from "./config.ts";
import { locate, type Measured, type Position } from "./cues.ts";

export interface PlacedCue {
  element: Element;
  cue: CueConfig;
}

function isShown(element: Element): boolean {
  // The content of a closed <details> can have boxes.
  return (
    element.checkVisibility?.() ??
    (element.getClientRects().length > 0 && !element.closest("details:not([open])"))
  );
}

/** The box that scrolls the element: the page, unless a host site scrolls some panel of its own. */
function scrollerOf(element: Element): Element {
  for (let box = element.parentElement; box && box !== document.body; box = box.parentElement) {
    if (
      box.scrollHeight > box.clientHeight + innerHeight / 4 &&
      /auto|scroll/.test(getComputedStyle(box).overflowY)
    )
      return box;
  }
  return document.scrollingElement ?? document.documentElement;
}

export function measurePosition(visual: Element, cues: PlacedCue[]): Position {
  const { scrollTop: scroll, scrollHeight, clientHeight } = scrollerOf(visual);
  const measured = cues
    .filter(({ element, cue }) => cue.when !== "click" && isShown(element))
    .map(({ element, cue }): Measured => {
      const { top, bottom, height } = element.getBoundingClientRect();
      // A story's stylesheet sets the line, since on a phone the figure has the top of the screen.
      const offset = cue.offset ?? (Number(getComputedStyle(element).getPropertyValue("--cue-line")) || 1);
      return {
        cue,
        offset,
        top: top + scroll,
        bottom: element.hasChildNodes() && height > 0 ? bottom + scroll : undefined,
      };
    });
  const bottom = (visual.closest("article") ?? document.body).getBoundingClientRect().bottom + scroll;
  return locate(measured, bottom, { scroll, end: scrollHeight - clientHeight, height: innerHeight });
}
