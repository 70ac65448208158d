/** Says what of the author's text a reader will not get. */
import type * as Mdast from "mdast";
import { toString as textOf } from "mdast-util-to-string";
import { counted, quote } from "../../../base/diagnostics.ts";
import type { Point, Report } from "../tree/report.ts";
import { visit } from "../tree/visit.ts";

export function reportLosses(source: string, tree: Mdast.Root, report: Report): void {
  const broken = source.indexOf("\ufffd");
  if (broken >= 0)
    report.warn(
      "not-utf-8",
      "The text has bytes that are not UTF-8, which show as \ufffd. Type those letters again, and save it as UTF-8.",
      { line: source.slice(0, broken).split("\n").length, column: broken - source.lastIndexOf("\n", broken) },
    );
  visit(tree, "table", ({ align, children: rows }) => {
    const columns = align?.length ?? 0;
    for (const row of rows) {
      const dropped = row.children.slice(columns).find((cell) => cell.children.length > 0);
      if (dropped)
        report.warn(
          "dropped-cell",
          `The table has ${counted(columns, "column")}, so ${quote(textOf(dropped))} is not shown. Add a column, or write \\| for a bar inside a cell.`,
          dropped.position?.start,
        );
    }
  });
}

/** The characters that Cuebook's own fonts lack, each on the line where it first appears. */
export function findRareLetters(source: string): { text: string; at: Point }[] {
  const seen = new Set<string>();
  return source.split("\n").flatMap((line, index) => {
    const fresh = [...line.matchAll(/[^\0-\xff\u2000-\u206f€™−œŒ\ufffd\p{C}\p{Z}\p{VS}]/gu)].filter(
      ([letter]) => !seen.has(letter) && seen.add(letter),
    );
    const at = { line: index + 1, column: (fresh[0]?.index ?? 0) + 1 };
    return fresh.length > 0 ? [{ text: fresh.map(([letter]) => letter).join(""), at }] : [];
  });
}
