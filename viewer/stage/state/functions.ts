/** All the functions that an expression can call. Each takes whatever it is given. */
import { ExpressionError, isSame, toText } from "./expression.ts";

const mostItems = 10_000;

/** Objects are never converted, since that would run through their prototypes. */
export const toNumber = (value: unknown): number =>
  typeof value === "object" && value !== null ? Number.NaN : Number(value);
const toList = (value: unknown): unknown[] => (Array.isArray(value) ? value : []);
const digits = (value: unknown): number => Math.min(20, Math.max(0, toNumber(value) || 0));
const sum = (list: unknown): number =>
  toList(list).reduce<number>((total, item) => total + toNumber(item), 0);

function formatted(locale: string, value: unknown, places: unknown, style?: "percent"): string {
  const fixed =
    places === undefined
      ? {}
      : { minimumFractionDigits: digits(places), maximumFractionDigits: digits(places) };
  return Number.isFinite(toNumber(value)) ? toNumber(value).toLocaleString(locale, { style, ...fixed }) : "–";
}

const fromMath =
  "abs acos asin atan atan2 cbrt ceil cos cosh exp floor hypot log log10 log2 max min pow round sign sin sinh sqrt tan tanh trunc".split(
    " ",
  );

export const functions: Record<string, (values: unknown[], locale: string) => unknown> = {
  ...Object.fromEntries(
    fromMath.map((name) => [
      `Math.${name}`,
      (values: unknown[]) => Math[name as "max"](...values.flat().slice(0, mostItems).map(toNumber)),
    ]),
  ),
  format: ([value, places], locale) => formatted(locale, value, places),
  percent: ([value, places], locale) => formatted(locale, value, places, "percent"),
  toFixed: ([value, places]) =>
    Number.isFinite(toNumber(value)) ? toNumber(value).toFixed(digits(places)) : "–",
  round: ([value, places]) => Number(toNumber(value).toFixed(digits(places))),
  clamp: ([value, least, most]) => Math.min(toNumber(most), Math.max(toNumber(least), toNumber(value))),
  Number: ([value]) => toNumber(value),
  String: ([value]) => toText(value),
  toUpperCase: ([text]) => toText(text).toUpperCase(),
  toLowerCase: ([text]) => toText(text).toLowerCase(),
  trim: ([text]) => toText(text).trim(),
  includes: ([whole, part]) =>
    Array.isArray(whole) ? whole.some((item) => isSame(item, part)) : toText(whole).includes(toText(part)),
  join: ([list, between = ", "]) => toList(list).map(toText).join(toText(between).slice(0, 100)),
  slice: ([whole, from = 0, to = Infinity]) =>
    (Array.isArray(whole) ? whole : toText(whole)).slice(toNumber(from), toNumber(to)),
  concat: (values) => values.flat(),
  sum: ([list]) => sum(list),
  mean: ([list]) => sum(list) / toList(list).length,
  range(values) {
    const [from = 0, to = 0, step = 1] = (values.length === 1 ? [0, ...values] : values).map(toNumber);
    const length = Math.max(0, Math.ceil((to - from) / step - 1e-9)) || 0;
    if (length > mostItems) throw new ExpressionError(`A range can have at most ${mostItems} items.`);
    return Array.from({ length }, (_, index) => from + index * step);
  },
};
