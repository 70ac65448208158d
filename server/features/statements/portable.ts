/** Says the same in the forms that every record store takes. */
import type { Statement } from "../../../schemas/statements.ts";

/** Stores that keep JSON in PostgreSQL refuse a NUL, or half a surrogate pair. `JSON.stringify` escapes just those. */
export function cleanJson(json: string): string {
  return json.replace(/\\\\|\\u(?:0000|d[89a-f][\da-f]{2})/g, (found) =>
    found === "\\\\" ? found : "\ufffd",
  );
}

const seconds: Record<string, number> = { W: 604_800, D: 86_400, H: 3600, M: 60 };

/** Learning Locker takes a fraction only of a second, so `PT1.5M` goes as `PT1M30S`. */
function wholeUnits(duration: string): string {
  const [, before = "", whole, fraction, unit = ""] = /^(.*?)(\d+)(\.\d+)([WDHM])$/.exec(duration) ?? [];
  const timed = before.includes("T");
  // A month has no fixed length.
  if (!fraction || (unit === "M" && !timed)) return duration;
  const rest = Number((Number(fraction) * (seconds[unit] ?? 0)).toFixed(2));
  return `${before}${unit === "W" ? `${Number(whole) * 7}D` : whole + unit}${timed ? "" : "T"}${rest}S`;
}

export function toPortable(json: string): string {
  const statement: Statement = JSON.parse(cleanJson(json));
  if (statement.result?.duration) statement.result.duration = wholeUnits(statement.result.duration);
  return JSON.stringify(statement);
}
