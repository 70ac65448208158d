import { describe, expect, it } from "vitest";
import { BREAK_EVEN, drift } from "../../../packs/examples/example-gps-clocks/relativity.js";
import { crossings, distance, pseudorange, solve } from "../../../packs/examples/example-gps-fix/solver.js";
import { survey } from "../../../packs/examples/example-gps-sky/draw.js";
import { dilution, fixErrors, rangeErrors, sky } from "../../../packs/examples/example-gps-sky/geometry.js";

const position = [0, 0, 6371];
const directions = sky(0, 26);
const satellites = directions.map((to) => to.map((value, axis) => position[axis] + 22000 * value));

describe("the solver", () => {
  it.each([-20, 0, 1, 20])("finds the place and a clock error of %d ms", (clockError) => {
    const measured = satellites.map((at) => pseudorange(at, { position, clockError }));
    const [fix] = solve(satellites, measured).slice(-1);
    expect(distance(fix.position, position)).toBeLessThan(1e-6);
    expect(fix.clockError).toBeCloseTo(clockError, 8);
  });

  it("refuses three satellites in three dimensions", () => {
    expect(() => solve(satellites.slice(0, 3), [1, 2, 3])).toThrow("needs 4 satellites");
  });

  it("finds where circles cross, if they do", () => {
    expect(crossings([-3, 0], 5, [3, 0], 5)).toEqual([
      [0, -4],
      [0, 4],
    ]);
    expect(crossings([-3, 0], 2, [3, 0], 2)).toEqual([]);
  });
});

describe("geometry", () => {
  it("predicts the error that the full solver makes", () => {
    const [errors] = rangeErrors(1, satellites.length, 2);
    const measured = satellites.map((at, i) => distance(at, position) + errors[i] / 1000);
    const [fix] = solve(satellites, measured).slice(-1);
    const metres = fix.position.map((value, axis) => (value - position[axis]) * 1000);
    expect(distance(metres, fixErrors(directions, [errors])[0])).toBeLessThan(0.002);
  });

  it("matches the closed form for one satellite overhead and three on the horizon", () => {
    const horizon = [0, 2, 4].map((i) => [Math.sin((i * Math.PI) / 3), Math.cos((i * Math.PI) / 3), 0]);
    const [east, north, up] = dilution([[0, 0, 1], ...horizon]);
    expect(Math.hypot(east, north)).toBeCloseTo(2 / Math.sqrt(3));
    expect(up).toBeCloseTo(2 / Math.sqrt(3));
  });

  it("gives the figures that the article quotes", () => {
    const [open, street] = [0, 1].map((walls) => survey({ walls, outline: 0 }));
    expect([open.inView.length, open.across.toFixed(1)]).toEqual([10, "1.2"]);
    expect([street.inView.length, street.across.toFixed(1)]).toEqual([5, "4.3"]);
  });
});

describe("relativity", () => {
  it("agrees with the offset built into GPS clocks", () => {
    const offset = (10.23 - 10.22999999543) / 10.23;
    expect(drift(20191).net).toBeCloseTo(offset * 86400e6, 1);
  });

  it("cancels at about 3,200 km", () => {
    expect(drift(BREAK_EVEN).net).toBeCloseTo(0, 9);
    expect(Math.round(BREAK_EVEN / 100)).toBe(32);
  });
});
