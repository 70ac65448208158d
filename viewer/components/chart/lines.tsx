/** Lines, areas and dots. */

import { greatest } from "d3-array";
import type { ReactNode } from "react";
import { hoverable, placedAt, type Value } from "../data-figure.tsx";
import { numberOf } from "../fields.tsx";
import type { ViewProps } from "../scope.ts";
import { Axes, type Axis, Lines, Notes, placeAxis, tickRoom, valueAxis, widthOf, wrap } from "./axes.tsx";
import { dimmed, type Plotted, type Point } from "./series.ts";
/** A chart's marks, and the room that they need round the plot, in pixels. */
export interface Marks {
  content: ReactNode;
  hover: Record<string, string>;
  room: { left?: number; right?: number; top?: number; bottom?: number; height?: number };
  /** Whether the series need a key, since the marks do not name them. */
  needsKey: boolean;
}

const units = 100;
const mostLabels = 12;

/** Of a long run, keeps the highest and lowest of each stretch that is too short to see. */
function thin(run: Point[], stretchOf: (point: Point) => string): Point[] {
  if (run.length < 1500) return run;
  const kept = new Set<Point | undefined>([run[0], run.at(-1)]);
  let [stretch, low, high] = ["", run[0], run[0]];
  for (const point of run) {
    if (stretchOf(point) !== stretch) {
      kept.add(low).add(high);
      [stretch, low, high] = [stretchOf(point), point, point];
    }
    if (point.y < (low?.y ?? 0)) low = point;
    if (point.y > (high?.y ?? 0)) high = point;
  }
  kept.add(low).add(high);
  return run.filter((point) => kept.has(point));
}

/** Moves labels apart, as little as it can. Their places are in percent. */
function spread<Label extends { top: number; lines: string[] }>(labels: Label[], line: number): Label[] {
  const sorted = labels.toSorted((a, b) => a.top - b.top);
  for (let round = 0; round < 60; round++)
    sorted.forEach((label, index) => {
      const above = sorted[index - 1];
      const overlap = above
        ? (line * (above.lines.length + label.lines.length)) / 2 - (label.top - above.top)
        : 0;
      if (above && overlap > 0)
        [above.top, label.top] = [
          Math.max(0, above.top - overlap / 2),
          Math.min(100, label.top + overlap / 2),
        ];
    });
  return sorted;
}

