import { member } from "../stage/state/expression.ts";
import { numberOf, textOf } from "./fields.tsx";
import type { ViewProps } from "./scope.ts";

const currencies: Record<string, string> = { $: "USD", "€": "EUR", "£": "GBP", "¥": "JPY", "₹": "INR" };

export interface Numbers {
  /** With its unit. */
  full(value: number): string;
  /** For an axis or a legend: large ones are shortened. */
  short(value: number, withUnit?: boolean): string;
}

/** The currency or percent sign that a file's columns are written with, if they all have the same one. */
export function signOf({ written }: ViewProps, columns: string[]): string | undefined {
  const signs = new Set(
    columns.flatMap(
      (column) =>
        String(member(written, column))
          .normalize("NFKC")
          .match(/[%\p{Sc}]/gu) ?? "",
    ),
  );
  return (signs.size === 1 && [...signs][0]) || undefined;
}

/** Numbers as the article's language writes them, which also decides where a currency or a percent sign goes. */
export function numbersFor({ locale, unit: given, decimals }: ViewProps): Numbers {
  const [unit = "", places] = [textOf(given), numberOf(decimals)];
  const currency = member(currencies, unit) as string | undefined;
  const dressed: Intl.NumberFormatOptions = currency
    ? { style: "currency", currency, currencyDisplay: "narrowSymbol", minimumFractionDigits: 0 }
    : unit === "%"
      ? { style: "unit", unit: "percent" }
      : {};
  const writer = (options: Intl.NumberFormatOptions, withUnit: boolean): ((value: number) => string) => {
    const { format } = new Intl.NumberFormat(locale, { ...(withUnit && dressed), ...options });
    return (value) => format(value || 0) + (withUnit && unit && !dressed.style ? `\u00a0${unit}` : "");
  };
  const digits = Math.min(12, Math.max(0, places ?? 0));
  const exact = { maximumSignificantDigits: 12 };
  const [bare, named] = [false, true].map((withUnit) => [
    writer(exact, withUnit),
    writer({ notation: "compact", maximumSignificantDigits: 6 }, withUnit),
  ]);
  const fixed = writer({ minimumFractionDigits: digits, maximumFractionDigits: digits }, true);
  const [small, large] = [
    writer({ maximumSignificantDigits: 3 }, true),
    writer({ maximumFractionDigits: 3 }, true),
  ];
  const money = writer({ minimumFractionDigits: 2, maximumFractionDigits: 2 }, true);
  return {
    full: (value) =>
      (places !== undefined ? fixed : Math.abs(value) < 0.1 ? small : currency && value % 1 ? money : large)(
        value,
      ),
    short: (value, withUnit) => (withUnit ? named : bare)?.[Number(Math.abs(value) >= 10_000)]?.(value) ?? "",
  };
}
