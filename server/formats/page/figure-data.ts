/** Gives figures what their files hold, and says which of the names in their attributes match nothing. */

import type * as Hast from "hast";
import { toString as textOf } from "hast-util-to-string";
import { toSeries } from "../../../viewer/components/chart/series.ts";
import { listOf } from "../../../viewer/components/data-figure.tsx";
import { columnsOf } from "../../../viewer/components/files.tsx";
import type { ViewProps } from "../../../viewer/components/scope.ts";
import { rowsOf } from "../../../viewer/components/table.tsx";
import { say } from "../../../viewer/stage/words.ts";
import { didYouMean, quote } from "../../base/diagnostics.ts";
import type { Point } from "../article/tree/report.ts";
import { visit } from "../article/tree/visit.ts";
import type { Outline } from "../article/widgets/stored-outline.ts";
import { toPlaces } from "../map/places.ts";
import { tableKey } from "../table/table-key.ts";
import type { RenderInput } from "./input.ts";

type Tables = RenderInput["tables"];

function fill(props: Record<string, unknown>, tables: Tables): void {
  const table = tables[tableKey(props)];
  if (table)
    Object.assign(props, {
      data: table.rows,
      ...(table.written && { written: table.written }),
      problem: table.problem && say("The data cannot be shown."),
    });
  if (props.shapes) props.uploaded = tables[tableKey({ src: props.shapes })]?.regions;
}

/** `3`, `"2-4"`, `"1, 5"`, or the first cell of a row. */
function toNumbers(wanted: unknown, firstCells: string[]): number[] {
  return listOf(wanted).flatMap((one) => {
    if (firstCells.includes(one) && !/^\d{1,2}$/.test(one)) return firstCells.indexOf(one) + 1;
    return [...one.matchAll(/(\d{1,4})(?:\s*[-–]\s*(\d{1,4}))?/g)].flatMap(([, from, to = from]) =>
      Array.from(
        { length: Math.min(500, Math.max(0, Number(to) - Number(from) + 1)) },
        (_, index) => Number(from) + index,
      ),
    );
  });
}

export function fillFigures(body: Hast.Root, tables: Tables): void {
  const lit: Hast.Element[] = [];
  visit(body, "element", (node) => {
    if (node.data?.use) fill(node.data.use.props, tables);
    if (node.data?.use?.name === "Lit") lit.push(node);
  });
  for (const node of lit) {
    const cells: string[] = [];
    visit(node, "element", ({ tagName, children, data }) => {
      const first = children.find((child) => child.type === "element");
      if (tagName === "tr" && first?.tagName === "td") cells.push(textOf(first));
      if (data?.use?.name === "Table")
        cells.push(...rowsOf(data.use.props.data).map((row) => String(Object.values(row)[0])));
    });
    Object.assign(node.data?.use?.props ?? {}, { lit: toNumbers(node.data?.use?.props.wanted, cells) });
  }
}

/** On a job thread. Each name is reported once for a figure, where it first stands. */
export function findUnmatched({
  figures = [],
  tables,
  locale,
}: Pick<Outline, "figures"> & { tables: Tables; locale?: string }): { message: string; at: Point }[] {
  return figures.flatMap(({ kind, props: base, views }) => {
    const told = new Set<string>();
    return views.flatMap(({ show, at }) => {
      const props: Record<string, unknown> = { ...base, ...show, locale };
      fill(props, tables);
      if (props.problem) return [];
      if (kind === "Chart" && isEmptyChart(props as ViewProps))
        return told.has("") || !told.add("")
          ? []
          : {
              at,
              message:
                'The chart has no numbers to draw. Give its data one row of headings, and choose a column of numbers as "y" and another as "x".',
            };
      const { known, unmatched, repeated } =
        kind === "Map" ? namesOfMap(props) : namesOfChart(props as ViewProps);
      const names = [...new Set(unmatched)].filter((name) => !told.has(name) && told.add(name));
      const listed =
        names
          .slice(0, 25)
          .map((name) => quote(name))
          .join(", ") + (names.length > 25 ? ` and ${names.length - 25} more` : "");
      const cure =
        kind === "Map"
          ? ` Correct the spelling, or use a code such as DE.${(props.shapes ?? "world") === "world" ? ' For US states, set "shapes" to "us".' : ""}`
          : ` It has ${quote(known.slice(0, 12))}.`;
      const doubled =
        repeated.length > 0 &&
        `Several rows are for ${quote(repeated[0])}, so ${
          kind === "Map"
            ? "only the last is shown. Keep one row for each region."
            : 'their bars are piled up and labelled with the sum. Choose the column that tells them apart as "series", or keep one row for each.'
        }`;
      return [
        names.length > 0 &&
          `Nothing in the ${kind.toLowerCase()} matches ${listed}.${(names.length === 1 && didYouMean(names[0] ?? "", known)) || cure}`,
        doubled && !told.has(doubled) && told.add(doubled) && doubled,
      ].flatMap((message) => (message ? { message, at } : []));
    });
  });
}

type Names = Record<"known" | "unmatched" | "repeated", string[]>;

function namesOfMap(props: Record<string, unknown>): Names {
  const { regions, points, unmatched, repeated } = toPlaces(props);
  return { known: [...regions, ...points].map(({ name }) => name), unmatched, repeated };
}

/** A column that is misspelt has a warning of its own. */
function isEmptyChart(props: ViewProps): boolean {
  const [{ series, x, ys }, columns] = [toSeries(props), columnsOf(rowsOf(props.data))];
  return (
    [x, ...ys].every((name) => !name || columns.includes(name)) &&
    !series.some(({ points }) => points.some(({ y }) => Number.isFinite(y)))
  );
}

function namesOfChart(props: ViewProps): Names {
  const { series, names, order, place, repeated } = toSeries(props);
  const [own, isBars] = [series.map(({ name }) => name), props.type === "bar"];
  const unlit = listOf(props.highlight).filter(
    (name) => !own.includes(name) && !(isBars && place(name) >= 0),
  );
  const lost = [props.xMin, props.xMax, ...rowsOf(props.notes).map(({ x }) => x)]
    .filter((given) => given !== undefined && Number.isNaN(order(given)))
    .map(String);
  const known = [...(unlit.length > 0 ? own : []), ...(isBars || lost.length > 0 ? names : [])];
  return { known, unmatched: [...unlit, ...lost], repeated };
}
