// A slice through the Earth, to scale. World coordinates are kilometres from its centre.

import { circle, fade, label, line, number, tag } from "../common/svg.js";
import { crossings, distance, LIGHT_SPEED, pseudorange, solve } from "./solver.js";

/** @typedef {import("./scenes.js").View} View */
/** @typedef {import("../common/svg.js").Canvas} Canvas */
/** @typedef {ReturnType<typeof arrange>} Picture */

const EARTH = 6371;
const ORBIT = 26562;
const READOUT_HEIGHT = 50;

const you = [0, EARTH];
const satellites = [-42, 47, 9].map((degrees) => {
  const angle = (degrees * Math.PI) / 180;
  return [ORBIT * Math.sin(angle), ORBIT * Math.cos(angle)];
});
const measured = satellites.map((at) => pseudorange(at, { position: you, clockError: 1 }));
const guesses = solve(satellites, measured);
const { clockError } = guesses[guesses.length - 1];

/** @type {(view: View, canvas: Canvas) => string} */
export function draw(view, canvas) {
  const picture = arrange(view, canvas);
  return [earth, signals, arcNames, steps, receiver, notes, readout].map((part) => part(picture)).join("");
}

/**
 * @param {View} view
 * @param {Canvas} canvas
 */
function arrange(view, { width, height, colors }) {
  const floor = height - READOUT_HEIGHT;
  const scale = Math.min(width / 48000, floor / 42500) * 2 ** view.zoom;
  const error = clockError * view.error;
  const ranges = measured.map((range) => range - LIGHT_SPEED * (clockError - error));
  /** @param {number[]} point */
  const place = ([x, y]) => [width / 2 + x * scale, floor * view.horizon - (y - EARTH) * scale];
  /** @type {(i: number, j: number) => number[][]} */
  const meet = (i, j) => crossings(satellites[i], ranges[i], satellites[j], ranges[j]);
  const sources = [
    { name: "A", color: colors.blue, reach: view.a },
    { name: "B", color: colors.orange, reach: view.b },
    { name: "C", color: colors.green, reach: view.c },
  ].map((source, i) => ({ ...source, at: place(satellites[i]), range: ranges[i] * source.reach }));
  return { view, width, floor, colors, scale, error, place, meet, sources };
}

/** @param {Picture} picture */
function earth({ view, colors, scale, place }) {
  const centre = place([0, 0]);
  return [
    circle(centre, ORBIT * scale, { stroke: colors.muted, "stroke-dasharray": "2 5", opacity: 0.55 }),
    ...[4, 9, 15].map((glow) => circle(centre, EARTH * scale + glow, { fill: colors.blue, opacity: 0.05 })),
    circle(centre, EARTH * scale, { fill: colors.earth, stroke: colors.muted }),
    fade(
      1 - view.guesses,
      label([centre[0], centre[1] + 5], "Earth", colors, { fill: colors.muted, stroke: "none" }),
    ),
  ].join("");
}

/** @param {Picture} picture */
function signals({ view, colors, scale, place, sources }) {
  const [youX, youY] = place(you);
  const parts = sources.map(({ name, color, reach, range, at: [x, y] }) => {
    const angle = (Math.atan2(youY - y, youX - x) * 180) / Math.PI + 90;
    const front = [x + (youX - x) * reach, y + (youY - y) * reach];
    const present = Math.max(name === "A" ? 1 : 0.3, view.scale, reach);
    return [
      fade(
        Math.min(1, reach * 20),
        circle([x, y], range * scale, { fill: color, "fill-opacity": 0.05 / (1 + view.zoom) }),
        circle([x, y], range * scale, { stroke: color, "stroke-width": 2 }),
        line([[x, y], front], { stroke: color, "stroke-dasharray": "3 4", opacity: 0.7 }),
      ),
      fade(
        present,
        tag("path", {
          d: "M-5-6h10v12h-10zM-21-4h13v8h-13zM8-4h13v8h-13zM-9-1h18v2h-18zM-4-10h8l-4 5z",
          fill: color,
          transform: `translate(${x.toFixed(1)} ${y.toFixed(1)}) rotate(${angle.toFixed(1)})`,
        }),
        label([x + Math.sign(x - youX) * 10, y - 18], name, colors, {
          fill: color,
          "font-weight": 700,
        }),
      ),
    ].join("");
  });
  return parts.join("");
}

/**
 * Close up, the satellites are out of the picture, so their circles carry their names.
 *
 * @param {Picture} picture
 */
function arcNames({ view, colors, place, sources }) {
  const eastOfYou = [-300, 220, 750];
  const names = sources.map(({ name, color, range, reach }, i) => {
    if (reach < 0.99) return "";
    const [x, y] = satellites[i];
    const at = place([eastOfYou[i], y - Math.sqrt(range ** 2 - (eastOfYou[i] - x) ** 2)]);
    const style = { fill: colors.page, stroke: "none", "font-weight": 700 };
    return circle(at, 11, { fill: color }) + label([at[0], at[1] + 5], name, colors, style);
  });
  return fade(Math.min(1, view.zoom - 3.75), ...names);
}

