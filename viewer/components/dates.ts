/** The dates that a chart can put on a scale of time, and a table in order. */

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
  /^(?<year>\d{4})年(?<number>\d\d?)月(?:(?<day>\d\d?)日)?$/,
];

/** An ISO date as it is, or one such as "15 Jan 2024" or "January 2024" in that form. A year needs its century. */
export function isoDate(text: string, locale: string | undefined): string | undefined {
  if (/^\d{4}-\d\d(?:-\d\d|$)/.test(text)) return text;
  const words = text.toLowerCase();
  const { day, name = "", number, year } = forms.find((form) => form.test(words))?.exec(words)?.groups ?? {};
  if (!year) return undefined;
  const [month, other] = number
    ? [number]
    : monthsOf(locale).flatMap((names, index) =>
        names.some((one) => one.startsWith(name)) ? index + 1 : [],
      );
  const date = [year, month, day ?? []]
    .flat()
    .map((part) => String(part).padStart(2, "0"))
    .join("-");
  return !other && new Date(date).toJSON()?.startsWith(date) ? date : undefined;
}
