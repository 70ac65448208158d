/** The page inside the editor's preview. It takes each new rendering without disturbing what is running. */

import { Idiomorph } from "idiomorph";
import { displays } from "../components/displays.ts";
import { controls } from "../components/views.ts";
import { createStage } from "../stage/stage.ts";
import type { Traffic } from "../stage/visual.ts";
import { enableFigures } from "./figures.ts";
import { type Fault, inspect } from "./inspect.ts";
import { type Landmark, reveal } from "./landmarks.ts";
import { openMemory } from "./memory/memory.ts";
import { enablePointing, type OnPoint } from "./pointing.ts";
import "./reactive/containers.ts";
import "./reactive/cues.ts";
import "./reactive/listeners.ts";
import "./reactive/lists.ts";
import "./reactive/views.ts";
import { views } from "./reactive/late.ts";
import "./questions/bind.ts";
import { startReactive } from "./reactive/start.ts";
import { forgetPictures, showStep } from "./story/show.ts";
import { followStories } from "./story/story.ts";
import { enableThemeSwitch } from "./theme.ts";

/** What the editor, which shares this page's origin, finds on its window as `cuebookPreview`. */
export interface PreviewPage {
  show(html: string): void;
  /** The state that a visual's pack is in, if it says. */
  capture(widget: string): Promise<unknown>;
  /** The series of a chart, or the regions of a map. */
  namesIn(widget: string): string[];
  reveal(landmark: Landmark): void;
  inspect(slug: string): Promise<Fault[]>;
  enablePointing(onPoint: OnPoint): void;
  showAsPrinted(printed: boolean): void;
}

const stage = createStage({ editing: true });
const memory = openMemory();
const followSteps = followStories(stage, showStep);
/** The last state that each pack reported. */
const states = new Map<string, unknown>();
let bound: { model?: string; stop?(): void } = {};
/** The box that each frame was last given by the source, as against by its pack. */
const boxes = new WeakMap<Element, string | null>();

const errors = new WeakMap<Element, string>();
const printSheet = document.querySelector<HTMLLinkElement>("link[media=print]");

const frameOf = (visual: Element | null): string =>
  JSON.stringify(JSON.parse(visual?.getAttribute("data-visual") ?? "{}").frame);

/** Keeps a widget that is in view where it is. Elements are reused for other text, which misleads the browser's own anchoring. */
function holdScroll(): () => void {
  const inView = (element: Element): boolean => {
    const { top, bottom } = element.getBoundingClientRect();
    return bottom > 0 && top < innerHeight;
  };
  const anchor =
    scrollY > 0 ? [...document.querySelectorAll("article [id]:not(.cb-pinned *)")].find(inView) : undefined;
  const [top, scroll] = [anchor?.getBoundingClientRect().top ?? 0, scrollY];
  return () => scrollTo(0, anchor?.isConnected ? scrollY + anchor.getBoundingClientRect().top - top : scroll);
}

function show(html: string): void {
  const next = new DOMParser().parseFromString(html, "text/html");
  const [from, to] = [document.querySelector("article"), next.querySelector("article")];
  if (!from || !to) return;
  Object.assign(document.documentElement, { lang: next.documentElement.lang, dir: next.documentElement.dir });
  bound.stop?.();
  // What the author has set with the controls lasts until the front matter's state changes.
  if (bound.model !== to.dataset.model) memory.reset();
  const restoreScroll = holdScroll();
  const running = new Set<Element>();
  Idiomorph.morph(from, to, {
    callbacks: {
      beforeNodeMorphed(old, fresh) {
        if (!(old instanceof Element && fresh instanceof Element)) return true;
        if (old.querySelector(":scope > .cb-frame > iframe") && frameOf(old) === frameOf(fresh))
          running.add(old);
        if (!old.matches(".cb-frame") || !old.parentElement || !running.has(old.parentElement)) return true;
        const box = fresh.getAttribute("style");
        if (boxes.get(old) !== box) old.setAttribute("style", box ?? "");
        boxes.set(old, box);
        return false;
      },
      beforeAttributeUpdated: (name, element) =>
        !(name === "open" || (running.has(element) && ["data-state", "data-loaded"].includes(name))),
    },
  });
  for (const box of document.querySelectorAll(".cb-frame:not(:has(iframe))"))
    boxes.set(box, box.getAttribute("style"));
  stage.refresh();
  bound = {
    model: from.dataset.model,
    stop: from.dataset.model ? startReactive(from, { stage, memory }) : undefined,
  };
  restoreScroll();
  forgetPictures();
  followSteps();
  dispatchEvent(new Event("cuebook:shown"));
}

async function capture(widget: string): Promise<unknown> {
  const visual = stage.find(widget, document.body);
  visual?.send({ type: "capture" });
  // A pack that saves its state as it goes need not answer.
  await new Promise((resolve) => setTimeout(resolve, 400));
  return states.get(widget);
}

function namesIn(widget: string): string[] {
  const named =
    document.getElementById(widget)?.querySelectorAll<HTMLElement>("[data-series], [data-name]") ?? [];
  return [...new Set([...named].flatMap(({ dataset }) => dataset.series ?? dataset.name ?? []))];
}

function showAsPrinted(printed: boolean): void {
  document.documentElement.toggleAttribute("data-print", printed);
  if (printSheet) printSheet.media = printed ? "all" : "print";
}

addEventListener("cuebook:error", (event) =>
  errors.set(event.target as Element, (event as CustomEvent).detail.message),
);
addEventListener("cuebook:message", (event) => {
  const { message } = (event as CustomEvent<Traffic>).detail;
  if (message.type === "state") states.set((event.target as Element).id, message.state);
});

enableThemeSwitch();
enableFigures();
document.documentElement.style.overflowAnchor = "none";
addEventListener("click", (event) => {
  const link = (event.target as Element).closest("a[href]");
  if (link && !link.getAttribute("href")?.startsWith("#")) link.setAttribute("target", "_blank");
});
// Any view may be typed next, and a rendering is bound as it arrives.
Object.assign(views, controls, displays);

Object.assign(window, {
  cuebookPreview: {
    show,
    capture,
    namesIn,
    reveal,
    showAsPrinted,
    inspect: (slug) => inspect(stage, slug, errors),
    enablePointing: (onPoint) => enablePointing(stage, onPoint),
  } satisfies PreviewPage,
});
