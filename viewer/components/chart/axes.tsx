/** A chart has no width of its own: all is placed in percent, so that type keeps its size on any screen. */

import { extent } from "d3-array";
import { scaleLinear, scaleLog, scaleUtc } from "d3-scale";
import type { ReactNode } from "react";
import { placedAt } from "../data-figure.tsx";
import { numberOf, textOf } from "../fields.tsx";
import { numbersFor, signOf } from "../numbers.ts";
import type { ViewProps } from "../scope.ts";
import { rowsOf } from "../table.tsx";
import type { Plotted } from "./series.ts";

export interface Axis {
  /** From 0 to 100 across what is shown. */
  at(value: number): number;
  ticks: [value: number, words: string][];
  /** A value in full. */
  say(value: number): string;
}

/** The widths, in pixels, of a letter and of the narrowest plot. */
export const letter = 6.7;
export const narrowest = 270;

/** Letters of East Asian scripts are twice as wide. */
export const widthOf = (words: string): number =>
  (words.length + (words.match(/[\u2e80-\ud7ff]/g)?.length ?? 0)) * letter;

export function wrap(words: string, width: number): string[] {
  const lines: string[] = [];
  for (const word of words.match(/[\u2e80-\ud7ff]\s*|[^\s\u2e80-\ud7ff]{1,24}\s*/g) ?? [])
    lines.push(lines.length > 0 && widthOf(lines.at(-1) + word.trim()) <= width ? lines.pop() + word : word);
  return lines;
}

/** `rise` lifts the block by that share of its extra lines. */
export function Lines({
  lines,
  x = 0,
  y = 0,
  rise = 0,
}: {
  lines: string[];
  x?: number;
  y?: number;
  rise?: number;
}): ReactNode {
  return [...lines.entries()].map(([index, line]) => (
    <tspan key={index} x={x} y={y + (index - rise * (lines.length - 1)) * 14}>
      {line}
    </tspan>
  ));
}

export function valueAxis(props: ViewProps, values: number[], fromZero: boolean): Axis {
  const log = props.scale === "log";
  const [low = 0, high = 1] = extent([
    ...values.filter((value) => !log || value > 0),
    ...(fromZero && !log ? [0] : []),
  ]);
  const spread =
    low === high
      ? log
        ? [low / 10, high * 10]
        : [low - 1, high + 1]
      : log && low <= 0
        ? [1, 10]
        : [fromZero && log ? low * 0.99 : low, high];
  const scale = (log ? scaleLog() : scaleLinear()).domain(spread).range([0, 100]).nice(5);
  const fixed = [props.yMin, props.yMax]
    .map(numberOf)
    .map((end) => (log && end !== undefined && end <= 0 ? undefined : end));
  scale.domain(scale.domain().map((end, index) => fixed[index] ?? end));
  const whole = values.every(Number.isInteger);
  const all = scale.ticks(log ? 10 : 5).filter((value) => log || !whole || Number.isInteger(value));
  const powers = all.filter((value) => /^1e/.test(value.toExponential(0)));
  const ticks = !log
    ? all
    : powers.length > 2
      ? powers
      : all.filter((value) => /^[125]e/.test(value.toExponential(0)));
  const { short, full } = numbersFor(props);
  return {
    at: scale,
    say: full,
    ticks: ticks.map((value, index) => [
      value,
      short(value, index === ticks.length - 1 && isSign(props.unit)),
    ]),
  };
}

