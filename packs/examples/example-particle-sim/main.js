import { connect, page } from "../common/page.js";
import { draw, palettes } from "./draw.js";
import { createGas, TICK, tick } from "./gas.js";

const canvas = /** @type {HTMLCanvasElement} */ (document.querySelector("canvas"));
const context = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));

const look = { colors: palettes.light, highlighted: false };
let gas = createGas();
let running = false;
let frame = 0;
let simulatedUntil = 0;

/** @type {Record<string, (params?: {on?: boolean}) => void>} */
const cues = {
  start() {
    running = true;
    // A reader who asked for less motion gets a still of the next second instead.
    if (page.reducedMotion) for (let time = 0; time < 1; time += TICK) tick(gas);
  },
  pause() {
    running = false;
  },
  reset() {
    running = false;
    look.highlighted = false;
    gas = createGas();
  },
  highlight(params) {
    look.highlighted = params?.on ?? true;
  },
};

/** @param {number} milliseconds */
function animate(milliseconds) {
  const now = milliseconds / 1000;
  // After a stall, drop the lost time rather than freeze while catching up.
  simulatedUntil = Math.max(simulatedUntil, now - 0.05);
  for (; simulatedUntil < now; simulatedUntil += TICK) tick(gas);
  update();
}

function update() {
  draw(context, gas, look);
  cancelAnimationFrame(frame);
  if (running && page.visible && !page.reducedMotion) frame = requestAnimationFrame(animate);
}

function fit() {
  canvas.width = innerWidth * devicePixelRatio;
  canvas.height = innerHeight * devicePixelRatio;
  update();
}

addEventListener("resize", fit);
fit();
connect(palettes, (data) => {
  if (data.type === "cue" && Object.hasOwn(cues, data.name)) cues[data.name](data.params);
  if (data.type === "print") running = false;
  look.colors = palettes[page.mode];
  update();
});
