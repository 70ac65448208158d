/** Keeps each story on the step that the reader has reached. */
import type { Stage } from "../../stage/stage.ts";

/** `steps` are those of the figure `pinned`, and `progress` is how far the reader is through the one at `index`. */
export type Show = (pinned: HTMLElement, steps: HTMLElement[], index: number, progress: number) => void;

const stepsIn = (part: Element): HTMLElement[] => [
  ...part.querySelectorAll<HTMLElement>(":scope > .cb-step, :scope > .cb-steps > .cb-step"),
];

/** Returns what to call when the page's markup has been replaced. */
export function followStories(stage: Stage, show?: Show): () => void {
  const root = document.documentElement;
  let place: { step: Element; progress: number; width: number; height: number } | undefined;
  const lineOf = (step: Element): number =>
    innerHeight * Number(getComputedStyle(step).getPropertyValue("--cue-line"));
  // A phone's address bar changes the height a little as it comes and goes.
  const isResized = (): boolean =>
    Boolean(place && (place.width !== innerWidth || Math.abs(place.height - innerHeight) > 120));

  const follow = (): void => {
    if (place && isResized()) {
      const { top, height } = place.step.getBoundingClientRect();
      scrollBy({
        top: top + Math.max(2, Math.min(height - 2, height * place.progress)) - lineOf(place.step),
        behavior: "instant",
      });
    }
    place = undefined;
    for (const story of document.querySelectorAll<HTMLElement>(".cb-scrolly")) {
      const [steps, line] = [stepsIn(story), lineOf(story)];
      const atEnd = scrollY >= root.scrollHeight - root.clientHeight - 1;
      const index = Math.max(
        0,
        steps.findLastIndex((one) => atEnd || one.getBoundingClientRect().top < line),
      );
      const step = steps[index];
      if (!step?.parentElement) continue;
      const { top, height } = step.getBoundingClientRect();
      const progress = (line - top) / height;
      if (progress > 0 && progress <= 1) place = { step, progress, width: innerWidth, height: innerHeight };
      story.dataset.step = String(index);
      for (const one of steps) one.toggleAttribute("data-current", one === step);

      const pinned = step.parentElement.previousElementSibling as HTMLElement | null;
      if (!pinned) continue;
      for (const one of story.querySelectorAll(":scope > .cb-pinned"))
        one.toggleAttribute("data-away", one !== pinned);
      const own = stepsIn(step.parentElement);
      show?.(pinned, own, own.indexOf(step), atEnd ? 1 : Math.min(1, Math.max(0, progress)));
      const data = pinned.querySelector<HTMLElement>("[data-visual]")?.dataset;
      const config =
        data?.visual &&
        JSON.stringify({
          ...JSON.parse(data.visual),
          shown: step.dataset.show && JSON.parse(step.dataset.show),
        });
      if (!config || config === data.visual) continue;
      data.visual = config;
      stage.refresh();
    }
    root.toggleAttribute("data-in-story", Boolean(place));
  };
  for (const type of ["scroll", "resize"]) addEventListener(type, follow, { passive: true });
  new ResizeObserver(follow).observe(document.body);
  follow();
  return follow;
}
