/** For paper: a pinned pack is run once for each step that changes it, with the cues up to that step. */
import type { Stage } from "../../stage/stage.ts";

/** Each is a frame, and all run at once. Past this, a story's steps are sampled evenly. */
const mostFrames = 24;

export function addPackStills(stage: Stage): void {
  const pinned = [...stage.visuals.values()].filter(
    ({ element, config }) =>
      element.matches(".cb-pinned > *") && config.frame && (config.print ?? "live") === "live",
  );
  for (const { element, config, cues } of pinned) {
    const steps = [
      ...(element.parentElement?.nextElementSibling?.querySelectorAll<HTMLElement>(":scope > .cb-step") ??
        []),
    ];
    const all = steps.map((step) => ({
      step,
      shown: JSON.parse(step.dataset.show ?? "{}"),
      reached: cues
        .filter(
          (one) =>
            one.cue.when !== "click" &&
            (step.contains(one.element) ||
              step.compareDocumentPosition(one.element) & Node.DOCUMENT_POSITION_PRECEDING),
        )
        .map(({ cue }) => cue),
    }));
    const says = (one: (typeof all)[number] | undefined): string =>
      JSON.stringify([one?.shown, one?.reached.at(-1)]);
    const changes = all.filter((one, index) => says(one) !== says(all[index - 1]));
    const every = Math.ceil((changes.length * pinned.length) / mostFrames);
    if (changes.length < 2 && !steps[0]?.dataset.show) continue;

    for (const cue of cues) cue.element.removeAttribute("data-cue");
    changes.forEach(({ step, shown, reached }, index) => {
      if (index % every !== 0) return;
      const figure =
        index === 0
          ? element
          : Object.assign(element.cloneNode(true) as HTMLElement, { id: `cb-still-${element.id}-${index}` });
      figure.dataset.visual = JSON.stringify({ ...config, shown, taken: true });
      for (const cue of reached)
        step.appendChild(document.createElement("template")).dataset.cue = JSON.stringify({
          ...cue,
          target: figure.id,
        });
      if (index === 0) return;
      figure.querySelector("figcaption")?.remove();
      const still = Object.assign(document.createElement("div"), { className: "cb-still" });
      still.append(figure);
      step.prepend(still);
    });
  }
  stage.refresh();
}

/** Once they have settled: one that failed, or that drew what the one before did, is left out. */
export function dropRepeats(article: Element): void {
  let last: string | undefined;
  for (const figure of article.querySelectorAll<HTMLElement>(".cb-scrolly .cb-visual")) {
    const picture =
      figure.dataset.shows === "frame"
        ? undefined
        : figure.querySelector<HTMLImageElement>(".cb-snapshot")?.src;
    if (figure.dataset.state === "failed" || (picture && picture === last))
      figure.closest(".cb-still")?.remove();
    last = picture;
  }
}

/** The frame of a film that a step shows. A film is fetched whole, since the PDF's browser is given no ranges. */
export async function frameOf(film: HTMLVideoElement): Promise<HTMLCanvasElement> {
  const next = (type: string): Promise<unknown> =>
    new Promise((done, fail) => {
      film.addEventListener(type, done);
      film.addEventListener("error", fail);
    });
  film.preload = "auto";
  film.src = URL.createObjectURL(await (await fetch(film.src)).blob());
  await next("loadeddata");
  film.currentTime = Number(film.dataset.time) || 0.01;
  await next("seeked");
  const canvas = Object.assign(document.createElement("canvas"), {
    width: film.videoWidth,
    height: film.videoHeight,
    className: "cb-film-frame",
  });
  canvas.getContext("2d")?.drawImage(film, 0, 0);
  return canvas;
}
