/** Reads the numbers and dates in a spreadsheet's cells. What the file does not settle is never guessed. */

export type Decimal = "point" | "comma";
export type DateOrder = "dmy" | "mdy";

export function isBlankCell(cell: string): boolean {
  return /^(?:|-|–|n\/?a|#(?:n\/a|div\/0!|value!|ref!|num!|name\?)|null|nan)$/i.test(cell);
}

/** The digits and marks of a number, without its dress: sign, brackets, currency, percent and spaces. */
function undress(cell: string): { digits: string; sign: number } | undefined {
  const bare = cell
    .replace(/[\uff01-\uff5e]/g, (wide) => wide.normalize("NFKC"))
    .replace(/\p{Sc}|%$|[\s'’]/gu, "")
    .replace(/^[−–]/, "-");
  const digits = /^(?:[-+]?|\((?=.*\)$))(\d[\d.,]*(?:e[-+]?\d+)?|[.,]\d+)[-)]?$/i.exec(bare)?.[1];
  // Leading zeros, and more digits than a number holds, mark a code.
  if (!digits || /^0\d|^\d{16}/.test(digits)) return undefined;
  return { digits, sign: /^[-(]|-$/.test(bare) ? -1 : 1 };
}

const forms = {
  point: /^(?:\d*|[1-9]\d{0,2}(?:,\d{2})*(?:,\d{3})+)(?:\.\d+)?(?:e[-+]?\d+)?$/i,
  comma: /^(?:\d*|[1-9]\d{0,2}(?:\.\d{3})+)(?:,\d+)?(?:e[-+]?\d+)?$/i,
};

export function readNumber(cell: string, decimal: Decimal): number | undefined {
  const found = undress(cell);
  if (!found || !forms[decimal].test(found.digits)) return undefined;
  return (
    found.sign *
    Number(
      decimal === "point"
        ? found.digits.replaceAll(",", "")
        : found.digits.replaceAll(".", "").replace(",", "."),
    )
  );
}

export function readDate(cell: string, order: DateOrder): string | undefined {
  const [, first = "", mark, second = "", third = "", hour, rest] =
    /^(\d{1,4})([./-])(\d{1,2})\2(\d{1,4})(?:[ T](\d{1,2})(:\d\d(?::\d\d)?))?$/.exec(cell) ?? [];
  // No country writes the month first with full stops.
  const [year = "", month = "", day = ""] =
    first.length === 4
      ? [first, second, third]
      : order === "dmy" || mark === "."
        ? [third, second, first]
        : [third, first, second];
  const date = `${year}-${month.padStart(2, "0")}-${day.padStart(2, "0")}`;
  if (year.length !== 4 || !new Date(date).toJSON()?.startsWith(date)) return undefined;
  return hour ? `${date}T${hour.padStart(2, "0")}${rest}` : date;
}