export function placeAxis(
  props: ViewProps,
  { kind, names, series, place, quarterly, x: column }: Plotted,
  zoomed = true,
): Axis {
  const { locale } = props;
  if (kind === "name") {
    const margin = props.type === "bar" || names.length < 2 ? 0.5 : 0;
    return {
      at: scaleLinear([-margin, names.length - 1 + margin], [0, 100]),
      say: (index) => names[index] ?? "",
      ticks: [...names.entries()],
    };
  }
  const places = series.flatMap(({ points }) => points.map(({ x }) => x));
  const domain = (extent(places) as number[]).map((end, index) => {
    const given = [props.xMin, props.xMax][index];
    return zoomed && given !== undefined && Number.isFinite(place(given)) ? place(given) : end;
  });
  const at = scaleLinear(domain, [0, 100]);
  if (kind === "number") {
    if (props.type === "scatter" && props.xMin === undefined && props.xMax === undefined) at.nice(6);
    // A year is no quantity, so it takes no thousands mark.
    const plain = new Intl.NumberFormat(locale, {
      useGrouping: places.some((x) => Math.abs(x) >= 10_000),
      maximumSignificantDigits: 12,
    }).format;
    const unit = signOf(props, [column]);
    const { short, full } = numbersFor({ ...props, unit, decimals: undefined });
    const whole = places.every(Number.isInteger);
    return {
      at,
      say: unit ? full : plain,
      ticks: at
        .ticks(6)
        .filter((value) => !whole || Number.isInteger(value))
        .map((value) => [value, unit ? short(value, true) : plain(value)]),
    };
  }
  if (quarterly) {
    const quarters = new Map(names.map((name) => [place(name), name]));
    return { at, say: (time) => quarters.get(time) ?? "", ticks: [...quarters].sort(([a], [b]) => a - b) };
  }
  const writer = (options: Intl.DateTimeFormatOptions): ((time: number) => string) =>
    new Intl.DateTimeFormat(locale, { ...options, timeZone: "UTC" }).format;
  const timed = places.some((time) => time % 86_400_000 !== 0);
  const isFirst = (time: number): boolean => new Date(time).getUTCDate() === 1;
  const monthly = !timed && places.every(isFirst);
  const usual = scaleUtc().domain(domain).ticks(6).map(Number);
  // Months have no days between them to tick.
  const ticks =
    monthly && !usual.every(isFirst)
      ? [...new Set(places)].filter((time) => at(time) >= 0 && at(time) <= 100).sort((a, b) => a - b)
      : usual.filter((time) => timed || time % 86_400_000 === 0);
  const iso = ticks.map((time) => new Date(time).toISOString());
  const every = (pattern: RegExp): boolean => iso.every((one) => pattern.test(one));
  const [month, day, clock] = [
    writer({ year: "numeric", month: "short" }),
    writer({ month: "short", day: "numeric" }),
    writer({ hour: "numeric", minute: every(/:00:00/) ? undefined : "2-digit" }),
  ];
  const tick = every(/-01-01T00:00/)
    ? writer({ year: "numeric" })
    : every(/-01T00:00/)
      ? month
      : (time: number) => (time % 86_400_000 ? clock : day)(time);
  return {
    at,
    say: monthly ? month : writer({ dateStyle: "medium", timeStyle: timed ? "short" : undefined }),
    ticks: ticks.map((time) => [time, tick(time)]),
  };
}

/** Ticks are thinned twice: for a narrow plot, and for one twice as wide. `less` is what labels take of either. */
export function Axes({ x, y, less = 0 }: { x: Axis; y: Axis; less?: number }): ReactNode {
  const longest = x.ticks.reduce((most, [, words]) => Math.max(most, widthOf(words)), 0) + 8;
  const gap = Math.abs(x.at(x.ticks[1]?.[0] ?? Number.NaN) - x.at(x.ticks[0]?.[0] ?? 0)) / 100 || 1;
  const wide = Math.ceil(longest / (gap * (narrowest * 1.7 - less)));
  const narrow = wide * Math.ceil(longest / (gap * (narrowest - 15 - less)) / wide);
  return (
    <g key="axes" data-key="axes" className="cb-axes">
      {y.ticks.map(([value, words]) => (
        <g key={`y${value}`} data-key={`y${value}`} style={placedAt(0, 100 - y.at(value))}>
          <line x2="100%" className={value === 0 ? "cb-zero" : undefined} />
          <text x={-6} y={4} textAnchor="end">
            {words}
          </text>
        </g>
      ))}
      {x.ticks.map(
        ([value, words], index) =>
          index % wide === 0 && (
            <g
              key={`x${value}`}
              data-key={`x${words}${x.say(value)}`}
              style={placedAt(x.at(value), 100)}
              className={index % narrow ? "cb-if-wide" : undefined}
            >
              <line y2={4} className="cb-zero" />
              <text y={18} textAnchor="middle">
                {words}
              </text>
            </g>
          ),
      )}
    </g>
  );
}

/** One with no `y` marks a moment, with a rule. */
export function Notes({
  notes,
  place,
  x,
  y,
}: {
  notes: unknown;
  place: Plotted["place"];
  x: Axis;
  y: Axis;
}): ReactNode {
  let taken = 0;
  return rowsOf(notes).map((note) => {
    const [left, height] = [x.at(place(note.x)), numberOf(note.y)];
    const top = height === undefined ? 0 : 100 - y.at(height);
    if (!(left >= 0 && left <= 100 && top >= 0 && top <= 100)) return null;
    const lines = wrap(textOf(note.text) ?? "", 125);
    const down = height === undefined ? 14 * (taken + 1) : top < 25 ? 16 : -10;
    if (height === undefined) taken += lines.length + 0.4;
    return (
      <g
        key={`${note.x} ${note.text}`}
        data-key={`note ${note.x} ${note.text}`}
        className="cb-annotation"
        style={placedAt(left, top)}
      >
        {height === undefined ? <line y2="100%" /> : <circle r={4.5} />}
        <text textAnchor={left > 50 ? "end" : undefined}>
          <Lines lines={lines} x={left > 50 ? -7 : 7} y={down} rise={Number(down < 0)} />
        </text>
      </g>
    );
  });
}

/** A sign goes on the top tick. A word stands above the plot. */
export const isSign = (unit: unknown): boolean => String(unit).length <= 2;

export const tickRoom = ({ ticks }: Axis): number =>
  Math.max(8, ...ticks.map(([, words]) => widthOf(words))) + 10;
