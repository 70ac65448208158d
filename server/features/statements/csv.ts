import type { Statement } from "../../../schemas/statements.ts";
import { verbOf, widgetOf } from "./statement.ts";

type Cell = string | number | boolean | undefined;

const packOf = ({ context }: Statement) => Object.values(context.extensions ?? {})[0];

const columns: Record<string, (statement: Statement) => Cell> = {
  id: ({ id }) => id,
  timestamp: ({ timestamp }) => timestamp,
  reader: ({ actor }) => actor.account.name,
  name: ({ actor }) => actor.name,
  verb: verbOf,
  object: ({ object }) => object.id,
  widget: widgetOf,
  revision: ({ context }) => context.revision,
  pack: (statement) => packOf(statement)?.name,
  version: (statement) => packOf(statement)?.version,
  scaled: ({ result }) => result?.score?.scaled,
  raw: ({ result }) => result?.score?.raw,
  min: ({ result }) => result?.score?.min,
  max: ({ result }) => result?.score?.max,
  success: ({ result }) => result?.success,
  completion: ({ result }) => result?.completion,
  duration: ({ result }) => result?.duration,
  response: ({ result }) => result?.response,
  extensions: ({ result }) => JSON.stringify(result?.extensions),
};

/**
 * RFC 4180, with an apostrophe before whatever a spreadsheet would run. One that splits on another
 * separator ignores our quotes, so what follows any separator counts as the start of a cell too.
 */
export function toCell(value: Cell): string {
  if (typeof value !== "string") return String(value ?? "");
  const inert = value.replace(/^(?=[\t\r])|(?=[=+\-@＝＋－＠])(?<=(?:^|[,;\t\r\n])[\s"\p{C}]*)/gu, "'");
  return /[",;\s]/.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
}

/** The byte order mark makes Excel read UTF-8. */
export const csvHeader = `\ufeff${Object.keys(columns).join(",")}\r\n`;

export function toCsvRow(statement: Statement): string {
  return `${Object.values(columns)
    .map((read) => toCell(read(statement)))
    .join(",")}\r\n`;
}
