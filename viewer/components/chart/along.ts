/** What lies along the bottom of a chart: numbers, times or names. */

import { member } from "../../stage/state/expression.ts";
import { clockTime } from "../clock-time.ts";
import { areDates, type DateOrder, isoDate, isQuarter, readDate } from "../dates.ts";
import type { ViewProps } from "../scope.ts";
import { asWritten } from "../table.tsx";

export interface Along {
  kind: "number" | "time" | "name";
  /** The rows that have an `x`. */
  placed: { row: Record<string, unknown>; at: unknown }[];
  /** Those within the span, as the file has them. */
  names: string[];
  /** Whether the times are quarters, which go by their names. */
  quarterly: boolean;
  /** Where an `x` as an author writes it comes among all of them, shown or not. NaN if nowhere. */
  order(given: unknown): number;
  /** Its place in what is shown: a number, a time in milliseconds, or the index of a name. */
  place(given: unknown): number;
}

export function toAlong(props: ViewProps, rows: Record<string, unknown>[], x: string): Along {
  const { locale, type } = props;
  const placed = rows
    .map((row, index) => ({ row, index, at: x ? member(row, x) : index }))
    .filter(({ at }) => at !== null && at !== undefined);
  const written = new Map(
    placed.map(({ row, index, at }) => [String(at), asWritten(props, row, index, x) || String(at)]),
  );
  const texts = [...written.keys()];
  const counted = placed.every(({ at }) => typeof at === "number");
  // One or two numbers may look like 202401 by chance.
  const timed = (!counted || (texts.length > 2 && type !== "scatter")) && areDates(texts, locale);
  const natural = timed ? "time" : counted ? "number" : "name";

  // An author may copy a cell, or write another date in the way of the cells.
  const values = new Map([...written].map(([text, cell]) => [cell, text]));
  const plain = (given: unknown): string =>
    written.has(String(given)) ? String(given) : (values.get(String(given)) ?? String(given));
  const figured = timed ? [...written].filter(([text, cell]) => text !== cell) : [];
  const orders = ((props.dates ? [props.dates] : ["dmy", "mdy"]) as DateOrder[]).filter((one) =>
    figured.every(([text, cell]) => readDate(cell, one) === text),
  );
  const timeOf = (text: string): number => {
    const iso = /^\d{4}$/.test(text) ? text : isoDate(text, locale);
    const [only, other] = new Set(iso ? [iso] : orders.flatMap((one) => readDate(text, one) ?? []));
    return only && !other ? +clockTime(only) : Number.NaN;
  };
  const all = new Map(texts.map((text, index) => [text, index]));
  const order = (given: unknown): number =>
    natural === "name" ? (all.get(plain(given)) ?? Number.NaN) : (timed ? timeOf : Number)(plain(given));

  // Names have no scale to cut, so those outside the span are left out.
  const [low, high] = [order(props.xMin), order(props.xMax)];
  const kept = texts.filter((text) => !(order(text) < low || order(text) > high));
  const kind = type === "bar" ? "name" : natural;
  const indexes = new Map(kept.map((text, index) => [text, index]));
  return {
    kind,
    placed,
    names: kept.map((text) => written.get(text) ?? text),
    quarterly: timed && texts.every(isQuarter),
    order,
    place: (given) => (kind === "name" ? (indexes.get(plain(given)) ?? Number.NaN) : order(given)),
  };
}
