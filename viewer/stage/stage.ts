/** The stage finds the visuals and cues in a page, and runs them. It has no framework and no dependency. */

import type { CueConfig, VisualConfig } from "./config.ts";
import { idsFor } from "./ids.ts";
import { watchSurroundings } from "./surroundings.ts";
import { relaySync } from "./sync.ts";
import { type StagedVisual, stageVisual, type VisualOptions } from "./visual.ts";

export interface Stage {
  visuals: Map<Element, StagedVisual>;
  /** Brings the stage up to date with the page. Frames whose packs have not changed keep running. */
  refresh(): void;
  /** What a cue's element says. The object lasts as long as the element's attributes stay the same. */
  cueOf(element: Element): CueConfig | undefined;
  /** The visual that a widget ID or a pack's name means, seen from an element. */
  find(target: string, from: Element): StagedVisual | undefined;
  /** Where it looks: the document, and any shadow roots that are added. */
  roots: Set<ParentNode>;
}

const precedes = (a: Element, b: Element): boolean =>
  Boolean(a.compareDocumentPosition(b) & Node.DOCUMENT_POSITION_FOLLOWING);

export function createStage(given: VisualOptions = {}): Stage {
  const roots = new Set<ParentNode>([document]);
  const visuals = new Map<Element, StagedVisual>();
  /** A cue keeps its identity for as long as its element and attributes stay the same. */
  const cues = new WeakMap<Element, { json: string; cue: CueConfig; visual?: StagedVisual }>();

  const synced = relaySync(visuals);
  const options: VisualOptions = {
    ...given,
    recall: (visual) => [...(given.recall?.(visual) ?? []), ...synced(visual)],
  };

  let planned = false;
  const followSoon = (): void => {
    if (planned) return;
    planned = true;
    requestAnimationFrame(() => {
      planned = false;
      for (const visual of visuals.values()) visual.follow();
    });
  };
  const observe = (
    rootMargin: string,
    seen: (visual: StagedVisual, inside: boolean) => void,
  ): IntersectionObserver =>
    new IntersectionObserver(
      (entries) => {
        for (const { target, isIntersecting } of entries) {
          const visual = visuals.get(target);
          if (visual) seen(visual, isIntersecting);
        }
      },
      { rootMargin, root: rootMargin === "0px" ? null : document },
    );
  const layout = new ResizeObserver(followSoon);
  const observers = [
    observe("75% 0px", (visual, near) => near && visual.start()),
    observe("0px", (visual, inView) => Object.assign(visual, { inView }).inform()),
    layout,
  ];

  const drop = (visual: StagedVisual): void => {
    visual.remove();
    visuals.delete(visual.element);
    for (const observer of observers) observer.unobserve(visual.element);
  };
  const adopt = (element: HTMLElement): StagedVisual => {
    const config: VisualConfig = JSON.parse(element.dataset.visual ?? "{}");
    const known = visuals.get(element);
    if (known && JSON.stringify(known.config.frame) === JSON.stringify(config.frame))
      return Object.assign(known, { config, cues: [] });
    if (known) drop(known);
    if (config.frame) element.dataset.state = "waiting";
    const visual = stageVisual(element, config, options);
    visuals.set(element, visual);
    for (const observer of observers) observer.observe(element);
    return visual;
  };

  function refresh(): void {
    const elements = [...roots].flatMap((root) => [
      ...root.querySelectorAll<HTMLElement>("[data-visual], [data-cue]"),
    ]);
    const present = new Set<Element>(elements);
    for (const visual of visuals.values()) if (!present.has(visual.element)) drop(visual);

    // A pack's name means the nearest such visual above the cue, else the first below.
    const placed = elements.filter(({ dataset }) => dataset.visual).map(adopt);
    const targets = new Map(placed.reverse().map((visual) => [visual.config.pack, visual]));
    const byId = new Map(placed.map((visual) => [visual.element.id, visual]));
    for (const element of elements) {
      const passed = visuals.get(element);
      if (passed) targets.set(passed.config.pack, passed);
      const json = element.dataset.cue;
      if (!json) continue;
      const known = cues.get(element);
      const cue: CueConfig = known?.json === json ? known.cue : JSON.parse(json);
      const target = (cue.name || cue.marker || cue.click || cue.fill) && cue.target;
      const visual = target
        ? (idsFor(target, element)
            .map(
              (id) =>
                visuals.get((element.getRootNode() as Document).getElementById(id) as Element) ??
                byId.get(id),
            )
            .find(Boolean) ?? targets.get(target))
        : undefined;
      cues.set(element, { json, cue, visual });
      visual?.cues.push({ element, cue });
    }
    for (const visual of placed) visual.inform();
    followSoon();
  }

  for (const type of ["scroll", "resize", "toggle"])
    addEventListener(type, followSoon, { capture: true, passive: true });
  layout.observe(document.body);
  watchSurroundings(() => {
    for (const visual of visuals.values()) visual.inform();
  });
  addEventListener("click", (event) => {
    const clicked = event
      .composedPath()
      .map((target) => cues.get(target as Element))
      .find((one) => one?.cue.when === "click");
    // A cue that is due goes first, so that the click is not undone a frame later.
    clicked?.visual?.follow();
    clicked?.visual?.click(clicked.cue);
  });
  const find: Stage["find"] = (target, from) => {
    const all = [...visuals.values()].sort((a, b) => (precedes(a.element, b.element) ? -1 : 1));
    const named = all.filter(({ config }) => config.pack === target);
    const byId = idsFor(target, from).map((id) => all.find(({ element }) => element.id === id));
    return byId.find(Boolean) ?? named.findLast(({ element }) => precedes(element, from)) ?? named[0];
  };
  return { visuals, refresh, roots, find, cueOf: (element) => cues.get(element)?.cue };
}
