/** A chart's attributes and rows → its series. */

import { member } from "../../stage/state/expression.ts";
import { colourOf, listOf } from "../data-figure.tsx";
import { numberOf, textOf } from "../fields.tsx";
import { columnsOf } from "../files.tsx";
import type { ViewProps } from "../scope.ts";
import { quantitiesOf, rowsOf } from "../table.tsx";
import { type Along, toAlong } from "./along.ts";

/** `x` is a number, a time in milliseconds, or the place of a name. `base` is where a stacked one starts. */
export interface Point {
  x: number;
  y: number;
  base: number;
}

export interface Series {
  name: string;
  colour: string;
  lit: boolean;
  points: Point[];
}

export interface Plotted extends Along {
  series: Series[];
  /** The columns. */
  x: string;
  ys: string[];
  stacked: boolean;
  /** The names at which one series has several bars. */
  repeated: string[];
}

export const mostSeries = 300;
export const dimmed = "var(--dimmed)";
export function toSeries(props: ViewProps): Plotted {
  const rows = rowsOf(props.data);
  const columns = columnsOf(rows);
  const split = textOf(props.series);
  const x = textOf(props.x) ?? (columns.length > 1 ? (columns[0] ?? "") : "");
  const ys = props.y ? listOf(props.y) : quantitiesOf(rows, [x, split]);
  const along = toAlong(props, rows, x);

  const groups = new Map<string, Point[]>();
  for (const { row, at } of along.placed) {
    for (const column of ys) {
      const name = [split && textOf(member(row, split)), (!split || ys.length > 1) && column]
        .filter(Boolean)
        .join(": ");
      const points = groups.get(name) ?? [];
      const point = { x: along.place(at), y: numberOf(member(row, column)) ?? Number.NaN, base: 0 };
      if (groups.size < mostSeries) groups.set(name, points);
      if (!Number.isNaN(point.x)) points.push(point);
    }
  }

  const stacked =
    props.scale !== "log" &&
    Boolean(props.stacked ?? props.type === "area") &&
    (props.type === "bar" || props.type === "area");
  const heights = new Map<string, number>();
  const repeated: string[] = [];
  for (const [name, points] of groups) {
    const seen = new Set<number>();
    for (const { x, y } of props.type === "bar" ? points : [])
      if (y && seen.size === seen.add(x).size) repeated.push(along.names[x] ?? "");
    // Two bars of one series at one name stand on each other too.
    for (const point of stacked || props.type === "bar" ? points : []) {
      const pile = `${stacked || name} ${point.x} ${point.y < 0}`;
      point.base = heights.get(pile) ?? 0;
      heights.set(pile, point.base + (point.y || 0));
    }
  }

  const lit = listOf(props.highlight).filter((name) => groups.has(name));
  const series = [...groups].map(
    ([name, points], index): Series => ({
      name,
      points,
      lit: lit.includes(name),
      // A series keeps its colour from step to step, unless there are more of them than colours.
      colour:
        lit.length === 0
          ? colourOf(index)
          : lit.includes(name)
            ? colourOf(groups.size > 6 ? lit.indexOf(name) : index)
            : dimmed,
    }),
  );
  return { ...along, series, x, ys, stacked, repeated };
}
