import { type RawBuilder, sql } from "kysely";

/** Whether a column holds the text, in any letter case. `%` and `_` in the text mean themselves. */
export function contains(column: string, text: string): RawBuilder<boolean> {
  return sql<boolean>`lower(${sql.ref(column)}) like lower(${`%${text.replace(/[!%_]/g, "!$&")}%`}) escape '!'`;
}
