/** Reads what a person has typed into a field. */
import type { Blank } from "./question.ts";

function tidy(text: string): string {
  // Unicode's plain forms would run 2⁵ together as 25, and 2½ as 21/2.
  return text
    .replace(/(?<=\d)[⁻⁰¹²³⁴-⁹]+/g, "^$&")
    .replace(/(?<=\d)[¼-¾⅐-⅞]/g, " $&")
    .normalize("NFKC")
    .replace(/[‘’ʼ´`]/g, "'")
    .replace(/[“”„«»]/g, '"')
    .replace(/[‐-―−]/g, "-")
    .replaceAll("⁄", "/")
    .replace(/[\u200b\u200e\u200f]/g, "")
    .replace(/\s+/g, " ")
    .trim();
}

/** The form in which two texts are compared. Accents count; spacing and a last full stop do not. */
export function foldText(text: string, matchCase = false): string {
  const words = tidy(text)
    .replace(/(?<=.)[.。]$/, "")
    .replace(/ ?([\p{P}\p{S}]) ?/gu, "$1");
  return matchCase ? words : words.replaceAll("İ", "i").toLowerCase();
}

/** Arabic, Persian, Devanagari and Bengali digits, and the Arabic separators. */
export const inAscii = (text: string): string =>
  text
    .replace(/[٠-٩۰-۹]/g, (digit) => String(digit.charCodeAt(0) % 16))
    .replace(/[०-९০-৯]/g, (digit) => String((digit.charCodeAt(0) % 16) - 6))
    .replaceAll("٫", ".")
    .replaceAll("٬", " ");

/**
 * Each number that the text may mean; none, if it is not a number. A point and a comma are both decimal marks.
 * In a language that parts thousands with a comma, `1,500` means 1.5 or 1500.
 */
export function readNumbers(typed: string, locale: string, unit = ""): number[] {
  const [whole, ending] = [inAscii(tidy(typed)), tidy(unit)];
  const bare = ending && whole.endsWith(ending) ? whole.slice(0, -ending.length).trim() : whole;
  const [, minus, units = 0, above, below] =
    /^(?:(-)|\+)?(?:(\d+) (?!\d{3}))?(\d+) ?\/ ?(\d+)$/.exec(bare) ?? [];
  if (above)
    return [(minus ? -1 : 1) * (Number(units) + Number(above) / Number(below))].filter(Number.isFinite);

  const text = bare.replace(/[ '](?=\d{3}(?!\d))/g, "").replace(/ ?[x×*·] ?10 ?\^ ?/i, "e");
  const [, sign = "", digits = "", power = ""] = /^([+-]?) ?([\d.,]+)(e[+-]?\d+)?$/i.exec(text) ?? [];
  const readings = /^\d*[.,]?\d*$/.test(digits) && /\d/.test(digits) ? [digits.replace(",", ".")] : [];
  const [, head, mark = "", tail = ""] =
    /^([1-9]\d{0,2}([.,])\d{3}(?:\2\d{3})*)((?!\2)[.,]\d+)?$/.exec(digits) ?? [];
  if (
    head &&
    (readings.length === 0 || (1e6).toLocaleString(locale, { numberingSystem: "latn" }).includes(mark))
  )
    readings.push(head.replaceAll(mark, "") + tail.replace(",", "."));
  return readings.map((reading) => Number(sign + reading + power)).filter(Number.isFinite);
}

/** The slack keeps 0.4 within 0.1 of 0.3, which in binary it is not. */
export function isNear({ answers, tolerance = 0 }: Blank, number: number): boolean {
  return answers.some(
    (answer) =>
      typeof answer === "number" &&
      Math.abs(number - answer) <= tolerance + 1e-14 * (Math.abs(answer) + tolerance),
  );
}

export function fillsBlank(blank: Blank, typed: string, locale: string, unit?: string): boolean {
  const { answers, matchCase } = blank;
  return (
    answers.some(
      (answer) => typeof answer === "string" && foldText(answer, matchCase) === foldText(typed, matchCase),
    ) || readNumbers(typed, locale, unit).some((number) => isNear(blank, number))
  );
}
