// biome-ignore-all lint/a11y/noNoninteractiveTabindex: a box that scrolls must be reachable by keyboard.

import { type ReactNode, useState } from "react";
import { isRecord, isSame, member, toText } from "../stage/state/expression.ts";
import { say } from "../stage/words.ts";
import { areDates, isoDate } from "./dates.ts";
import { ViewCaption } from "./display.tsx";
import { textOf, wired } from "./fields.tsx";
import { columnsOf } from "./files.tsx";
import type { ViewProps } from "./scope.ts";

const rowsPerPage = 100;

/** A list of plain values is a table of one column. */
export function rowsOf(data: unknown): Record<string, unknown>[] {
  return (Array.isArray(data) ? data : []).map((row) => (isRecord(row) ? row : { value: row }));
}

export const isYear = (column: string): boolean => /^(?:year|jahr|année|año|ano)s?$/i.test(column);

/** The columns of numbers that are not taken. A column of years is one only if there is no other. */
export function quantitiesOf(rows: Record<string, unknown>[], taken: unknown[]): string[] {
  const all = columnsOf(rows).filter(
    (column) => !taken.includes(column) && rows.some((row) => typeof row[column] === "number"),
  );
  return all.every(isYear) ? all : all.filter((column) => !isYear(column));
}

/** The cell of the row at that index, as its file has it. */
export function asWritten({ written }: ViewProps, row: unknown, index: number, column: unknown): string {
  return textOf(member(member(written, column), index) ?? member(row, column)) ?? "";
}

export function Table(props: ViewProps): ReactNode {
  const { locale, value, change } = props;
  const [search, setSearch] = useState("");
  const [order, setOrder] = useState<{ column: string; sign: number }>();
  const [most, setMost] = useState(rowsPerPage);
  const all = rowsOf(props.data).map((row, key) => ({ row, key }));
  const columns = props.columns ? [props.columns].flat().map(String) : columnsOf(all.map(({ row }) => row));
  const numeric = new Set(
    columns.filter((column) => all.some(({ row }) => typeof member(row, column) === "number")),
  );
  const cell = (key: number, column: string): string => asWritten(props, all[key]?.row, key, column);

  const found = all.filter(({ key }) =>
    columns.some((column) => cell(key, column).toLowerCase().includes(search.toLowerCase())),
  );
  if (order) {
    const words = new Intl.Collator(locale, { numeric: true });
    const values = all.map(({ row }) => member(row, order.column));
    const keys = areDates(values.filter(textOf).map(toText), locale)
      ? values.map((one) => isoDate(toText(one), locale))
      : values;
    found.sort((a, b) => {
      const [x, y] = [keys[a.key], keys[b.key]];
      // Empty cells go last either way.
      if (!textOf(x) || !textOf(y)) return Number(!textOf(x)) - Number(!textOf(y));
      return (
        order.sign *
        (typeof x === "number" && typeof y === "number" ? x - y : words.compare(toText(x), toText(y)))
      );
    });
  }
  const selected = Array.isArray(value) ? value : undefined;
  const one = props.select === "one";
  const choose = (row: unknown, on: boolean): void =>
    change([...(one ? [] : (selected ?? []).filter((other) => !isSame(other, row))), ...(on ? [row] : [])]);

  return (
    <>
      {Boolean(props.search ?? all.length > 10) && (
        <input
          type="search"
          aria-label={say("Search the table")}
          placeholder={say("Search")}
          value={search}
          {...wired<HTMLInputElement>(props, (input) => setSearch(input.value))}
        />
      )}
      <div className="cb-scroll" tabIndex={0}>
        <table>
          <thead>
            <tr>
              {selected && (
                <th scope="col">
                  <span className="cb-unseen">{say("Selected")}</span>
                </th>
              )}
              {columns.map((column) => (
                <th
                  key={column}
                  scope="col"
                  data-numeric={numeric.has(column) || undefined}
                  aria-sort={
                    order?.column === column ? (order.sign > 0 ? "ascending" : "descending") : undefined
                  }
                >
                  <button
                    type="button"
                    onClick={() => setOrder({ column, sign: order?.column === column ? -order.sign : 1 })}
                  >
                    {column}
                  </button>
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {found.slice(0, most).map(({ row, key }) => (
              <tr key={key}>
                {selected && (
                  <td>
                    <input
                      type={one ? "radio" : "checkbox"}
                      name={props.id}
                      aria-label={say("Select {name}", { name: cell(key, columns[0] ?? "") })}
                      checked={selected.some((other) => isSame(other, row))}
                      {...wired<HTMLInputElement>(props, (input) => choose(row, input.checked))}
                    />
                  </td>
                )}
                {columns.map((column) => (
                  <td key={column} data-numeric={numeric.has(column) || undefined}>
                    {cell(key, column)}
                  </td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      </div>
      <div className="cb-table-foot" role="status">
        {found.length === 0 &&
          (textOf(props.problem) ?? (search ? say("No row matches.") : say("There are no rows.")))}
        {found.length > most &&
          `${say("The first {shown} of {all} rows.", { shown: most, all: found.length })} `}
        {found.length > most && (
          <button type="button" className="cb-action" onClick={() => setMost(most + 5 * rowsPerPage)}>
            {say("Show more")}
          </button>
        )}
      </div>
      <ViewCaption {...props} />
    </>
  );
}
