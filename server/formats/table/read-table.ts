/** Reads a data file as spreadsheets save it, on a job thread. */

import { isUtf8 } from "node:buffer";
import { dsvFormat } from "d3-dsv";
import { type DateOrder, readDate } from "../../../viewer/components/dates.ts";
import { isRecord, toText } from "../../../viewer/stage/state/expression.ts";
import { quote } from "../../base/diagnostics.ts";
import { readShapes } from "../map/shapes.ts";
import { decodeText, detectEncoding, wideEncoding } from "../text.ts";
import { type Decimal, isBlankCell, readNumber } from "./cells.ts";
import type { TableReading, TableSource } from "./table-key.ts";

const mostRows = 10_000;

export function readTable({ bytes, decimal, dates }: TableSource & { bytes: Uint8Array }): TableReading {
  const text = decodeText(bytes).replace(/^\ufeff/, "");
  if (text.includes("\0"))
    return { problem: "The file is not CSV or JSON. In the spreadsheet, save it as CSV." };
  const reading =
    readJson(text) ?? readCsv(text, decimal as Decimal | undefined, dates as DateOrder | undefined);
  if ((reading.rows?.length ?? 0) > mostRows)
    return { problem: "The file has over 10,000 rows. Keep fewer, or show it with a pack." };
  const legacy = !isUtf8(bytes) && !wideEncoding(bytes);
  return legacy && !reading.doubt
    ? {
        ...reading,
        doubt:
          detectEncoding(bytes) === "utf-8"
            ? 'The file has bytes that are not UTF-8, which show as \ufffd. Mend them, and save it as "CSV UTF-8".'
            : 'The file is not Unicode, so it was read as Windows-1252. If accents look wrong, save it as "CSV UTF-8".',
      }
    : reading;
}

function readMap(json: Record<string, unknown>): TableReading | undefined {
  try {
    const regions = readShapes(json);
    return regions && { regions, rows: regions.map(({ properties }) => properties) };
  } catch {
    return { problem: "The file's shapes are damaged. Export it again as GeoJSON or TopoJSON." };
  }
}

