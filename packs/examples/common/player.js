// Eases a figure from scene to scene, as cues arrive.

import { connect, page } from "../common/page.js";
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
    svg.innerHTML = draw(view, { width, height, colors: palettes[page.mode] });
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
    if (page.reducedMotion || printing || !page.visible) {
      cancelAnimationFrame(frame);
      frame = 0;
      view = goal();
      paint();
    } else if (!frame) {
      lastTime = performance.now();
      frame = requestAnimationFrame(animate);
    }
  }

  addEventListener("resize", paint);
  paint();
  connect(palettes, (data) => {
    if (data.type === "print") printing = true;
    if (data.type === "progress") progress.set(data.name, data.progress);
    // 0 and 1 also arrive for spans that the reader jumped over; anything else means "here".
    const isHere = data.type === "cue" || (data.progress > 0 && data.progress < 1);
    if (isHere && Object.hasOwn(scenes, data.name)) current = data.name;
    if (data.type === "theme") paint();
    else update();
  });
}
