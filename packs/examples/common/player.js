// Connects a figure to the page.

import { palettes } from "../common/svg.js";

/** @typedef {Record<string, number>} View Numbers only, so that any two views can be blended. */

/**
 * @typedef {object} Scene
 * @property {string} description What the picture shows, for those who cannot see it.
 * @property {(progress: number) => View} view
 */

/** Milliseconds in which the picture covers about two thirds of the way to its goal. */
const EASING_TIME = 140;

/**
 * Shows the scene that the last cue named, or the first until a cue arrives.
 *
 * @param {Record<string, Scene>} scenes By cue name.
 * @param {(view: any, canvas: import("../common/svg.js").Canvas) => string} draw
 */
export function play(scenes, draw) {
  const svg = /** @type {SVGSVGElement} */ (document.querySelector("svg"));
  /** @type {Map<string, number>} */
  const progress = new Map();
  let [current] = Object.keys(scenes);
  let view = scenes[current].view(0);
  let colors = palettes.light;
  let reducedMotion = false;
  let visible = true;
  let printing = false;
  let frame = 0;
  let lastTime = 0;

  const goal = () => scenes[current].view(progress.get(current) ?? 0);

  function paint() {
    if (!innerWidth || !innerHeight) return;
    // Type grows more slowly than the frame, which keeps it legible on a phone.
    const zoom = Math.min(1.15, Math.sqrt(innerWidth / 480));
    const [width, height] = [innerWidth / zoom, innerHeight / zoom];
    svg.setAttribute("viewBox", `0 0 ${width} ${height}`);
    svg.setAttribute("aria-label", scenes[current].description);
    svg.innerHTML = draw(view, { width, height, colors });
  }

  /** @param {number} time */
  function animate(time) {
    const target = goal();
    const share = 1 - Math.exp(-Math.max(0, time - lastTime) / EASING_TIME);
    const keys = Object.keys(target);
    const arrived = keys.every((key) => Math.abs(target[key] - view[key]) < 0.002);
    for (const key of keys) view[key] += (target[key] - view[key]) * share;
    if (arrived) view = target;
    lastTime = time;
    frame = arrived ? 0 : requestAnimationFrame(animate);
    paint();
  }

  function update() {
    if (reducedMotion || printing || !visible) {
      cancelAnimationFrame(frame);
      frame = 0;
      view = goal();
      paint();
    } else if (!frame) {
      lastTime = performance.now();
      frame = requestAnimationFrame(animate);
    }
  }

  addEventListener("message", ({ source, data }) => {
    if (source !== parent) return;
    switch (data?.type) {
      case "cue":
        if (Object.hasOwn(scenes, data.name)) current = data.name;
        break;
      case "progress":
        progress.set(data.name, data.progress);
        // 0 and 1 also arrive for spans that the reader jumped over; anything else means "here".
        if (data.progress > 0 && data.progress < 1 && Object.hasOwn(scenes, data.name)) {
          current = data.name;
        }
        break;
      case "theme":
        colors = data.mode === "dark" ? palettes.dark : palettes.light;
        document.documentElement.style.colorScheme = data.mode;
        document.documentElement.style.background = colors.page;
        paint();
        return;
      case "env":
        reducedMotion = data.reducedMotion;
        break;
      case "visibility":
        visible = data.visible;
        break;
      case "print":
        printing = true;
        break;
      default:
        return;
    }
    update();
  });

  addEventListener("resize", paint);
  paint();
  parent.postMessage({ type: "ready" }, "*");
}
