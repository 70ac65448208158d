import { type RawBuilder, sql } from "kysely";

/** Whether a column holds the text, in any letter case. `%` and `_` in the text mean themselves. */
export function contains(column: string, text: string): RawBuilder<boolean> {
  // SQLite's `lower` knows only ASCII, as does PostgreSQL's in the C locale, so the text's other letters are lowered by name.
  const small = text.normalize("NFC").toLowerCase().replaceAll("ς", "σ");
  const pairs = [...new Set(small.match(/\P{ASCII}/gu))]
    .flatMap((letter) =>
      [letter.toUpperCase(), ...(letter === "σ" ? ["ς"] : [])].map((other) => [other, letter]),
    )
    .filter(([other = "", letter]) => other !== letter && [...other].length === 1);
  const lowered = pairs
    .slice(0, 30)
    .reduce((inner, [other, letter]) => sql`replace(${inner}, ${other}, ${letter})`, sql`${sql.ref(column)}`);
  const wanted = text.includes("İ") ? text : small;
  return sql<boolean>`lower(${lowered}) like lower(${`%${wanted.replace(/[!%_]/g, "!$&")}%`}) escape '!'`;
}
