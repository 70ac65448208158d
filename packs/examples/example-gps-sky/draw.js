import { circle, fade, label, line, number, tag } from "../common/svg.js";
import { clearsWalls, dilution, fixErrors, rangeErrors, STREET_WIDTH, sky } from "./geometry.js";

/** @typedef {import("./scenes.js").View} View */
/** @typedef {import("../common/svg.js").Canvas} Canvas */

// In metres.
const WALL_HEIGHT = 15;
const RANGE_ERROR = 2;
const MAP_HEIGHT = 40;

const READOUT_HEIGHT = 50;
const TITLE_HEIGHT = 30;

const satellites = sky(0, 26);
const trials = rangeErrors(400, satellites.length, RANGE_ERROR);

/** @type {(view: View, canvas: Canvas) => string} */
export function draw(view, { width, height, colors }) {
  const panel = { width: width / 2, height: height - READOUT_HEIGHT - TITLE_HEIGHT - 10, colors };
  const title = { "font-weight": 700 };
  return [
    label([width / 4, 20], "The sky above you", colors, title),
    label([width * 0.75, 20], `${trials.length} fixes, standing still`, colors, title),
    tag("g", { transform: `translate(0 ${TITLE_HEIGHT})` }, skyPlot(view, panel)),
    tag("g", { transform: `translate(${width / 2} ${TITLE_HEIGHT})` }, streetMap(view, panel)),
    readout(view, { width, height, colors }),
  ].join("");
}

/** @param {View} view */
export function survey(view) {
  const inView = satellites.filter((direction) => clearsWalls(direction, view.walls * WALL_HEIGHT));
  const [along, across] = dilution(inView).map((factor) => factor * RANGE_ERROR);
  return { inView, along, across };
}

/**
 * The horizon is the rim and straight up is the centre, with north at the top.
 *
 * @type {(view: View, canvas: Canvas) => string}
 */
export function skyPlot(view, { width, height, colors }) {
  const { inView } = survey(view);
  const [x, y] = [width / 2, height / 2];
  const radius = Math.min(width / 2 - 10, height / 2 - 20);
  /** @param {number[]} direction */
  const place = ([east, north, up]) => {
    const bearing = Math.atan2(east, north);
    const out = (radius * Math.atan2(Math.hypot(east, north), up)) / (Math.PI / 2);
    return [x + out * Math.sin(bearing), y - out * Math.cos(bearing)];
  };
  const slope = (view.walls * WALL_HEIGHT) / (STREET_WIDTH / 2);
  const skyline = Array.from({ length: 121 }, (_, i) => {
    const bearing = (i * Math.PI) / 60;
    return place([Math.sin(bearing), Math.cos(bearing), slope * Math.abs(Math.cos(bearing))]);
  });
  const muted = { fill: colors.muted, stroke: "none" };
  return [
    circle([x, y], radius, { fill: colors.solid }),
    line(skyline, { fill: colors.earth, stroke: colors.muted }),
    ...[1, 2, 3].map((i) => circle([x, y], (radius * i) / 3, { stroke: colors.muted, opacity: 0.25 })),
    label([x, y - radius - 6], "north", colors, muted),
    label([x, y + radius + 16], "south", colors, muted),
    ...satellites.map((direction) =>
      inView.includes(direction)
        ? line([[x, y], place(direction)], { stroke: colors.blue, opacity: 0.45 }) +
          circle(place(direction), 6, { fill: colors.blue })
        : circle(place(direction), 5, { stroke: colors.muted, "stroke-width": 1.5 }),
    ),
    circle([x, y], 2.5, { fill: colors.text }),
  ].join("");
}

/** @type {(view: View, canvas: Canvas) => string} */
export function streetMap(view, { width, height, colors }) {
  const scale = height / MAP_HEIGHT;
  const [x, y] = [width / 2, height / 2];
  const depth = y - (STREET_WIDTH / 2) * scale;
  const lot = (width - 16) / 3;
  const blocks = [0, height - depth].flatMap((top) =>
    [0, 1, 2].map((i) => ({ x: 10 + i * lot, y: top, width: lot - 4, height: depth, rx: 2 })),
  );
  const fixes = fixErrors(survey(view).inView, trials).filter(
    ([, north]) => Math.abs(north) < MAP_HEIGHT / 2,
  );
  // 2.45 standard deviations hold 95% of a normal distribution in two dimensions.
  const open = survey({ walls: 0, outline: 0 });
  const ring = { cx: x, cy: y, rx: 2.45 * open.along * scale, ry: 2.45 * open.across * scale };
  const ruleY = height - depth - 10;
  const muted = { fill: colors.muted, stroke: "none", "text-anchor": "start" };
  return [
    ...blocks.map((block) => tag("rect", { ...block, fill: "none", stroke: colors.rule })),
    fade(
      Math.min(1, view.walls * 2),
      ...blocks.map((block) => tag("rect", { ...block, fill: colors.solid })),
      label([16, depth / 2 + 5], `${number(view.walls * WALL_HEIGHT)} m tall`, colors, muted),
    ),
    line(
      [
        [10, y],
        [width - 10, y],
      ],
      { stroke: colors.rule, "stroke-dasharray": "10 8" },
    ),
    tag(
      "g",
      { fill: colors.orange, "fill-opacity": 0.55 },
      ...fixes.map(([east, north]) =>
        tag("circle", { cx: x + east * scale, cy: y - north * scale, r: Math.min(2, scale / 3) }),
      ),
    ),
    fade(view.outline, tag("ellipse", { ...ring, fill: "none", stroke: colors.text })),
    circle([x, y], 4, { fill: colors.text, stroke: colors.page, "stroke-width": 1.5 }),
    line(
      [
        [12, ruleY],
        [12 + 5 * scale, ruleY],
      ],
      { stroke: colors.muted, "stroke-width": 2 },
    ),
    label([12, ruleY - 7], "5 m", colors, muted),
  ].join("");
}

/** @type {(view: View, canvas: Canvas) => string} */
function readout(view, { width, height, colors }) {
  const { inView, along, across } = survey(view);
  const floor = height - READOUT_HEIGHT;
  const columns = [
    ["In view", `${inView.length} satellites`, colors.blue],
    ["Along street", `±${number(along, 1)} m`, colors.orange],
    ["Across street", `±${number(across, 1)} m`, colors.orange],
  ];
  return [
    line(
      [
        [0, floor],
        [width, floor],
      ],
      { stroke: colors.rule },
    ),
    ...columns.flatMap(([heading, value, fill], i) => {
      const x = (width * (i + 0.5)) / columns.length;
      return [
        label([x, floor + 21], heading, colors, { fill, "font-weight": 600 }),
        label([x, floor + 40], value, colors),
      ];
    }),
  ].join("");
}
