/**
 * GFM cuts a row at every bar before it looks for formulas or code. In a row with too many cells, the bars
 * inside those are hidden while the text is parsed, behind a character of the same length.
 */
import * as matchers from "./matchers.ts";
import { matchEnd } from "./spans.ts";

/** A noncharacter, which Unicode keeps for such private use. */
const hidden = "\ufdd0";
const longestRow = 5000;

const isRule = (line: string): boolean => /^[\s>|:-]+$/.test(line) && /\|/.test(line) && /-/.test(line);

function countCells(row: string): number {
  return row
    .replace(/\\./g, "x")
    .replace(/^[\s>]*\|?/, "")
    .trimEnd()
    .replace(/\|$/, "")
    .split("|").length;
}

/** Where the formula or code that starts here ends, just past its last character. */
function spanEnd(row: string, from: number): number | undefined {
  if (row[from] === "`") return from + (/^(`+)(?:.*?[^`]\1(?!`))?/.exec(row.slice(from))?.[0].length ?? 1);
  const dollars = row[from] === "$";
  const match = dollars ? matchers.dollarMaths : matchers.bracketMaths;
  const end = matchEnd({ kind: "maths", match }, row, from, () => {});
  return end === undefined || (dollars && row[from + 1] !== "$") ? end : end + 1;
}

function hideInRow(row: string, columns: number): string {
  if (row.length > longestRow || countCells(row) <= columns) return row;
  let result = row;
  for (let at = 0, tries = 200; at < row.length && tries > 0; at++) {
    if (!"`$\\".includes(row.charAt(at))) continue;
    tries--;
    const end = spanEnd(row, at);
    if (end === undefined) {
      if (row[at] === "\\") at++;
      continue;
    }
    const inside = row.slice(at, end).replace(/\\.|\|/g, (mark) => (mark === "|" ? hidden : mark));
    const tried = result.slice(0, at) + inside + result.slice(end);
    if (countCells(tried) >= columns) result = tried;
    at = end - 1;
  }
  return result;
}

export function withBarsKept<Tree>(source: string, parse: (source: string) => Tree): Tree {
  if (!source.includes("|") || source.includes(hidden)) return parse(source);
  let columns = 0;
  const masked = source
    .split(/(?<=\n|\r(?!\n))/)
    .map((line, index, lines) => {
      const next = lines[index + 1] ?? "";
      if (!/[^\s>]/.test(line)) columns = 0;
      else if (!columns && isRule(next)) columns = countCells(next);
      return columns ? hideInRow(line, columns) : line;
    })
    .join("");
  const tree = parse(masked);
  return masked === source ? tree : JSON.parse(JSON.stringify(tree).replaceAll(hidden, "|"));
}
