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
