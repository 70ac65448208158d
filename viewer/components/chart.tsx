// biome-ignore-all lint/security/noDangerouslySetInnerHtml: Plot builds the picture as nodes, so its text is escaped.

import * as Plot from "@observablehq/plot";
import type { ReactNode } from "react";
import { member } from "../stage/state/expression.ts";
import { clockTime } from "./clock-time.ts";
import { ViewCaption } from "./display.tsx";
import { numberOf, textOf } from "./fields.tsx";
import { columnsOf } from "./files.tsx";
import type { ViewProps } from "./scope.ts";
import { rowsOf } from "./table.tsx";

interface Point {
  x: string | number | Date;
  y: number;
  series: string;
}

const mostSeries = 12;
const colour = (index: number): string => `var(--series-${index % 6})`;

function toPoints(props: ViewProps): { points: Point[]; x: string; ys: string[] } {
  const rows = rowsOf(props.data);
  const columns = columnsOf(rows);
  const split = textOf(props.series);
  const x = textOf(props.x) ?? (columns.length > 1 ? (columns[0] ?? "") : "");
  const others = columns.filter(
    (column) => column !== x && column !== split && rows.some((row) => typeof row[column] === "number"),
  );
  const ys = (props.y ? [props.y].flat().map(String) : others).slice(0, mostSeries);
  const given = rows.map((row, index) => (x ? member(row, x) : index));
  const all = (test: (value: unknown) => boolean): boolean =>
    given.every((value) => value === null || value === undefined || test(value));
  const dated = props.type !== "bar" && all((value) => /^\d{4}-\d\d(?:-\d\d|$)/.test(textOf(value) ?? ""));
  const counted = all((value) => typeof value === "number");
  const points = rows.flatMap((row, index) => {
    const place = textOf(given[index]);
    if (place === undefined) return [];
    return ys.map((y) => ({
      x: counted ? Number(place) : dated ? clockTime(place) : place,
      y: numberOf(member(row, y)) ?? Number.NaN,
      series: [split && textOf(member(row, split)), (!split || ys.length > 1) && y]
        .filter(Boolean)
        .join(": "),
    }));
  });
  return { points, x, ys };
}

/** Areas are stacked. Bars of several series stand side by side. */
function marksFor(type: unknown, points: Point[], grouped: boolean): Plot.Markish[] {
  if (type === "bar")
    return [
      Plot.barY(points, { ...(grouped ? { fx: "x", x: "series" } : { x: "x" }), y: "y", fill: "series" }),
      Plot.ruleY([0]),
    ];
  if (type === "area")
    return [Plot.areaY(points, { x: "x", y: "y", fill: "series", fillOpacity: 0.85 }), Plot.ruleY([0])];
  if (type === "scatter")
    return [Plot.dot(points, { x: "x", y: "y", fill: "series", r: 3.5, fillOpacity: 0.8 })];
  return [Plot.line(points, { x: "x", y: "y", stroke: "series", strokeWidth: 2.25 })];
}

/** `document` is given on the server, which has none of its own. */
export function Chart(props: ViewProps & { document?: Document }): ReactNode {
  const { points: every, x, ys } = toPoints(props);
  const series = [...new Set(every.map((point) => point.series))].slice(0, mostSeries);
  const points = every.filter((point) => series.includes(point.series));
  const heights = points.map(({ y }) => y).filter(Number.isFinite);
  const [yMin, yMax] = [numberOf(props.yMin), numberOf(props.yMax)];
  const fixed = yMin !== undefined || yMax !== undefined;
  const grouped = props.type === "bar" && series.length > 1;
  const names =
    props.type === "bar" || typeof points[0]?.x === "string"
      ? [...new Set(points.map((point) => point.x))]
      : undefined;

  const draw = (width: number): string => {
    const thinned = names?.filter((_, index) => index % Math.ceil(names.length / (width / 64)) === 0);
    const bottom = {
      label: textOf(props.xLabel) ?? (x || null),
      labelArrow: "none" as const,
      ...(names
        ? {
            domain: names,
            ticks: thinned,
            tickFormat: String,
            type: props.type === "bar" ? ("band" as const) : ("point" as const),
          }
        : { ticks: width / 90 }),
      // A year is no quantity, so it takes no thousands mark.
      ...(typeof points[0]?.x === "number" && {
        tickFormat: (value: number) =>
          value.toLocaleString(props.locale, {
            useGrouping: Math.abs(value) >= 10_000,
            maximumFractionDigits: 6,
          }),
      }),
    };
    return Plot.plot({
      document: props.document,
      className: "cb-plot",
      width,
      height: (numberOf(props.height) ?? 320) * (width < 400 ? 0.85 : 1),
      marginLeft: 48,
      marginTop: 28,
      marginBottom: 40,
      ...(grouped ? { fx: bottom, x: { axis: null, domain: series } } : { x: bottom }),
      y: {
        grid: true,
        nice: !fixed,
        ticks: 5,
        label: textOf(props.yLabel) ?? (ys.length === 1 ? ys[0] : null),
        labelArrow: "none",
        tickFormat: (value: number) =>
          value.toLocaleString(props.locale, {
            notation: Math.abs(value) >= 10_000 ? "compact" : undefined,
            maximumFractionDigits: 6,
          }),
        ...(fixed && {
          clamp: true,
          domain: [
            yMin ?? heights.reduce((a, b) => Math.min(a, b), 0),
            yMax ?? heights.reduce((a, b) => Math.max(a, b)),
          ],
        }),
      },
      color: { domain: series, range: series.map((_, index) => colour(index)) },
      marks: marksFor(props.type, points, grouped),
    }).outerHTML.replace(/<style>.*?<\/style>| aria-label="[^"]*"/gs, "");
  };

  return (
    <>
      {series.length > 1 && (
        <div className="cb-legend">
          {series.map((name, index) => (
            <span key={name}>
              <i style={{ background: colour(index) }} /> {name}
            </span>
          ))}
        </div>
      )}
      {heights.length === 0 ? (
        <div className="cb-placeholder">{textOf(props.problem) ?? "There is nothing to draw yet."}</div>
      ) : (
        // Two widths, of which CSS shows one: a single picture scaled down to a phone would be unreadable.
        <div
          role="img"
          aria-label={`A ${textOf(props.type) ?? "line"} chart of ${series.join(", ")}${x && ` against ${x}`}`}
          dangerouslySetInnerHTML={{ __html: draw(640) + draw(340) }}
        />
      )}
      <ViewCaption {...props} />
    </>
  );
}
