/** Pandoc's other ways to draw a table. */
import type { Work } from "../work.ts";

function withBars(rows: string[][]): string {
  const [head, ...rest] = rows.map((cells) => `| ${cells.join(" | ")} |`);
  return [head, `|${"---|".repeat(rows[0]?.length ?? 1)}`, ...rest].join("\n");
}

/** A row's cells, from those of each of its lines. */
function joinLines(lines: string[][]): string[] {
  return (lines[0] ?? []).map((_, column) =>
    lines
      .map((cells) => cells[column]?.trim())
      .filter(Boolean)
      .join(" "),
  );
}

/** The cells of a line, under a rule whose runs of dashes mark the columns. */
function cut(line: string, rule: string): string[] {
  const starts = [...rule.matchAll(/-+/g)].map(({ index }, column) => column && index);
  const parts = line.trim().split(/ {2,}/);
  const cells =
    parts.length === starts.length
      ? parts
      : starts.map((start, column) => line.slice(start, starts[column + 1]).trim());
  return cells.map((cell) => cell.replaceAll("|", "\\|"));
}

function convertSimpleTable(_: string, head: string, rule: string, body: string): string {
  const lines = [head, ...body.split("\n").filter((line) => !/^[- ]*$/.test(line))];
  return withBars(lines.map((line) => cut(line, rule)));
}

/** The same between two long rules, where an empty line ends a row. */
function convertMultilineTable(_: string, head: string, rule: string, body: string): string {
  const rows = [head, ...body.split(/\n *\n/)].map((row) => row.split("\n").filter((line) => line.trim()));
  return withBars(
    rows.filter((lines) => lines.length > 0).map((lines) => joinLines(lines.map((line) => cut(line, rule)))),
  );
}

/** A table drawn with plus signs, whose cells may run over several lines. */
function convertGridTable(typed: string): string {
  const rows = typed
    .split(/^\+[-=:+]+\+ *$/m)
    .filter((row) => row.trim())
    .map((row) =>
      joinLines(
        row
          .trim()
          .split("\n")
          .map((line) => line.trim().slice(1, -1).split("|")),
      ),
    );
  return withBars(rows);
}

/** Other readers forgive a table whose rule has another number of cells than its head. */
function mendRule(_: string, head: string, rule: string): string {
  const cells = (row: string): string[] =>
    row
      .trim()
      .replace(/^\||\|$/g, "")
      .split(/(?<!\\)\|/);
  const missing = cells(rule).length - cells(head).length;
  return `${missing > 0 ? head.trimEnd() + " |".repeat(missing) : head}\n${missing < 0 ? rule.trimEnd() + "---|".repeat(-missing) : rule}`;
}

export function convertTables({ dialect }: Work, text: string): string {
  const drawn = text
    .replace(/^(\|.*\| *)\n(\|(?: *:?-+:? *\|)+ *)$/gm, mendRule)
    .replace(/^\+[-=:+]+\+ *\n(?:[|+].*\n)+\+[-=:+]+\+ *$/gm, convertGridTable);
  return dialect === "quarto"
    ? drawn
        .replace(
          /(?<!.\n)^ *-{6,} *\n((?:.+\n){1,6}?)( *-{2,}(?: +-{2,})+) *\n((?:.*\n)+?) *-{6,} *$/gm,
          convertMultilineTable,
        )
        .replace(/(?<=^\n?|\n\n)(.+)\n( *-{2,}(?: +-{2,})+) *((?:\n.+)+)/g, convertSimpleTable)
    : drawn;
}
