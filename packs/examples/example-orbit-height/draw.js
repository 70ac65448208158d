import { momentOf } from "../common/flight.js";
import { circle, label, line, number, tag } from "../common/svg.js";

/** @typedef {import("../common/flight.js").Flight} Flight */

/** The room on each side of the plot. The slider in index.html keeps the same. */
const [LEFT, RIGHT] = [62, 14];

/**
 * Round values from 0 up to a limit, at most `count` steps apart.
 *
 * @type {(limit: number, count: number) => number[]}
 */
function ticks(limit, count) {
  const power = 10 ** Math.floor(Math.log10(limit / count));
  const step = power * ([1, 2, 5].find((size) => size * power * count >= limit) ?? 10);
  return Array.from({ length: Math.floor(limit / step) + 1 }, (_, i) => i * step);
}

/**
 * Turns a moment into a place on the canvas, on axes that hold the whole flight.
 *
 * @param {Flight} flight
 * @param {number} width
 * @param {number} height
 */
export function axesFor({ path, end }, width, height) {
  const ceiling = 1.15 * Math.max(...path.map(({ altitude }) => altitude));
  const [top, ground] = [30, height - 26];
  const place = (/** @type {{time: number, altitude: number}} */ { time, altitude }) => [
    LEFT + ((width - LEFT - RIGHT) * time) / end.time,
    ground - ((ground - top) * altitude) / ceiling,
  ];
  return { ceiling, ground, place };
}

/** @type {(view: {flight: Flight, share: number}, canvas: import("../common/svg.js").Canvas) => string} */
export function draw({ flight, share }, { width, height, colors }) {
  const { ceiling, ground, place } = axesFor(flight, width, height);
  const { path, end } = flight;
  const now = momentOf(flight, share);
  const muted = { fill: colors.muted };
  /** @type {(altitude: number) => number[][]} */
  const level = (altitude) => [0, end.time].map((time) => place({ time, altitude }));
  const trace = (/** @type {Flight["path"]} */ moments) =>
    moments.filter((_, i) => i % 3 === 0 || i === moments.length - 1).map(place);

  return [
    label([0, 16], "Height above the ground (km)", colors, { "font-weight": 700, "text-anchor": "start" }),
    tag("rect", { x: LEFT, y: ground, width: width - LEFT - RIGHT, height: 6, fill: colors.earth }),
    ...ticks(ceiling, 4).flatMap((altitude) => [
      line(level(altitude), { stroke: altitude ? colors.rule : colors.muted }),
      label([LEFT - 8, level(altitude)[0][1] + 5], number(altitude), colors, {
        ...muted,
        "text-anchor": "end",
      }),
    ]),
    ...ticks(end.time / 60, width / 80).map((minutes) =>
      label(
        [place({ time: minutes * 60, altitude: 0 })[0], height - 4],
        minutes ? minutes.toLocaleString("en") : "0 min",
        colors,
        muted,
      ),
    ),
    line(trace(path), { stroke: colors.orange, "stroke-width": 1.5, "stroke-dasharray": "4 4" }),
    line(trace([...path.filter(({ time }) => time < now.time), now]), {
      stroke: colors.orange,
      "stroke-width": 2.5,
    }),
    circle(place(now), 5, { fill: colors.orange, stroke: colors.page }),
  ].join("");
}
