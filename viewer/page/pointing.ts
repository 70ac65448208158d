/** What an author points at in the preview, as the attributes of a step that would show it. */
import type { Stage } from "../stage/stage.ts";
import { type Landmark, landmarkOf } from "./landmarks.ts";

export interface Pointed {
  show?: Record<string, unknown>;
  click?: string;
  fill?: Record<string, unknown>;
}

/** `adds` is for a press with Shift. `isPlain` is for one that worked no control, so that the source may take the keyboard. */
export type OnPoint = (press: {
  landmark: Landmark;
  pointed?: Pointed;
  adds?: boolean;
  isPlain?: boolean;
}) => void;

/** A line is thin, so the nearest within reach of a finger counts. */
function seriesNear(x: number, y: number): HTMLElement | undefined {
  for (let reach = 0; reach <= 16; reach++)
    for (const [across = 0, down = 0] of [
      [0, 1],
      [0, -1],
      [1, 0],
      [-1, 0],
    ]) {
      const found = document
        .elementFromPoint(x + across * reach, y + down * reach)
        ?.closest<HTMLElement>("[data-series], [data-name]");
      if (found) return found;
    }
  return undefined;
}

function showOf(target: Element, x: number, y: number): Pointed["show"] {
  const { series, name } = (target.closest(".cb-chart, .cb-map") && seriesNear(x, y))?.dataset ?? {};
  if (series) return { highlight: series };
  if (name) return { focus: name, highlight: name };
  const row = target.closest(".cb-figure-foot") ? undefined : target.closest<HTMLTableRowElement>("tbody tr");
  if (row) return { rows: row.sectionRowIndex + 1 };
  const code = target.closest("pre")?.querySelector("code");
  if (!code) return undefined;
  const { top, height } = code.getBoundingClientRect();
  const count = (code.textContent ?? "").trimEnd().split("\n").length;
  return { lines: Math.max(1, Math.min(count, Math.ceil(((y - top) / height) * count))) };
}

/** Dragging over a picture draws a frame, which stays until the next press or scroll. */
function frame(image: Element, down: PointerEvent, done: (zoom: number[]) => void): void {
  const box = image.getBoundingClientRect();
  const drawn = document.body.appendChild(document.createElement("div"));
  const [dragging, showing] = [new AbortController(), new AbortController()];
  const span = (one: number, other: number, start: number, size: number): [number, number] => {
    const [low = 0, high = 0] = [one, other]
      .map((at) => Math.max(0, Math.min(100, Math.round((100 * (at - start)) / size))))
      .sort((a, b) => a - b);
    return [low, high - low];
  };
  let zoom: number[] | undefined;
  addEventListener(
    "pointermove",
    ({ clientX, clientY }) => {
      const [[left, width], [top, height]] = [
        span(down.clientX, clientX, box.x, box.width),
        span(down.clientY, clientY, box.y, box.height),
      ];
      zoom = width >= 2 && height >= 2 ? [left, top, width, height] : undefined;
      drawn.style.cssText = `position:fixed;z-index:9;pointer-events:none;outline:2px solid #fff;box-shadow:0 0 0 4px var(--accent);left:${box.x + (left * box.width) / 100}px;top:${box.y + (top * box.height) / 100}px;width:${(width * box.width) / 100}px;height:${(height * box.height) / 100}px`;
    },
    dragging,
  );
  for (const type of ["pointerup", "pointercancel"])
    addEventListener(
      type,
      () => {
        dragging.abort();
        if (zoom) done(zoom);
        else drawn.remove();
      },
      dragging,
    );
  for (const type of ["pointerdown", "scroll", "cuebook:shown"])
    addEventListener(type, () => [drawn.remove(), showing.abort()], {
      capture: true,
      signal: showing.signal,
    });
}

export function enablePointing(stage: Stage, onPoint: OnPoint): void {
  const tell = (target: Element, press: Omit<Parameters<OnPoint>[0], "landmark">): void => {
    const landmark = target.closest("article") && landmarkOf(target);
    if (landmark) onPoint({ landmark, ...press });
  };
  addEventListener("pointerdown", (event) => {
    const target = event.target as Element;
    const image =
      target.closest(".cb-picture .cb-drawing")?.querySelector("img") ??
      target.closest(".cb-prose img:not([id^=ww_] *)");
    if (!image || event.button !== 0) return;
    event.preventDefault();
    frame(image, event, (zoom) => tell(image, { pointed: { show: { zoom } } }));
  });
  addEventListener("dragstart", (event) => event.preventDefault());
  addEventListener("click", ({ target, clientX, clientY, shiftKey: adds }) => {
    const element = target as Element;
    if (!getSelection()?.isCollapsed && !adds) return;
    const show = showOf(element, clientX, clientY);
    tell(element, {
      pointed: show && { show },
      adds,
      isPlain:
        !element.closest(
          "a, button, input, select, textarea, label, summary, video, audio, img, [role=slider]",
        ) && !show,
    });
  });
  addEventListener(
    "seeked",
    ({ target }) => {
      if (target instanceof HTMLVideoElement && target.controls)
        tell(target, { pointed: { show: { time: Math.round(target.currentTime * 10) / 10 } } });
    },
    true,
  );
  addEventListener("cuebook:ready", ({ target }) =>
    stage.visuals.get(target as Element)?.send({ type: "cuebook:act", watch: true }),
  );
  addEventListener("cuebook:event", (event) => {
    const { name, data } = (event as CustomEvent).detail;
    if (name === "cuebook:acted")
      tell(event.target as Element, { pointed: { click: data?.click, fill: data?.fill }, adds: true });
  });
}
