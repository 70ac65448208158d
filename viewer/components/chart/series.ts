/** A chart's attributes and rows → its series. */

import { member } from "../../stage/state/expression.ts";
import { clockTime } from "../clock-time.ts";
import { colourOf, listOf } from "../data-figure.tsx";
import { isoDate } from "../dates.ts";
import { numberOf, textOf } from "../fields.tsx";
import { columnsOf } from "../files.tsx";
import type { ViewProps } from "../scope.ts";
import { rowsOf } from "../table.tsx";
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

export interface Plotted {
  kind: "number" | "time" | "name";
  names: string[];
  series: Series[];
  /** The columns. */
  x: string;
  ys: string[];
  stacked: boolean;
  /** The place of an `x` as an author writes it. NaN if it has none. */
  place(given: unknown): number;
}

export const mostSeries = 300;
export const dimmed = "var(--dimmed)";
export function toSeries(props: ViewProps): Plotted {
  const rows = rowsOf(props.data);
  const columns = columnsOf(rows);
  const split = textOf(props.series);
  const x = textOf(props.x) ?? (columns.length > 1 ? (columns[0] ?? "") : "");
  const ys = props.y
    ? listOf(props.y)
    : columns.filter(
        (column) => column !== x && column !== split && rows.some((row) => typeof row[column] === "number"),
      );
  const placed = rows
    .map((row, index) => ({ row, at: x ? member(row, x) : index }))
    .filter(({ at }) => at !== null && at !== undefined);
  const natural = placed.every(({ at }) => typeof at === "number")
    ? "number"
    : placed.every(({ at }) => isoDate(String(at), props.locale))
      ? "time"
      : "name";
  const kind = props.type === "bar" ? "name" : natural;

  const all = new Map([...new Set(placed.map(({ at }) => String(at)))].map((name, index) => [name, index]));
  const order = (given: unknown): number =>
    natural === "name"
      ? (all.get(String(given)) ?? Number.NaN)
      : natural === "time"
        ? +clockTime(isoDate(String(given), props.locale) ?? String(given))
        : Number(given);
  // Names have no scale to cut, so those outside the span are left out.
  const kept = [...all.keys()].filter(
    (name) => !(order(name) < order(props.xMin) || order(name) > order(props.xMax)),
  );
  const names = new Map(kept.map((name, index) => [name, index]));
  const place = (given: unknown): number =>
    kind === "name" ? (names.get(String(given)) ?? Number.NaN) : order(given);

  const groups = new Map<string, Point[]>();
  for (const { row, at } of placed) {
    for (const column of ys) {
      const name = [split && textOf(member(row, split)), (!split || ys.length > 1) && column]
        .filter(Boolean)
        .join(": ");
      const points = groups.get(name) ?? [];
      const point = { x: place(at), y: numberOf(member(row, column)) ?? Number.NaN, base: 0 };
      if (groups.size < mostSeries) groups.set(name, points);
      if (!Number.isNaN(point.x)) points.push(point);
    }
  }

  const stacked =
    props.scale !== "log" &&
    Boolean(props.stacked ?? props.type === "area") &&
    (props.type === "bar" || props.type === "area");
  const heights = new Map<string, number>();
  for (const [name, points] of groups) {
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
  return { kind, names: kept, series, x, ys, stacked, place };
}
