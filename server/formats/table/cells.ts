/** Reads the numbers in a spreadsheet's cells. What the file does not settle is never guessed. */

export type Decimal = "point" | "comma";

/** With the marks that statistics offices put for a value that is missing or withheld. */
export function isBlankCell(cell: string): boolean {
  return /^(?:|[-–—:…x]|\.{1,3}|n[/.]?a\.?|#(?:n\/a|div\/0!|value!|ref!|num!|name\?)|null|nan)$/i.test(cell);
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
  // An accountant's format writes zero as a dash beside the currency.
  if (/^(?:\p{Sc}\s*-|-\s*\p{Sc})$/u.test(cell)) return 0;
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
