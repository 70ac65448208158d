import type { Results } from "../../../schemas/answers.ts";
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
function toCell(value: Cell): string {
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

/** A row for each person, and four columns for each question. */
export function resultsAsCsv({ questions, people, max }: Results): string {
  const header = questions.flatMap(({ id, prompt, source, removed }) =>
    source === "pack"
      ? ["percent", "success"].map((what) => `${id} ${what} (reported by the pack ${prompt})`)
      : [
          `${id} ${prompt} (${removed ? "removed" : source})`,
          `${id} points`,
          `${id} tries`,
          `${id} key changed`,
        ],
  );
  const rows = people.map(({ name, email, id, score, percent, passed, answers }) => [
    ...[name, email, id, score, max, percent, passed],
    ...questions.flatMap(({ id, source }) => {
      const { response, score, tries, keyChanged, correct } =
        answers.find(({ question }) => question === id) ?? {};
      return source === "pack" ? [score, correct] : [response, score, tries, keyChanged];
    }),
  ]);
  const lines = [["name", "email", "reader", "score", "max", "percent", "passed", ...header], ...rows];
  return `\ufeff${lines.map((cells) => `${cells.map((cell) => toCell(cell ?? undefined)).join(",")}\r\n`).join("")}`;
}
