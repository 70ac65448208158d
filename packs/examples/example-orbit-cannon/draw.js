import { EARTH_RADIUS, momentOf } from "../common/flight.js";
import { circle, label, line, number, tag } from "../common/svg.js";

/** @typedef {import("../common/flight.js").Flight} Flight */

/**
 * @typedef {object} View
 * @property {Flight} flight The shot that the cannon is set for.
 * @property {number} share How much of it has been flown.
 * @property {Flight[]} earlier
 */

/** @type {(flight: Flight) => string} */
export function describe({ path, end, outcome }) {
  const fate = {
    landed: `lands ${number(Math.round((end.angle * EARTH_RADIUS) / 10) * 10)} km away`,
    orbited: `orbits in ${number(end.time / 60)} min`,
    distant: "returns from afar",
    escaped: "never returns",
  }[outcome];
  return `At ${number(path[0].speed, 2)} km/s it ${fate}`;
}

/**
 * Turns kilometres into places on the canvas, so that the Earth and the whole flight fit.
 *
 * @type {(flight: Flight, width: number, height: number) => (at: {x: number, y: number}) => number[]}
 */
export function camera({ path }, width, height) {
  const room = EARTH_RADIUS * 1.1;
  const xs = [-room, room, ...path.map(({ x }) => x)];
  const ys = [-room, room, ...path.map(({ y }) => y)];
  const [left, right, low, high] = [Math.min(...xs), Math.max(...xs), Math.min(...ys), Math.max(...ys)];
  const scale = Math.min((width - 24) / (right - left), (height - 56) / (high - low));
  return ({ x, y }) => [
    width / 2 + (x - (left + right) / 2) * scale,
    height / 2 - 8 - (y - (low + high) / 2) * scale,
  ];
}

/** @type {(view: View, canvas: import("../common/svg.js").Canvas) => string} */
export function draw({ flight, share, earlier }, { width, height, colors }) {
  const place = camera(flight, width, height);
  const trace = (/** @type {Flight["path"]} */ path) =>
    path.filter((_, i) => i % 6 === 0 || i === path.length - 1).map(place);
  const centre = place({ x: 0, y: 0 });
  const radius = place({ x: EARTH_RADIUS, y: 0 })[0] - centre[0];
  const [x, y] = place(flight.path[0]);
  const now = momentOf(flight, share);
  const ball = place(now);
  const mountain = [{ x: -520, y: EARTH_RADIUS - 30 }, flight.path[0], { x: 520, y: EARTH_RADIUS - 30 }];

  // The arrow is in proportion to the pull, so it shrinks to nothing far away.
  const pull = radius * 0.3 * (EARTH_RADIUS / (EARTH_RADIUS + now.altitude)) ** 2;
  const arrow = tag("path", {
    d: `M0 0V${(pull + 5).toFixed(1)}m-4 -6l4 6l4 -6`,
    transform: `translate(${ball[0].toFixed(1)} ${ball[1].toFixed(1)}) rotate(${((now.angle * 180) / Math.PI).toFixed(1)})`,
    fill: "none",
    stroke: colors.green,
    "stroke-width": 2,
  });
  const inward = 0.53 * radius;
  const gravityAt = [centre[0] + inward * Math.sin(now.angle), centre[1] - inward * Math.cos(now.angle) + 5];

  return [
    circle(centre, radius, { fill: colors.earth, stroke: colors.muted }),
    line(mountain.map(place), { fill: colors.muted }),
    ...earlier.flatMap(({ path, end, outcome }) => [
      line(trace(path), { stroke: colors.blue, "stroke-width": 1.25 }),
      outcome === "landed" ? circle(place(end), 2.5, { fill: colors.blue }) : "",
    ]),
    line(trace(flight.path), { stroke: colors.orange, "stroke-width": 1.5, "stroke-dasharray": "4 4" }),
    line(trace([...flight.path.filter(({ time }) => time < now.time), now]), {
      stroke: colors.orange,
      "stroke-width": 2.5,
    }),
    tag("rect", { x: x - 15, y: y - 3, width: 15, height: 6, rx: 2, fill: colors.text }),
    pull > 8 ? arrow : "",
    radius > 90 && now.altitude < 2500
      ? label(gravityAt, "gravity", colors, { fill: colors.green, stroke: colors.earth })
      : "",
    radius > 24
      ? label([centre[0], centre[1] + 5], "Earth", colors, { fill: colors.muted, stroke: colors.earth })
      : "",
    circle(ball, 5, { fill: colors.orange, stroke: colors.page }),
    label([width / 2, height - 10], describe(flight), colors, { fill: colors.orange }),
  ].join("");
}
