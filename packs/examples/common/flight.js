// A ball fired level above a round, still, airless Earth, in kilometres and seconds.

export const EARTH_RADIUS = 6371;
export const GM = 398600.4418; // km³/s²

/** The altitude beyond which a ball is no longer followed. */
const FARTHEST = 50000;

/**
 * @typedef {object} Moment
 * @property {number} time
 * @property {number} x From the Earth's centre, in the direction of the shot.
 * @property {number} y From the Earth's centre, towards the cannon.
 * @property {number} altitude
 * @property {number} speed
 * @property {number} angle Radians round the Earth from the cannon.
 */

/**
 * @typedef {object} Flight
 * @property {Moment[]} path
 * @property {Moment} end
 * @property {"landed" | "orbited" | "distant" | "escaped"} outcome A distant ball is out of sight, but will return.
 */

/** @type {(state: number[]) => number[]} */
function rates([x, y, vx, vy]) {
  const pull = -GM / Math.hypot(x, y) ** 3;
  return [vx, vy, pull * x, pull * y];
}

/**
 * One step of the classical Runge–Kutta method.
 *
 * @type {(state: number[], seconds: number) => number[]}
 */
function advance(state, seconds) {
  /** @type {(slope: number[], share: number) => number[]} */
  const ahead = (slope, share) => rates(state.map((value, i) => value + slope[i] * seconds * share));
  const a = rates(state);
  const b = ahead(a, 0.5);
  const c = ahead(b, 0.5);
  const d = ahead(c, 1);
  return state.map((value, i) => value + ((a[i] + 2 * b[i] + 2 * c[i] + d[i]) * seconds) / 6);
}

/**
 * The moment at which a quantity that only rises, or only falls, between two moments has some value.
 *
 * @type {(from: Moment, to: Moment, key: keyof Moment, value: number) => Moment}
 */
function between(from, to, key, value) {
  const share = (value - from[key]) / (to[key] - from[key]);
  const keys = /** @type {(keyof Moment)[]} */ (Object.keys(from));
  const blend = Object.fromEntries(keys.map((name) => [name, from[name] + (to[name] - from[name]) * share]));
  return /** @type {Moment} */ ({ ...blend, [key]: value });
}

/**
 * Follows a ball until it lands, comes round to the cannon or goes out of sight.
 *
 * @type {(speed: number, height: number) => Flight}
 */
export function fly(speed, height) {
  let state = [0, EARTH_RADIUS + height, speed, 0];
  let last = { time: 0, x: 0, y: state[1], altitude: height, speed, angle: 0 };
  const path = [last];
  /** @type {(outcome: Flight["outcome"], end: Moment) => Flight} */
  const finish = (outcome, end) => ({ path: [...path, end], end, outcome });
  const free = speed ** 2 >= (2 * GM) / state[1];

  for (;;) {
    // Steps lengthen with distance, as the path straightens: a circle of any size takes about 800.
    const seconds = 0.008 * Math.sqrt((EARTH_RADIUS + last.altitude) ** 3 / GM);
    state = advance(state, seconds);
    const [x, y, vx, vy] = state;
    const next = {
      time: last.time + seconds,
      x,
      y,
      altitude: Math.hypot(x, y) - EARTH_RADIUS,
      speed: Math.hypot(vx, vy),
      angle: last.angle + Math.atan2(x * last.y - y * last.x, x * last.x + y * last.y),
    };
    if (next.altitude <= 0) return finish("landed", between(last, next, "altitude", 0));
    if (next.angle >= 2 * Math.PI) return finish("orbited", between(last, next, "angle", 2 * Math.PI));
    if (next.altitude >= FARTHEST)
      return finish(free ? "escaped" : "distant", between(last, next, "altitude", FARTHEST));
    path.push(next);
    last = next;
  }
}

/**
 * Where the ball is after a share of its flight's time, from 0 to 1.
 *
 * @type {(flight: Flight, share: number) => Moment}
 */
export function momentOf({ path, end }, share) {
  const time = share * end.time;
  const after = path.findIndex((moment) => moment.time > time);
  return after < 0 ? end : between(path[after - 1], path[after], "time", time);
}

/**
 * A number from the page, brought within limits. Properties can follow state, so they may be anything.
 *
 * @type {(value: unknown, least: number, most: number, otherwise: number) => number}
 */
export const within = (value, least, most, otherwise) =>
  typeof value === "number" && Number.isFinite(value) ? Math.min(most, Math.max(least, value)) : otherwise;

/** @type {(props?: {speed?: unknown, height?: unknown}) => {speed: number, height: number}} */
export const aimOf = (props) => ({
  speed: within(props?.speed, 0, 12, 6),
  height: within(props?.height, 100, 2000, 400),
});
