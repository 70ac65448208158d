/** What stands round a chart or a map: its title, its key, its source and its data. */

import type { CSSProperties, ReactNode } from "react";
import { member } from "../stage/state/expression.ts";
import { say } from "../stage/words.ts";
import { ViewCaption } from "./display.tsx";
import { textOf } from "./fields.tsx";
import { columnsOf, safeUrl, toCsv } from "./files.tsx";
import type { ViewProps } from "./scope.ts";
import { asWritten, rowsOf } from "./table.tsx";

export const colourOf = (index: number): string => `var(--series-${index % 6})`;

/** What a figure says on hover: where, in percent of its box, and the words. */
export type Value = [left: number, top: number, words: string];

const mostValues = 2000;
const mostRows = 200;

export const rounded = (value: number): number => Math.round(value * 100) / 100;
export const percent = (value: number): string => `${rounded(value)}%`;
export const listOf = (given: unknown): string[] => [given ?? []].flat().map(String);

/** Places text by a transform, since every browser can animate that. Put it on a group: WebKit takes a text's percentages from its own size. */
export const placedAt = (left: number, top: number): CSSProperties => ({
  transform: `translate(${percent(left)},${percent(top)})`,
});

/** `near` says which of a pointer's coordinates picks the value. A screen cannot tell more than a few thousand apart. */
export function hoverable(values: Value[], near: "x" | "y" | "xy"): Record<string, string> {
  const every = Math.ceil(values.length / mostValues);
  const kept = values
    .filter((_, index) => index % every === 0)
    .map(([left, top, words]) => [rounded(left), rounded(top), words]);
  return { "data-values": JSON.stringify(kept), "data-near": near };
}

export function Legend({
  items,
  children,
}: {
  items: [name: string, colour: string][];
  children?: ReactNode;
}): ReactNode {
  return (
    <div className="cb-legend">
      {items.map(([name, colour]) => (
        <span key={name}>
          <i style={{ background: colour }} /> {name}
        </span>
      ))}
      {children}
    </div>
  );
}

export function DataFigure({
  of: props,
  about,
  legend,
  children,
}: {
  of: ViewProps;
  about?: string;
  legend?: ReactNode;
  children: ReactNode;
}): ReactNode {
  const { title, source, sourceUrl, still } = props;
  const rows = rowsOf(props.data);
  return (
    <>
      <div className="cb-drawing">
        {Boolean(title) && <b className="cb-figure-title">{textOf(title)}</b>}
        {about && <span className="cb-about">{about}</span>}
        {legend}
        {children}
      </div>
      {!still && (
        <div className="cb-figure-foot">
          {Boolean(source) && (
            <span>
              {say("Source:")}{" "}
              {safeUrl(sourceUrl) ? <a href={safeUrl(sourceUrl)}>{textOf(source)}</a> : textOf(source)}
            </span>
          )}
          {rows.length > 0 && <Data {...props} rows={rows} />}
        </div>
      )}
      <ViewCaption {...props} />
    </>
  );
}

function Data(props: ViewProps & { rows: Record<string, unknown>[] }): ReactNode {
  const { rows, src } = props;
  const columns = columnsOf(rows);
  const file =
    safeUrl(src) ?? `data:text/csv;charset=utf-8,${encodeURIComponent(toCsv(rows).toWellFormed())}`;
  return (
    <details>
      <summary>{say("Show the data")}</summary>
      <a href={file} download={src ? "" : "data.csv"}>
        {say("Download the data")}
      </a>
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: a box that scrolls must be reachable by keyboard. */}
      <div className="cb-scroll" tabIndex={0}>
        <table>
          <thead>
            <tr>
              {columns.map((column) => (
                <th key={column} scope="col">
                  {column}
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {[...rows.slice(0, mostRows).entries()].map(([key, row]) => (
              <tr key={key}>
                {columns.map((column) => (
                  <td key={column} data-numeric={typeof member(row, column) === "number" || undefined}>
                    {asWritten(props, row, key, column)}
                  </td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
        {rows.length > mostRows &&
          `${say("The first {shown} of {all} rows.", { shown: mostRows, all: rows.length })} ${say("The download has them all.")}`}
      </div>
    </details>
  );
}
