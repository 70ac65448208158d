/** Shows a step in a pinned figure. The server has drawn each step's picture, so nothing is worked out here. */
import { morph } from "./morph.ts";
import type { Show } from "./story.ts";

/** For each pinned figure: its first picture, and the step that it shows. */
let held = new WeakMap<Element, { first?: Element; step?: Element }>();

export function forgetPictures(): void {
  held = new WeakMap();
}

/** From one step's time to the next's. Where a step names none, the film is shared out evenly. */
function scrub(film: HTMLVideoElement, steps: HTMLElement[], index: number, progress: number): void {
  const seek = (): void => {
    const timeOf = (at: number): number =>
      JSON.parse(steps[at]?.dataset.show ?? "{}").time ?? (film.duration * at) / steps.length;
    const isLast = index === steps.length - 1 && steps[index]?.dataset.show?.includes("time");
    const time = Math.min(
      film.duration,
      timeOf(index) + (isLast ? 0 : (timeOf(index + 1) - timeOf(index)) * progress),
    );
    if (!film.seeking && Math.abs(film.currentTime - time) > 0.02) film.currentTime = time;
  };
  Object.assign(film, {
    controls: false,
    muted: true,
    preload: "auto",
    onseeked: seek,
    onloadedmetadata: seek,
  });
  seek();
}

export const showStep: Show = (pinned, steps, index, progress) => {
  const film = pinned.querySelector("video");
  if (film) scrub(film, steps, index, progress);
  const drawing = pinned.querySelector(".cb-drawing");
  const state = held.get(pinned) ?? { first: drawing?.cloneNode(true) as Element | undefined };
  const step = steps[index];
  if (!drawing || state.step === step) return;
  held.set(pinned, { ...state, step });

  const live = pinned.querySelector<HTMLElement>('[data-use="Chart"]');
  if (live) {
    live.dataset.show = step?.dataset.show ?? "{}";
    live.dispatchEvent(new Event("cuebook:show"));
    return;
  }
  const stills = steps.slice(0, index + 1).map((one) => one.querySelector(":scope > .cb-still .cb-drawing"));
  morph(drawing, stills.findLast(Boolean) ?? state.first ?? drawing);
  pinned.querySelector(".cb-tip")?.remove();

  // A long table, listing or timeline is scrolled to what is lit.
  const lit =
    drawing.querySelector("[aria-current]") ??
    drawing.querySelectorAll(".line, tbody tr")[
      Number.parseInt(drawing.getAttribute("data-lit") ?? "", 10) - 1
    ];
  const box = lit?.closest(".cb-scroll, pre, .cb-moments");
  if (lit && box)
    box.scrollTo({
      top:
        box.scrollTop +
        lit.getBoundingClientRect().top -
        box.getBoundingClientRect().top -
        box.clientHeight / 3,
    });
};