export function drawLines(props: ViewProps, plotted: Plotted): Marks {
  const { series, stacked } = plotted;
  const [isArea, isScatter] = [props.type === "area", props.type === "scatter"];
  const x = placeAxis(props, plotted);
  const exists = ({ y }: Point): boolean => Number.isFinite(y) && (props.scale !== "log" || y > 0);
  const inSpan = (point: Point): boolean =>
    exists(point) && x.at(point.x) >= -0.01 && x.at(point.x) <= 100.01;
  const heights = (keep: typeof exists): number[] =>
    series.flatMap(({ points }) => points.filter(keep).map(({ y, base }) => y + base));
  const y = valueAxis(props, heights(inSpan), isArea);
  const topOf = (point: Point): number => 100 - y.at(point.y + point.base);

  // Paths are drawn for all of the data, and a transform shows the span. So a step zooms, and redraws nothing.
  const whole = {
    x: placeAxis(props, plotted, false),
    y: valueAxis({ ...props, yMin: undefined, yMax: undefined }, heights(exists), isArea),
  };
  const fit = (from: Axis, to: Axis): [scale: number, shift: number] => {
    const [a = 0, b = a + 1] = [
      from.ticks[0]?.[0],
      from.ticks.length > 1 ? from.ticks.at(-1)?.[0] : undefined,
    ];
    const scale = (to.at(b) - to.at(a)) / (from.at(b) - from.at(a)) || 1;
    return [scale, to.at(a) - scale * from.at(a)];
  };
  const [[across, right], [up, rise]] = [fit(whole.x, x), fit(whole.y, y)];
  const digits = Math.min(6, Math.max(0, Math.floor(Math.log10(Math.max(across, up) * 2))));
  const corner = (point: Point, height = point.y + point.base): string =>
    [whole.x.at(point.x), whole.y.at(height) || 0]
      .map((one) => Number((one * units).toFixed(digits)))
      .join(" ");
  const stretchOf = (point: Point): string =>
    inSpan(point) ? `${Math.floor(x.at(point.x) * 5)}` : `~${Math.floor(whole.x.at(point.x) * 5)}`;
  const transform = `matrix(${across},0,0,${-up},${right * units},${(100 - rise) * units})`;

  const paths = series
    .toSorted((a, b) => Number(a.lit) - Number(b.lit))
    .map(({ name, colour, points, lit }) => {
      const runs: Point[][] = [[]];
      for (const point of points) {
        if (exists(point)) runs.at(-1)?.push(point);
        if (!exists(point) || isScatter) runs.push([]);
      }
      const long = runs.filter((run) => run.length > 1).map((run) => thin(run, stretchOf));
      const line = (run: Point[]): string => `M${run.map((point) => corner(point)).join(" ")}`;
      const dots = runs
        .filter((run) => run.length === 1)
        .map((run) => `${line(run)}h.01`)
        .join("");
      return (
        <g
          key={name}
          data-key={name}
          data-series={name}
          style={{ color: colour, strokeWidth: colour === dimmed ? 1.5 : lit ? 3 : 2.25 }}
        >
          {isArea && (
            <path
              className="cb-area"
              fillOpacity={stacked && series.length > 1 ? 0.8 : 0.2}
              d={long
                .map(
                  (run) =>
                    `${line(run)} ${run
                      .toReversed()
                      .map((point) => corner(point, point.base))
                      .join(" ")}`,
                )
                .join("")}
            />
          )}
          {long.length > 0 && <path className="cb-line" d={long.map(line).join("")} />}
          {dots && (
            <path className="cb-dots" d={dots} style={{ strokeWidth: points.length > 500 ? 4.5 : 8 }} />
          )}
        </g>
      );
    });

  const named =
    series.length < 2 || isScatter ? [] : series.filter(({ lit }) => lit || series.length <= mostLabels);
  const ends = named.flatMap(({ name, colour, points }) => {
    const last = greatest(points.filter(inSpan), (point) => point.x);
    const top = last && (isArea && stacked ? 100 - y.at(last.base + last.y / 2) : topOf(last));
    return top === undefined || top < -1 || top > 101 ? [] : [{ name, colour, lines: wrap(name, 84), top }];
  });
  const lineHeight = 1450 / ((numberOf(props.height) ?? 320) * 0.8);
  const fits = ends.reduce((sum, { lines }) => sum + lines.length, 0) * lineHeight <= 100;
  const labels = fits ? spread(ends, lineHeight) : [];

  const labelRoom = Math.max(
    16,
    ...labels.flatMap(({ lines }) => lines.map((line) => widthOf(line.trim()) + 12)),
  );

  const together = !isScatter && series.length <= 8;
  const values = new Map<unknown, Value>();
  for (const { name, points } of series)
    for (const point of points.filter(inSpan)) {
      const [left = x.at(point.x), top = topOf(point), words = x.say(point.x)] = values.get(point.x) ?? [];
      values.set(together ? point.x : point, [
        left,
        Math.min(top, topOf(point)),
        `${words}\n${name}: ${y.say(point.y)}`,
      ]);
    }

  return {
    hover: hoverable(
      [...values.values()].sort((a, b) => a[0] - b[0]),
      together ? "x" : "xy",
    ),
    room: {
      left: tickRoom(y),
      right: labelRoom,
    },
    needsKey: series.length > 1 && labels.length === 0,
    content: (
      <>
        <Axes x={x} y={y} less={labelRoom} />
        <g data-key="marks" className="cb-marks">
          <svg
            viewBox={`0 0 ${100 * units} ${100 * units}`}
            preserveAspectRatio="none"
            overflow="visible"
            role="presentation"
          >
            <g style={{ transform }}>{paths}</g>
          </svg>
        </g>
        {labels.map(({ name, colour, lines, top }) => (
          <g key={name} data-key={`end ${name}`} style={placedAt(100, top)}>
            <text
              data-series={name}
              className="cb-end"
              style={{ fill: colour === dimmed ? undefined : colour }}
            >
              <Lines lines={lines} x={9} y={4} rise={0.5} />
            </text>
          </g>
        ))}
        <Notes notes={props.notes} place={plotted.place} x={x} y={y} />
      </>
    ),
  };
}
