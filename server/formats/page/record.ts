/** How an article is itself cited. */

import type { FrontMatter } from "../../../schemas/articles.ts";
import { dateOf } from "../../../viewer/components/article-date.ts";
import { say } from "../../../viewer/stage/words.ts";
import { splitAuthors } from "../byline.ts";

export interface Publication {
  /** The article's public address. */
  url: string;
  /** When it was first published. */
  at?: string;
}

export interface ArticleRecord {
  title: string;
  authors: string[];
  publisher?: string;
  /** `2026-12-20`, or as much of that as is known. */
  date?: string;
  url: string;
}

export function toRecord(
  { title, author, date, lang }: FrontMatter & { title: string },
  { url, at }: Publication,
): ArticleRecord {
  return { title, authors: splitAuthors(author), date: dateOf({ date, lang }) ?? at?.slice(0, 10), url };
}

export function asSentence({ title, authors, publisher, date, url }: ArticleRecord): string {
  const people =
    authors.length > 1
      ? say("{some} and {last}", { some: authors.slice(0, -1).join(", "), last: authors.at(-1) })
      : authors[0];
  const parts = [people, title, publisher, date?.slice(0, 4)].filter(Boolean);
  return `${parts.map((part = "") => (/[.?!]$/.test(part) ? part : `${part}.`)).join(" ")} ${url}`;
}

const spelled: Record<string, string> = {
  "\\": "textbackslash",
  "~": "textasciitilde",
  "^": "textasciicircum",
  // BibTeX counts braces even after a backslash.
  "{": "textbraceleft",
  "}": "textbraceright",
};
const inTex = (text: string): string =>
  text.replace(/[\\~^{}&%$#_]/g, (sign) => (spelled[sign] ? `{\\${spelled[sign]}}` : `\\${sign}`));

export function asBibtex({ title, authors, publisher, date, url }: ArticleRecord): string {
  const year = date?.slice(0, 4);
  const fields = Object.entries({
    author: authors.map(inTex).join(" and "),
    title: `{${inTex(title)}}`,
    publisher: publisher && inTex(publisher),
    year,
    url,
  }).flatMap(([name, value]) => (value ? [`  ${name} = {${value}}`] : []));
  return `@misc{${[url.split("/").at(-1), year].filter(Boolean).join("-")},\n${fields.join(",\n")}\n}`;
}