/** @param {Picture} picture */
function receiver({ view, colors, place, meet }) {
  const [x, y] = place(you);
  const corners = [meet(0, 1), meet(1, 2), meet(2, 0)].map(([lower]) => place(lower));
  return [
    fade(
      view.gap,
      line(corners, { fill: colors.text, opacity: 0.16 }),
      ...corners.map((corner) => circle(corner, 3.5, { fill: colors.text })),
    ),
    circle([x, y], 6, { fill: colors.text, stroke: colors.page, "stroke-width": 2 }),
    label([x, y - 14], "You", colors, { "font-weight": 700 }),
  ].join("");
}

/** @param {Picture} picture */
function notes({ view, floor, colors, scale, place, meet }) {
  const [lower, upper] = meet(0, 1);
  const [x, y] = place(lower);
  const [farX, farY] = place(upper);
  const [youX, youY] = place(you);
  const top = place([0, ORBIT])[1];
  const ring = { fill: colors.page, stroke: colors.text, "stroke-width": 2 };
  const rule = [16, 16 + 200 * scale].map((end) => [end, floor - 14]);
  return [
    fade(
      view.scale,
      line(
        [
          [youX, youY - 32],
          [youX, top],
        ],
        { stroke: colors.muted },
      ),
      line(
        [
          [youX - 5, top],
          [youX + 5, top],
        ],
        { stroke: colors.muted },
      ),
      label([youX, (youY + top) / 2], "20,200 km", colors, { "stroke-width": 10 }),
    ),
    fade(
      view.mirror,
      circle([farX, farY], 5, ring),
      label([farX + 22, farY + 5], "or here", colors, { "text-anchor": "start" }),
    ),
    fade(
      view.wrong,
      line(
        [
          [youX, youY],
          [x, y],
        ],
        { stroke: colors.text, "stroke-dasharray": "3 4" },
      ),
      circle([x, y], 5, ring),
      label([x + 16, y + 5], `${number(distance(lower, you))} km off`, colors, {
        stroke: "none",
        "text-anchor": "start",
      }),
    ),
    fade(
      Math.min(1, view.zoom - 3.75),
      line(rule, { stroke: colors.muted, "stroke-width": 2 }),
      label([16, floor - 21], "200 km", colors, {
        fill: colors.muted,
        stroke: colors.earth,
        "text-anchor": "start",
      }),
    ),
  ].join("");
}

/** @param {Picture} picture */
function steps({ view, floor, colors, place }) {
  const path = guesses.map(({ position }) => place(position));
  const start = { "text-anchor": "start" };
  const top = floor - 132;
  const rows = guesses.slice(0, 5).flatMap(({ position }, i) => {
    const y = top + 39 + i * 18;
    return [
      label([20, y], i ? `Step ${i}` : "Start", colors, { ...start, fill: colors.muted }),
      label([160, y], length(distance(position, you)), colors, { "text-anchor": "end" }),
    ];
  });
  return fade(
    view.guesses,
    line(path, { stroke: colors.text, "stroke-width": 1.5 }),
    ...path.slice(0, 2).map((at) => circle(at, 4, { fill: colors.page, stroke: colors.text })),
    label([path[0][0] + 10, path[0][1] + 5], "Start", colors, { ...start, stroke: "none" }),
    label([path[1][0] + 10, path[1][1]], "Step 1", colors, start),
    tag("rect", { x: 10, y: top, width: 160, height: 122, rx: 6, fill: colors.page, stroke: colors.rule }),
    label([20, top + 20], "How far off", colors, { ...start, "font-weight": 700 }),
    ...rows,
  );
}

/** @param {number} km */
function length(km) {
  if (km >= 1) return `${number(km)} km`;
  return km >= 0.001 ? `${number(km * 1000)} m` : "under 1 m";
}

/** @param {Picture} picture */
function readout({ view, width, floor, colors, error, sources }) {
  const columns = [
    ...sources.map(({ name, color, range }) => ({
      color,
      heading: range < 1 ? name : `${name} · ${number(range / LIGHT_SPEED, 1)} ms`,
      value: range < 1 ? "–" : `${number(range)} km`,
    })),
    {
      color: colors.muted,
      heading: "Your clock",
      value: error < 0.005 ? (view.c > 0.5 ? "corrected" : "perfect") : `+${number(error, 2)} ms`,
    },
  ];
  return [
    tag("rect", { y: floor, width, height: READOUT_HEIGHT + 1, fill: colors.page }),
    line(
      [
        [0, floor],
        [width, floor],
      ],
      { stroke: colors.rule },
    ),
    ...columns.flatMap(({ color, heading, value }, i) => {
      const x = (width * (i + 0.5)) / columns.length;
      return [
        label([x, floor + 21], heading, colors, { fill: color, "font-weight": 600 }),
        label([x, floor + 40], value, colors),
      ];
    }),
  ].join("");
}
