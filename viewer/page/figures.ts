/** What the reader does with a figure: reads a chart's or a map's values, moves a comparison, turns a gallery. */
import type { Value } from "../components/data-figure.tsx";

const read = new WeakMap<Element, { json: string; values: Value[]; index: number }>();
let tip: HTMLElement | undefined;

function stateOf(plot: HTMLElement): { values: Value[]; index: number } {
  const json = plot.dataset.values ?? "[]";
  const known = read.get(plot);
  const state = known?.json === json ? known : { json, values: JSON.parse(json), index: -1 };
  read.set(plot, state);
  return state;
}

/** Gives the place on the screen of a value. A chart's padding holds its labels. */
function locator(plot: HTMLElement): (value: Value) => [x: number, y: number] {
  const { x, y, width, height } = plot.getBoundingClientRect();
  const [top = 0, right = 0, bottom = 0, left = 0] = ["top", "right", "bottom", "left"].map((side) =>
    Number.parseFloat(getComputedStyle(plot).getPropertyValue(`padding-${side}`)),
  );
  return ([across, down]) => [
    x + left + (across * (width - left - right)) / 100,
    y + top + (down * (height - top - bottom)) / 100,
  ];
}

function tell(plot: Element, words?: string, [x, y] = [0, 0]): void {
  const figure = plot.closest("figure");
  if (!figure || !words) return void tip?.remove();
  tip ??= Object.assign(document.createElement("div"), { className: "cb-tip", role: "status" });
  if (tip.parentNode !== figure) figure.append(tip);
  tip.replaceChildren(Object.assign(document.createElement("span"), { textContent: words }));
  const box = figure.getBoundingClientRect();
  tip.style.cssText = `left:${x - box.x}px;top:${y - box.y}px;--across:${(x - box.x) / box.width}`;
  tip.toggleAttribute("data-below", y - Math.max(0, box.y) < 30 + 18 * words.split("\n").length);
}

function point({ target, clientX, clientY }: PointerEvent): void {
  const plot = (target as Element).closest?.<HTMLElement>("[data-values]");
  if (!plot) return void tip?.remove();
  const [{ values }, locate, near = "xy"] = [stateOf(plot), locator(plot), plot.dataset.near];
  const region = (target as Element).closest("[data-name]")?.getAttribute("data-name");
  const named = values.find(([, , words]) => words.split("\n")[0] === region);
  if (named) return void tell(plot, named[2], [clientX, clientY]);
  let best: { value?: Value; distance: number } = { distance: plot.matches(".cb-plot") ? Infinity : 16 };
  for (const value of values) {
    const [x, y] = locate(value);
    const distance = Math.hypot(near === "y" ? 0 : x - clientX, near === "x" ? 0 : y - clientY);
    if (distance < best.distance) best = { value, distance };
  }
  tell(plot, best.value?.[2] ?? region ?? undefined, best.value ? locate(best.value) : [clientX, clientY]);
}

function press(event: KeyboardEvent): void {
  const focused = event.target as HTMLElement;
  const plot = focused.matches(".cb-plot")
    ? focused
    : focused.matches(".cb-lens") && focused.querySelector<HTMLElement>("[data-values]");
  if (event.key === "Escape" || event.key === "Tab") tip?.remove();
  const move = { ArrowRight: 1, ArrowLeft: -1, Home: -Infinity, End: Infinity }[event.key];
  if (!plot || !move) return;
  event.preventDefault();
  const [state, locate, { left, right, top, bottom }] = [
    stateOf(plot),
    locator(plot),
    focused.getBoundingClientRect(),
  ];
  const shown = state.values.filter((value) => {
    const [x, y] = locate(value);
    return x >= left && x <= right + 1 && y >= top && y <= bottom;
  });
  state.index = Math.max(0, Math.min(shown.length - 1, state.index + move));
  const value = shown[state.index];
  tell(plot, value?.[2], value && locate(value));
}

export function enableFigures(): void {
  for (const type of ["pointermove", "pointerdown"] as const)
    addEventListener(type, point, { passive: true });
  addEventListener("keydown", press);
  addEventListener("input", ({ target }) => {
    if (target instanceof HTMLInputElement)
      target.closest<HTMLElement>(".cb-halves")?.style.setProperty("--position", `${target.value}%`);
  });
  addEventListener("click", ({ target }) => {
    const button = (target as Element).closest?.<HTMLButtonElement>(".cb-turn button");
    const strip = button?.parentElement?.previousElementSibling;
    strip?.scrollBy({
      left: Number(button?.value) * strip.clientWidth * 0.7 * (strip.matches(":dir(rtl)") ? -1 : 1),
    });
  });
}
