/** Tags, authors and series: what articles are listed under. */
import type { FrontMatter } from "../../schemas/articles.ts";
import { splitAuthors } from "./byline.ts";

/** Each is also the start of its pages' path. */
export const labelKinds = ["tags", "authors", "series"] as const;

export interface Label {
  kind: (typeof labelKinds)[number];
  key: string;
  name: string;
}

/** Names that differ only in case, spacing or punctuation are one. C, C++ and C# are three. */
export function keyFor(name: string): string {
  const words =
    name
      .normalize("NFKC")
      .toLowerCase()
      .match(/[\p{L}\p{M}\p{N}\p{So}+#]+/gu) ?? [];
  return [...words.join("-")].slice(0, 100).join("");
}

export function labelPath({ kind, key }: Pick<Label, "kind" | "key">): string {
  return `/${kind}/${encodeURIComponent(key)}`;
}

export function labelsOf({ tags = [], author, series }: FrontMatter): Label[] {
  const names = { tags, authors: splitAuthors(author), series: series ? [series] : [] };
  return labelKinds.flatMap((kind) =>
    names[kind]
      .slice(0, 50)
      .map((name) => ({ kind, key: keyFor(name), name }))
      .filter(({ key }, index, all) => key && all.findIndex((one) => one.key === key) === index),
  );
}

/** The day to sort by, for a `date` as people write them. Undefined when not even a year can be made out. */
export function dayOf(date = ""): string | undefined {
  const [, year, month = "1", day = "1"] =
    /^(\d{4})(?:\s?[-/.年]\s?(\d\d?)(?:\s?[-/.月]\s?(\d\d?))?)?(?!\d)/.exec(date) ??
    /^(\d\d?)\.\s?(\d\d?)\.\s?(\d{4})/.exec(date)?.concat("").reverse() ??
    [];
  if (year) return `${year}-${month.padStart(2, "0")}-${day.padStart(2, "0")}`;
  const given = /\b\d{4}\b/.exec(date)?.[0];
  const read = new Date(`${date.replace(/(?<=\d)(?:st|nd|rd|th)\b/, "")} UTC`).toJSON()?.slice(0, 10);
  return given && (read?.startsWith(given) ? read : `${given}-01-01`);
}
