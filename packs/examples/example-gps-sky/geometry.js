// Which satellites a street leaves in view, and what that does to a fix. Directions and errors are
// [east, north, up].

const EARTH = 6371;
const ORBIT = 26562;
const RADIANS = Math.PI / 180;
const INCLINATION = 55 * RADIANS;
const LATITUDE = 41 * RADIANS;
const LOWEST_ELEVATION = 5 * RADIANS;

/** In metres. The street runs east to west, and the receiver is in the middle. */
export const STREET_WIDTH = 24;

/** @type {(a: number[], b: number[]) => number} */
const dot = (a, b) => a.reduce((sum, value, i) => sum + value * b[i], 0);

/** @type {(a: number[], b: number[]) => number[]} */
const cross = ([a, b, c], [d, e, f]) => [b * f - c * e, c * d - a * f, a * e - b * d];

/**
 * Unit vectors to the satellites above the horizon, in an idealised constellation of six planes
 * with five evenly spaced satellites each.
 *
 * @param {number} phase How far along their orbits they are, in degrees.
 * @param {number} longitude The receiver's, in degrees from the first plane's ascending node.
 */
export function sky(phase, longitude) {
  const directions = Array.from({ length: 30 }, (_, i) => {
    const node = ((i % 6) * 60 - longitude) * RADIANS;
    const along = (Math.floor(i / 6) * 72 + phase) * RADIANS;
    const [p, q] = [ORBIT * Math.cos(along), ORBIT * Math.sin(along)];
    const x = p * Math.cos(node) - q * Math.cos(INCLINATION) * Math.sin(node);
    const east = p * Math.sin(node) + q * Math.cos(INCLINATION) * Math.cos(node);
    const z = q * Math.sin(INCLINATION);
    const north = z * Math.cos(LATITUDE) - x * Math.sin(LATITUDE);
    const up = x * Math.cos(LATITUDE) + z * Math.sin(LATITUDE) - EARTH;
    return [east, north, up].map((value) => value / Math.hypot(east, north, up));
  });
  return directions.filter(([, , up]) => up > Math.sin(LOWEST_ELEVATION));
}

/** @type {(direction: number[], wallHeight: number) => boolean} */
export const clearsWalls = ([, north, up], wallHeight) =>
  (up * STREET_WIDTH) / 2 >= Math.abs(north) * wallHeight;

/**
 * How far the least-squares fix moves for each metre of error in each satellite's range.
 * Subtracting the mean direction is the same as solving for the clock too.
 *
 * @param {number[][]} directions At least four.
 * @returns {number[][]} A row for each axis, a column for each satellite.
 */
function sensitivity(directions) {
  const axes = [0, 1, 2].map((axis) => {
    const values = directions.map((direction) => direction[axis]);
    const mean = values.reduce((sum, value) => sum + value) / values.length;
    return values.map((value) => mean - value);
  });
  const [a, b, c] = axes.map((row) => axes.map((column) => dot(row, column)));
  const determinant = dot(a, cross(b, c));
  return [cross(b, c), cross(c, a), cross(a, b)].map((row) =>
    directions.map((_, i) => dot(row, [axes[0][i], axes[1][i], axes[2][i]]) / determinant),
  );
}

/**
 * The dilution of precision along each axis.
 *
 * @param {number[][]} directions
 */
export const dilution = (directions) => sensitivity(directions).map((row) => Math.hypot(...row));

/**
 * The error of one fix for each set of range errors.
 *
 * @type {(directions: number[][], trials: number[][]) => number[][]}
 */
export function fixErrors(directions, trials) {
  const rows = sensitivity(directions);
  return trials.map((errors) => rows.map((row) => dot(row, errors)));
}

/**
 * Normally distributed errors, the same on every run (Park–Miller, then Box–Muller).
 *
 * @type {(trials: number, satellites: number, deviation: number) => number[][]}
 */
export function rangeErrors(trials, satellites, deviation) {
  let seed = 1978;
  const uniform = () => {
    seed = (seed * 48271) % 2147483647;
    return seed / 2147483647;
  };
  const normal = () => Math.sqrt(-2 * Math.log(uniform())) * Math.cos(2 * Math.PI * uniform());
  return Array.from({ length: trials }, () => Array.from({ length: satellites }, () => deviation * normal()));
}
