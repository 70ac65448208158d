import type * as Hast from "hast";
import { isMap, isNode, isScalar, parseDocument } from "yaml";
import { type FrontMatter, frontMatterSchema } from "../../../../schemas/articles.ts";
import { isMisread } from "../../../../viewer/components/article-date.ts";
import { isRecord } from "../../../../viewer/stage/state/expression.ts";
import { describeIssue, quote } from "../../../base/diagnostics.ts";
import { joinAuthors } from "../../byline.ts";
import type { Point, Report } from "../tree/report.ts";

/** Text may also open with a rule. It has front matter only if a `key:` comes before any prose. */
export function hasFrontMatter(source: string): boolean {
  return /^---[ \t]*\n(?:[ \t]*(?:#.*)?\n)*(?:[ \t]*["']?[\w.-][\w .-]*["']?[ \t]*:|---)/.test(
    source.slice(0, 10_000).replace(/\r\n?/g, "\n"),
  );
}

/** Everything in the front matter, and where each key is. */
export interface Fields {
  values: Record<string, unknown>;
  pointOf(...path: string[]): Point;
}

/** It is read before the rest, since the names in it decide how braces in prose are read. Other generators' keys are passed over. */
export function readFrontMatter(
  source: string,
  report: Report,
): { frontMatter: FrontMatter; fields: Fields } {
  const typed = hasFrontMatter(source)
    ? /^---[ \t]*(?:\r\n?|\n)(.*?)^---[ \t]*$/ms.exec(source)?.[1]
    : undefined;
  const yaml = (typed ?? "").replace(/\r\n?/g, "\n");
  const pointAt = (offset: number): Point => ({
    line: yaml.slice(0, offset).split("\n").length + 1,
    column: offset - yaml.lastIndexOf("\n", offset - 1),
  });

  const document = parseDocument(yaml, { uniqueKeys: false, logLevel: "silent" });
  let fields: Record<string, unknown>;
  try {
    if (document.errors[0]) throw document.errors[0];
    fields = isMap(document.contents) ? document.toJS() : {};
  } catch (error) {
    const reason = (error as Error).message.replace(/ at line .*/s, "");
    report.warn(
      "front-matter",
      `The front matter is not valid YAML (${reason}), so it was read line by line. Put values that hold a colon in quotes.`,
      pointAt(document.errors[0]?.pos[0] ?? 0),
    );
    fields = Object.fromEntries(
      [...yaml.matchAll(/^(\w+):[ \t]*(["']?)(.*?)\2[ \t]*\r?$/gm)].map(([, key, , value]) => [key, value]),
    );
  }

  const pointOf = (...path: string[]): Point => {
    const value = isMap(document.contents) && document.getIn(path, true);
    return pointAt((isNode(value) && value.range?.[0]) || 0);
  };
  for (const key of ["title", "description", "subtitle", "author", "date"]) {
    const value = isMap(document.contents) && document.get(key, true);
    if (!isScalar(value) || value.type !== "PLAIN") continue;
    // YAML reads 1.10 as a number, and the end of "Issue #5" as a comment.
    if (typeof value.value === "number") fields[key] = value.source;
    if (/^[^\s#]/.test(value.comment ?? ""))
      report.warn(
        "front-matter",
        `Front matter: the ${key} ends before ${quote(`#${value.comment}`)}, which YAML takes for a comment. Put all of it in quotes.`,
        pointOf(key),
      );
  }
  const candidate: Record<string, unknown> = {
    title: asWords(fields.title),
    description: asWords(fields.description ?? fields.subtitle),
    author:
      joinAuthors([fields.author ?? fields.authors].flat().flatMap((one) => asWords(one, true) ?? [])) ||
      undefined,
    date: asWords(fields.date),
    lang: typeof fields.lang === "string" ? fields.lang.replace("_", "-") : fields.lang,
    toc: asSwitch(fields.toc),
    tags: asTags(fields.tags),
    series: asWords(fields.series),
    image: asWords(fields.image),
    listed: asSwitch(fields.listed),
  };
  for (const issue of frontMatterSchema.safeParse(candidate, { reportInput: true }).error?.issues ?? []) {
    const key = String(issue.path[0]);
    report.warn("front-matter", `Front matter: ${describeIssue(issue)} It is ignored.`, pointOf(key));
    delete candidate[key];
  }
  const frontMatter = frontMatterSchema.parse(candidate);
  if (isMisread(frontMatter))
    report.warn(
      "front-matter",
      `Front matter: the date ${quote(frontMatter.date)} cannot be read, so lists will have it out of order. Write it as 2026-03-04.`,
      pointOf("date"),
    );
  return { frontMatter, fields: { values: fields, pointOf } };
}

/** A number, a list of names, or a list of people with a `name`, as one line of text. */
function asWords(value: unknown, nested = false): string | undefined {
  if (Array.isArray(value))
    return nested
      ? undefined
      : value
          .map((item) => asWords(item, true))
          .filter(Boolean)
          .join(", ") || undefined;
  const plain = typeof value === "object" && value !== null ? (value as { name?: unknown }).name : value;
  return ["string", "number", "boolean"].includes(typeof plain)
    ? String(plain)
        .replace(/[\s\0]+/g, " ")
        .trim()
        .toWellFormed() || undefined
    : undefined;
}

/** Other generators have a `cover` too, as a path or as `{ image, alt }`. */
export function readCover({ values: { cover }, pointOf }: Fields, report: Report): Hast.Element | undefined {
  const { image: src = cover, alt = "" } = isRecord(cover) ? cover : {};
  if (typeof src !== "string") return undefined;
  if (/^(?:https:\/\/|\/media\/)/.test(src))
    return { type: "element", tagName: "img", properties: { src, alt: String(alt) }, children: [] };
  report.warn(
    "front-matter",
    "Front matter: the cover must be an uploaded picture's /media/ address, or an https: one. It is ignored.",
    pointOf("cover"),
  );
  return undefined;
}

function asSwitch(value: unknown): unknown {
  return typeof value === "string" ? !/^(?:false|no)$/i.test(value) : (value ?? undefined);
}

/** A list, or one line with commas. */
function asTags(value: unknown): string[] | undefined {
  const given = Array.isArray(value) ? value : (asWords(value)?.split(",") ?? []);
  // YAML parts a list only at ASCII commas.
  const tags = given
    .flatMap((tag) => asWords(tag, true)?.split(/[，、،]/) ?? [])
    .flatMap((tag) => tag.trim().replace(/^#/, "") || []);
  return tags.length > 0 ? tags : undefined;
}
