// The snapshots are drawn here by the packs' own code. After a change: npx vitest run tests/packs/examples -u

import { expect, it } from "vitest";
import { aimOf, EARTH_RADIUS, fly, GM, momentOf } from "../../../packs/examples/common/flight.js";
import { label, line, palettes, tag } from "../../../packs/examples/common/svg.js";
import { camera, draw as drawCannon } from "../../../packs/examples/example-orbit-cannon/draw.js";
import { axesFor, draw as drawHeight } from "../../../packs/examples/example-orbit-height/draw.js";

const start = EARTH_RADIUS + 400;
const shot = (speed: number) => fly(speed, 400);

it.each([1, 3, 6, 7, 7.5, 7.55])("a ball at %f km/s lands where its ellipse meets the ground", (speed) => {
  const ratio = (speed ** 2 * start) / GM;
  const angle = Math.acos((1 - (ratio * start) / EARTH_RADIUS) / (1 - ratio));
  expect(Math.abs(shot(speed).end.angle - angle) * EARTH_RADIUS).toBeLessThan(1);
});

it.each([7.56, 7.67, 9, 10])(
  "an orbit at %f km/s closes, keeps its energy and takes Kepler's time",
  (speed) => {
    const { path, end } = shot(speed);
    const energy = speed ** 2 / 2 - GM / start;
    expect(end.time).toBeCloseTo(2 * Math.PI * Math.sqrt((-GM / (2 * energy)) ** 3 / GM), 1);
    expect(end.altitude).toBeCloseTo(400, 0);
    for (const moment of path.slice(0, -1))
      expect(moment.speed ** 2 / 2 - GM / (EARTH_RADIUS + moment.altitude)).toBeCloseTo(energy, 6);
  },
);

it("agrees with the figures that the article gives in words", () => {
  expect([7.55, 7.56, 10.85, 10.86].map((speed) => shot(speed).outcome)).toEqual([
    "landed",
    "orbited",
    "distant",
    "escaped",
  ]);
  expect(Math.round((2 * Math.PI) / shot(7).end.angle)).toBe(8);
  expect(Math.round((2 * Math.PI) / shot(7.5).end.angle)).toBe(3);
  expect(momentOf(shot(10), 0.5).altitude / 1000).toBeCloseTo(32, 0);
});

it("flies whatever properties it is given", () => {
  for (const value of [0, -1, 1e9, Number.NaN, "fast", null]) {
    const { speed, height } = aimOf({ speed: value, height: value });
    const flight = fly(speed, height);
    for (const share of [0, 0.5, 1]) expect(Object.values(momentOf(flight, share))).not.toContain(Number.NaN);
  }
});

const colors = palettes.light;
const width = 520;
const note = { fill: colors.blue, "text-anchor": "start" };

function figure(title: string, height: number, parts: string[]) {
  const root = {
    xmlns: "http://www.w3.org/2000/svg",
    width,
    height,
    viewBox: `0 0 ${width} ${height}`,
    role: "img",
    "font-family": "system-ui, sans-serif",
    "font-size": 16,
  };
  const background = tag("rect", { width, height, fill: colors.page });
  return `${tag("svg", root, tag("title", {}, title), background, ...parts)}\n`;
}

function cannonFigure() {
  const [flight, height] = [shot(6), 360];
  const earlier = [7.2, 7.5, 7.67].map(shot);
  const place = camera(flight, width, height);
  const notes = earlier.flatMap((one) => {
    const lands = one.outcome === "landed";
    const [x, y] = place(lands ? one.end : momentOf(one, 0.85));
    const at = x + (lands ? 30 : -14);
    return [
      line(
        [x, at].map((along) => [along, y]),
        { stroke: colors.blue, "stroke-dasharray": "1 2" },
      ),
      label([at + (lands ? 4 : -4), y + 5], `${one.path[0].speed} km/s`, colors, {
        ...note,
        ...(!lands && { "text-anchor": "end" }),
      }),
      lands ? "" : label([at - 4, y + 24], "misses", colors, { ...note, "text-anchor": "end" }),
    ];
  });
  const [x, y] = place(flight.path[0]);
  return figure("Faster shots land farther round the Earth, and one at 7.67 km/s misses it", height, [
    drawCannon({ flight, share: 1, earlier }, { width, height, colors }),
    ...notes,
    label([x - 22, y - 3], "cannon", colors, { "text-anchor": "end" }),
  ]);
}

function heightFigure() {
  const [flight, height] = [shot(6), 200];
  const { place } = axesFor(flight, width, height);
  const others = [7.2, 7.67].flatMap((speed) => {
    const other = shot(speed);
    const points = Array.from({ length: 31 }, (_, i) =>
      place(momentOf(other, ((i / 30) * flight.end.time) / other.end.time)),
    );
    const [x, y] = points[30];
    return [
      line(points, { stroke: colors.blue, "stroke-width": 1.5 }),
      label([x, y + (speed < 7.5 ? 18 : -7)], `${speed} km/s`, colors, { ...note, "text-anchor": "end" }),
    ];
  });
  const [x, y] = place(momentOf(flight, 0.7));
  return figure("A ball at 6 km/s lands in eight minutes, while one at 7.67 km/s keeps its height", height, [
    drawHeight({ flight, share: 1 }, { width, height, colors }),
    ...others,
    label([x - 10, y + 16], "6 km/s", colors, { fill: colors.orange, "text-anchor": "end" }),
  ]);
}

it.each([
  ["example-orbit-cannon", cannonFigure],
  ["example-orbit-height", heightFigure],
])("the snapshot of %s is up to date", async (pack, drawFigure) => {
  await expect(drawFigure()).toMatchFileSnapshot(`../../../packs/examples/${pack}/snapshot.svg`);
});
