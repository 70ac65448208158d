import { aimOf, EARTH_RADIUS, fly, within } from "../common/flight.js";
import { connect, page, say } from "../common/page.js";
import { palettes } from "../common/svg.js";
import { describe, draw } from "./draw.js";

const MOST_SHOTS = 12;

const svg = /** @type {SVGSVGElement} */ (document.querySelector("svg"));

let aim = aimOf();
let flight = fly(aim.speed, aim.height);
let share = 0;
/** @type {import("../common/flight.js").Flight[]} */
let earlier = [];
/** The animation frame that a ball in the air is waiting for, or 0. */
let frame = 0;

const shots = () => earlier.map(({ path }) => path[0].speed);
const save = () => say({ type: "state", state: { shots: shots() } });

function paint() {
  if (!innerWidth || !innerHeight) return;
  svg.setAttribute("viewBox", `0 0 ${innerWidth} ${innerHeight}`);
  svg.setAttribute("aria-label", `A ball is fired from a mountain on the Earth. ${describe(flight)}.`);
  const colors = palettes[page.mode];
  svg.innerHTML = draw({ flight, share, earlier }, { width: innerWidth, height: innerHeight, colors });
}

/** @param {number[]} speeds */
function showShots(speeds) {
  earlier = [...new Set(speeds)].slice(-MOST_SHOTS).map((speed) => fly(speed, aim.height));
  say({ type: "expose", values: { trails: earlier.length } });
}

function halt() {
  cancelAnimationFrame(frame);
  frame = 0;
}

/** @param {typeof aim} next */
function takeAim(next) {
  if (next.speed === aim.speed && next.height === aim.height) return;
  const moved = next.height !== aim.height;
  halt();
  aim = next;
  flight = fly(aim.speed, aim.height);
  if (moved) showShots(shots());
}

/** @param {number} next */
function moveTo(next) {
  share = next;
  say({ type: "sync", group: "orbit-time", value: share });
  paint();
}

function finish() {
  halt();
  showShots([...shots(), aim.speed]);
  moveTo(1);
  save();
  const { outcome, end } = flight;
  const data = { outcome, speed: aim.speed, minutes: end.time / 60, distance: end.angle * EARTH_RADIUS };
  say({ type: "event", name: "finished", data });
}

function fire() {
  halt();
  if (page.reducedMotion || !page.visible) return finish();
  // A low orbit takes about five seconds, and no flight is too brief to see or too long to wait for.
  const duration = Math.min(7000, 900 + flight.end.time * 0.75);
  const start = performance.now();
  const step = () => {
    const flown = (performance.now() - start) / duration;
    if (flown >= 1) return finish();
    moveTo(flown);
    frame = requestAnimationFrame(step);
  };
  step();
}

addEventListener("resize", paint);
paint();
connect(palettes, (data) => {
  switch (data.type) {
    case "props":
      takeAim(aimOf(data.props));
      break;
    case "cue":
      if (data.name === "fire") fire();
      if (data.name === "clear") {
        halt();
        showShots([]);
        moveTo(0);
        save();
      }
      break;
    case "sync":
      halt();
      share = within(data.value, 0, 1, share);
      break;
    case "state": {
      /** @type {unknown[]} */
      const saved = Array.isArray(data.state?.shots) ? data.state.shots : [];
      showShots(saved.map((speed) => aimOf({ speed }).speed));
      if (data.marker) save();
      break;
    }
    case "visibility":
      // A frame out of view gets no animation frames, and the article is waiting for the result.
      if (frame && !page.visible) finish();
      break;
  }
  paint();
});