function readJson(text: string): TableReading | undefined {
  try {
    const rows: unknown = /^\s*[[{]/.test(text) ? JSON.parse(text) : undefined;
    if (rows === undefined) return undefined;
    const shapes = isRecord(rows) && readMap(rows);
    if (shapes) return shapes;
    return Array.isArray(rows) && rows.every(isRecord)
      ? { rows }
      : { problem: "A JSON data file must be a list of objects, one for each row." };
  } catch {
    return undefined;
  }
}

const filled = (row: string[]): number => row.filter(Boolean).length;
const middle = (numbers: number[]): number =>
  numbers.toSorted((a, b) => a - b)[Math.floor(numbers.length / 2)] ?? 0;

/** A spreadsheet copies `"Big" Joe` as it is, and a parser would end the cell at the second quote. */
function keepOpeningQuotes(text: string, separator: string): string {
  const end = `\\u${separator.charCodeAt(0).toString(16).padStart(4, "0")}\\r\\n`;
  const cells = new RegExp(
    `(?<![^${end}])(?:("[^"${end}]*" *[^ "${end}][^${end}]*)|"[^"]*(?:""[^"]*)*")`,
    "g",
  );
  return text.replace(cells, (cell, bare) => (bare ? `"${cell.replaceAll('"', '""')}"` : cell));
}

/** The separator that cuts the most lines into the same number of cells. A comma loses ties, since it may be a decimal mark. */
function split(text: string): { separator: string; lines: string[][] } {
  const [hint, named] = /^"?sep=(.)"?\r?\n/i.exec(text) ?? [""];
  const cuts = (named ? [named] : ["\t", ";", "|", ","]).map((separator) => {
    const padded = separator === "\t" ? text : text.replaceAll(`${separator} "`, `${separator}"`);
    const lines = dsvFormat(separator)
      .parseRows(keepOpeningQuotes(padded.slice(hint.length), separator))
      .map((line) => line.map((cell) => cell.trim()))
      .filter(filled);
    const width = middle(lines.map((line) => line.length));
    return { separator, lines, score: width > 1 ? lines.filter((line) => line.length === width).length : 0 };
  });
  return cuts.reduce((best, cut) => (cut.score > best.score ? cut : best));
}

function readCsv(text: string, decimal: Decimal | undefined, dates: DateOrder | undefined): TableReading {
  const { separator, lines } = split(text);
  // A title or a note has one cell where the table has several.
  const width = middle(lines.map(filled));
  const start = lines.findIndex((line) =>
    filled(line) > 1 ? filled(line) >= width - 1 : width <= 1 || (width === 2 && line[0] === ""),
  );
  const end = lines.findLastIndex(
    (line) =>
      width <= 1 || filled(line) > 1 || (line.length >= width && !/\p{L}.*[\s:]/u.test(line[0] ?? "")),
  );
  const [header, ...body] = lines.slice(start, end + 1);
  if (!header || body.length === 0) return { problem: "The file has no rows under a line of column names." };
  const ragged = body.find((line) => line.slice(header.length).some(Boolean));
  if (ragged)
    return {
      problem: `The row that starts ${quote(ragged[0])} has more cells than there are column names. Put cells that hold ${quote(separator)} in double quotes.`,
    };

  const seen = new Map<string, number>();
  const columns = header.flatMap((title, index) => {
    const cells = body.map((line) => line[index] ?? "");
    const name = title.replace(/\s+/g, " ") || `Column ${index + 1}`;
    seen.set(name, (seen.get(name) ?? 0) + 1);
    return title || cells.some(Boolean)
      ? [{ name: seen.get(name) === 1 ? name : `${name} ${seen.get(name)}`, cells }]
      : [];
  });

  /** For each column, the ways in which all of its cells can be read. */
  const waysOf = <Way>(ways: Way[], read: (cell: string, way: Way) => unknown): Way[][] =>
    columns.map(({ cells }) =>
      ways.filter(
        (way) =>
          cells.some((cell) => !isBlankCell(cell)) &&
          cells.every((cell) => isBlankCell(cell) || read(cell, way) !== undefined),
      ),
    );
  const numberWays = waysOf<Decimal>(decimal ? [decimal] : ["point", "comma"], readNumber);
  const dateWays = waysOf<DateOrder>(dates ? [dates] : ["dmy", "mdy"], readDate);

  const values: unknown[][] = [];
  let guess: string | undefined;
  for (const [index, { name, cells }] of columns.entries()) {
    const convert = <Way>(
      all: Way[][],
      read: (cell: string, way: Way) => unknown,
      usual: (cell: string) => Way | undefined,
    ): unknown[] | string | undefined => {
      const ways = all[index] ?? [];
      const [first, second] = ways;
      if (first === undefined) return undefined;
      const doubtful =
        second === undefined ? undefined : cells.find((cell) => read(cell, first) !== read(cell, second));
      // Another column that can be read only one way settles it for this one.
      const way =
        doubtful === undefined ? first : (all.find((other) => other.length === 1)?.[0] ?? usual(doubtful));
      return way === undefined ? doubtful : cells.map((cell) => read(cell, way) ?? null);
    };
    const numbers = convert(numberWays, readNumber, (cell) => {
      // Nobody writes a price in these currencies with a comma and three decimals.
      if (cell.includes(",")) return /[$£¥₹]\s?\d/.test(cell) ? "point" : undefined;
      // Cells that were copied have tabs between them, whatever the spreadsheet's language.
      if (separator === "\t")
        guess ??= `In the column ${quote(name)}, ${quote(cell)} was read as ${readNumber(cell, "point")}. If it means ${readNumber(cell, "comma")}, add decimal="comma"; if not, decimal="point".`;
      return separator === ";" ? undefined : "point";
    });
    const days = numbers === undefined ? convert(dateWays, readDate, () => undefined) : undefined;
    if (typeof numbers === "string")
      return {
        problem: `In the column ${quote(name)}, the mark in ${quote(numbers)} could be a decimal or a thousands mark. Add decimal="point" if it means ${readNumber(numbers, "point")}, or decimal="comma" if it means ${readNumber(numbers, "comma")}.`,
      };
    if (typeof days === "string")
      return {
        problem: `In the column ${quote(name)}, ${quote(days)} could have its day or its month first. Add dates="dmy" or dates="mdy".`,
      };
    values.push(numbers ?? days ?? cells);
  }
  const rows = body.map((_, row) =>
    Object.fromEntries(columns.map(({ name }, column) => [name, values[column]?.[row]])),
  );
  const dressed = columns.filter(({ cells }, column) =>
    cells.some((cell, row) => cell !== toText(values[column]?.[row])),
  );
  const written =
    dressed.length > 0 ? Object.fromEntries(dressed.map(({ name, cells }) => [name, cells])) : undefined;
  return { rows, written, doubt: guess ?? findDoubt(header, body) };
}

/** What may be in the table by mistake. It is kept, since only the author knows. */
function findDoubt(header: string[], body: string[][]): string | undefined {
  const isNumber = (cell: string): boolean =>
    (readNumber(cell, "point") ?? readNumber(cell, "comma")) !== undefined;
  if (header.every(isNumber))
    return "The file's first row is all numbers, and was taken for the column names. If it is data, add a line of names above it.";
  for (const [index, name] of header.entries()) {
    const cells = body.map((line) => line[index] ?? "").filter((cell) => !isBlankCell(cell));
    // Digits that are no number are a code, such as a postcode.
    const words = cells.filter((cell) => !isNumber(cell));
    if (words.length > 0 && words.length * 2 < cells.length && !/^\d+$/.test(words[0] ?? ""))
      return `The column ${quote(name)} is mostly numbers, but holds ${quote(words[0])}, so it was read as text. Correct that cell, or remove its row.`;
  }
  const last = body.at(-1)?.[0] ?? "";
  return /^(?:grand )?(?:totals?|sum)$/i.test(last)
    ? `The last row, ${quote(last)}, is shown as data. If it adds up the others, remove it before charting.`
    : undefined;
}
