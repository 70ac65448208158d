/** The dates that a chart can put on a scale of time, and a table in order. */

export type DateOrder = "dmy" | "mdy";

/** The ISO form of a day, or of a month, if there is such a one. */
function toIso(...parts: unknown[]): string | undefined {
  const date = parts
    .filter((part) => part !== undefined)
    .map((part) => String(part).padStart(2, "0"))
    .join("-");
  return /^\d{4}-/.test(date) && new Date(date).toJSON()?.startsWith(date) ? date : undefined;
}

/** A date in figures, such as "13/03/2024" or "3/13/2024 9:00 AM". */
export function readDate(cell: string, order: DateOrder): string | undefined {
  const [, first = "", mark, second, third, hour, rest, half] =
    /^(\d{1,4})([./-])(\d{1,2})\2(\d{1,4})(?:[ T](\d{1,2})(:\d\d(?::\d\d)?)(?:\s?([ap])m)?)?$/i.exec(cell) ??
    [];
  // No country writes the month first with full stops.
  const date =
    first.length === 4
      ? toIso(first, second, third)
      : order === "dmy" || mark === "."
        ? toIso(third, second, first)
        : toIso(third, first, second);
  const clock = half ? (Number(hour) % 12) + (/p/i.test(half) ? 12 : 0) : hour;
  return date && hour ? `${date}T${String(clock).padStart(2, "0")}${rest}` : date;
}

const monthsIn = new Map<string | undefined, string[][]>();

/** Each month's names, alone and in a date, in a language and in English. */
function monthsOf(locale: string | undefined): string[][] {
  const known = monthsIn.get(locale);
  if (known) return known;
  const writers = [locale, "en"].flatMap((language) =>
    ([{ month: "long" }, { month: "long", day: "numeric" }, { month: "short" }] as const).map(
      (options) => new Intl.DateTimeFormat(language, { ...options, calendar: "gregory", timeZone: "UTC" }),
    ),
  );
  const months = Array.from({ length: 12 }, (_, month) =>
    writers.flatMap(
      (writer) =>
        writer
          .formatToParts(Date.UTC(2000, month))
          .find(({ type }) => type === "month")
          ?.value.toLowerCase() ?? [],
    ),
  );
  if (monthsIn.size < 100) monthsIn.set(locale, months);
  return months;
}

const forms = [
  /^(?:(?<day>\d\d?)(?:st|nd|rd|th|er|\.)?[\s/-]+(?:de )?)?(?<name>\p{L}{3,})\.?,?[\s/-]+(?:de )?(?<year>\d{4})$/u,
  /^(?<name>\p{L}{3,})\.?\s+(?<day>\d\d?)(?:st|nd|rd|th)?,?\s+(?<year>\d{4})$/u,
  /^(?<year>\d{4})(?:年|-?m)(?<number>\d\d?)月?(?:(?<day>\d\d?)日)?$/,
  /^(?<year>(?:19|20)\d\d)(?<number>\d\d)(?<day>\d\d)?$/,
  /^(?<year>\d{4})[\s-]?[qt](?<quarter>[1-4])$/,
  /^[qt](?<quarter>[1-4])[\s/-](?<year>\d{4})$/,
];

const partsOf = (text: string): Partial<Record<string, string>> =>
  forms.map((form) => form.exec(text.toLowerCase())?.groups).find(Boolean) ?? {};

export const isQuarter = (text: string): boolean => Boolean(partsOf(text).quarter);

/** An ISO date as it is, or one such as "15 Jan 2024", "202401" or "Q1 2024" in that form. A year needs its century. */
export function isoDate(text: string, locale: string | undefined): string | undefined {
  if (/^\d{4}-\d\d(?:-\d\d|$)/.test(text)) return text;
  const { day, name, number, quarter, year } = partsOf(text);
  if (!name) return year && toIso(year, number ?? Number(quarter) * 3 - 2, day);
  // German Windows has its own short form of März.
  const start = name === "mrz" ? "mar" : name;
  const [month = 0, other] = monthsOf(locale).flatMap((names, index) =>
    names.some((one) => one.startsWith(start)) ? index + 1 : [],
  );
  return other ? undefined : toIso(year, month, day);
}

/** "2010-11" is a school year, and not November, where every cell ends with the year after. */
export function areYearSpans(texts: string[]): boolean {
  return texts.every(
    (text) => /^\d{4}-\d\d$/.test(text) && (Number(text.slice(0, 4)) + 1) % 100 === Number(text.slice(5)),
  );
}

export function areDates(texts: string[], locale: string | undefined): boolean {
  return !areYearSpans(texts) && texts.every((text) => isoDate(text, locale));
}
