import { aimOf, fly, momentOf, within } from "../common/flight.js";
import { connect, page, say } from "../common/page.js";
import { number, palettes } from "../common/svg.js";
import { draw } from "./draw.js";

const svg = /** @type {SVGSVGElement} */ (document.querySelector("svg"));
const slider = /** @type {HTMLInputElement} */ (document.querySelector("input"));

let flight = fly(aimOf().speed, aimOf().height);
let share = 0;

function paint() {
  const { width, height } = svg.getBoundingClientRect();
  if (!width || !height) return;
  svg.setAttribute("viewBox", `0 0 ${width} ${height}`);
  svg.innerHTML = draw({ flight, share }, { width, height, colors: palettes[page.mode] });
}

function update() {
  const { time, altitude, speed } = momentOf(flight, share);
  slider.valueAsNumber = share;
  slider.setAttribute(
    "aria-valuetext",
    `${number(time / 60, 1)} minutes, ${number(altitude)} km up, ${number(speed, 2)} km/s`,
  );
  say({ type: "expose", values: { minutes: time / 60, altitude, speed } });
  paint();
}

slider.addEventListener("input", () => {
  share = slider.valueAsNumber;
  say({ type: "sync", group: "orbit-time", value: share });
  update();
});

addEventListener("resize", paint);
paint();
connect(palettes, (data) => {
  if (data.type === "props") {
    const { speed, height } = aimOf(data.props);
    flight = fly(speed, height);
    update();
  } else if (data.type === "sync") {
    share = within(data.value, 0, 1, share);
    update();
  } else if (data.type === "theme") {
    const { text, orange } = palettes[page.mode];
    Object.assign(document.documentElement.style, { color: text, accentColor: orange });
    paint();
  }
});
