/** An article's `date`, as people write it. */

import { inAscii } from "../stage/questions/typed.ts";
import { isoDate, readDate } from "./dates.ts";

interface Dated {
  date?: string;
  lang?: string;
}

/** `2026-03-04`, or as much of that as can be made out. In English, `03/04/2026` is read as Americans write it. */
export function dateOf({ date = "", lang = "en" }: Dated): string | undefined {
  const text = inAscii(date.normalize("NFKC")).replace(/(?<=\d[./]) (?=\d)/g, "");
  const [, ...parts] =
    /^(\d{4})(?:\s?[-/.年]\s?(\d\d?)(?:\s?[-/.月]\s?(\d\d?))?)?(?![\dA-Za-z])/.exec(
      text.replace(/(?<=\d)T/, " "),
    ) ?? [];
  const iso = parts.flatMap((part) => part?.padStart(2, "0") ?? []).join("-");
  if (iso) return new Date(iso).toJSON()?.startsWith(iso) ? iso : parts[0];
  const [figures = ""] = text.split(/[\s,]/);
  const [usual, other] = /^en(?:-US)?$/i.test(lang) ? (["mdy", "dmy"] as const) : (["dmy", "mdy"] as const);
  const year = /\b\d{4}\b/.exec(text)?.[0];
  // A weekday or a time may stand beside it.
  const words = text
    .replace(/^\p{L}+(?:\.?, (?:den )?(?=.*\D\d{4})|\.? (?=\d\d?\.? \p{L}))/u, "")
    .replace(/(?<=\d{4})\D.*/s, "");
  return readDate(figures, usual) ?? readDate(figures, other) ?? isoDate(words, lang) ?? year;
}

/** The day to sort by. */
export function dayOf(dated: Dated): string | undefined {
  const date = dateOf(dated);
  return date && `${date}-01-01`.slice(0, 10);
}

/** Whether figures in it could not be read, as in `4.3.26`, or beside a month in another language. */
export function isMisread(dated: Dated): boolean {
  const figures = dated.date?.match(/\p{Nd}+/gu) ?? [];
  return (
    figures.length > 1 && (dateOf(dated)?.length ?? 0) < 7 && !/^\d{4} ?[-–/] ?\d{4}$/.test(dated.date ?? "")
  );
}
