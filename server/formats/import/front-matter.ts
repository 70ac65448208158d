/** Reads any tool's front matter and site settings, and writes ours. */
import { parse as parseToml } from "smol-toml";
import { parseDocument, stringify } from "yaml";
import { joinAuthors } from "../byline.ts";
import { attach, findFile, missing } from "./addresses.ts";
import { nameOf, readText } from "./site.ts";
import { type Work, warn } from "./work.ts";

type Fields = Record<string, unknown>;

const asFields = (value: unknown): Fields =>
  value && typeof value === "object" && !Array.isArray(value) ? (value as Fields) : {};

/** What is not valid is read line by line. */
export function readFields(text: string, toml = false): Fields {
  try {
    if (toml) return parseToml(text);
    const document = parseDocument(text, { uniqueKeys: false, logLevel: "silent" });
    if (document.errors[0]) throw document.errors[0];
    return asFields(document.toJS());
  } catch {
    return Object.fromEntries(
      [...text.matchAll(/^([\w-]+) *[:=] *(["']?)(.+?)\2 *$/gm)].map(([, key, , value]) => [key, value]),
    );
  }
}

export function splitFrontMatter(text: string): { fields: Fields; body: string } {
  const match = /^\s*(---|\+\+\+)[ \t]*\n(|.*?\n)(?:\1|\.\.\.)-*[ \t]*(?:\n|$)/s.exec(text);
  if (
    match &&
    /^\s*$|^["']?[\p{L}\w-][\p{L}\w -]*["']? *[:=]/mu.test(match[2]?.trim().replace(/\n\s*\n/g, "\n") ?? "")
  )
    return { fields: readFields(match[2] ?? "", match[1] === "+++"), body: text.slice(match[0].length) };
  const json = /^\{\s*\n\s*".*?\n\}\n/s.exec(text)?.[0];
  return { fields: json ? readFields(json) : {}, body: text.slice(json?.length ?? 0) };
}

/** What a site's own settings say of each of its documents. */
export function readSiteFields({ tree, root }: Work): Fields {
  const name = tree
    .names(root)
    .find((one) => /^(?:_quarto|_config|myst|hugo|config)\.(?:ya?ml|toml)$/.test(one));
  const all = name ? readFields(readText(tree, root + name) ?? "", name.endsWith(".toml")) : {};
  const bibliography = all.bibliography ?? all.bibtex_bibfiles ?? asFields(all.project).bibliography;
  return {
    site: all,
    siteUrl:
      all.baseURL ??
      all.baseurl?.toString().match(/^http.*/)?.[0] ??
      all.url ??
      asFields(all.website)["site-url"],
    siteBibliography: [bibliography ?? []].flat().map((path) => `/${path}`),
    execute: all.execute,
    lang: all.lang,
  };
}

function words(value: unknown): string | undefined {
  if (Array.isArray(value)) return value.map(words).filter(Boolean).join(", ") || undefined;
  const { name, given, family } = asFields(value);
  if (name ?? family) return words(name) ?? [given, family].filter(Boolean).join(" ");
  return ["string", "number"].includes(typeof value)
    ? String(value)
        .replace(/<\/?[a-z][^<>]*>/g, " ")
        .replace(/\s+/g, " ")
        .trim() || undefined
    : undefined;
}

function readByline(given: unknown): string | undefined {
  return joinAuthors([given].flat().flatMap((one) => words(one) || [])) || undefined;
}

function readDate(value: unknown): string | undefined {
  const text = value instanceof Date ? value.toISOString() : words(value);
  if (!text || /^(?:today|now|last-modified)$|[`{<]/.test(text)) return undefined;
  const [, year, month = "", day = ""] = /^(\d{4})[-/.](\d\d?)[-/.](\d\d?)(?!\d)/.exec(text) ?? [];
  if (year) return `${year}-${month.padStart(2, "0")}-${day.padStart(2, "0")}`;
  return (
    (/[a-z]{3}/i.test(text) &&
      /\b\d\d?\b/.test(text) &&
      /\d{4}/.test(text) &&
      new Date(`${text} UTC`).toJSON()?.slice(0, 10)) ||
    text
  );
}

function readTags({ fields, dialect }: Work): string[] | undefined {
  const tags = [fields.tags, fields.tag, fields.categories, fields.category]
    .flatMap((given) =>
      typeof given === "string"
        ? given.split(given.includes(",") || !["jekyll", "obsidian"].includes(dialect) ? "," : " ")
        : given,
    )
    .flatMap((tag) => words(tag)?.replace(/^#/, "") || []);
  return tags.length > 0 ? [...new Set(tags)] : undefined;
}

function attachBibliography(work: Work): unknown {
  const { bibliography, siteBibliography } = work.fields;
  const guessed = (): unknown[] =>
    (siteBibliography as string[]).length > 0
      ? (siteBibliography as string[])
      : work.neighbours
          .files()
          .filter((path) => path.endsWith(".bib"))
          .slice(0, 10)
          .map((path) => `/${path}`);
  const named = bibliography ? [bibliography].flat() : work.cites ? guessed() : [];
  const urls = named.flatMap((one) => {
    if (typeof one !== "string" || /^\/media\/\w{64}|^\s*@/.test(one)) return [one];
    if (findFile(work, one)) return [attach(work, one)];
    missing(work, one);
    return [];
  });
  if (work.cites && named.length === 0 && !work.fields.references)
    warn(
      work,
      "file-missing",
      "The text cites sources, but no .bib file was found with it. Drop one into the editor.",
    );
  return urls.length > 1 ? urls : urls[0];
}

export function isDraft({ fields, path }: Work): boolean {
  return (
    String(fields.draft) === "true" ||
    [fields.published, fields.publish].map(String).includes("false") ||
    /(?:^|\/)_drafts\//.test(path)
  );
}

/** Keys that mean the same to Cuebook. */
const own = ["state", "derived", "references", "listed"];

export function writeFrontMatter(work: Work, body: string, titled: boolean): string {
  const { fields, path, dialect } = work;
  const cover =
    fields.image ??
    fields.cover ??
    fields.featured_image ??
    fields.featuredImage ??
    fields.thumbnail ??
    fields.images;
  const image = [cover, asFields(cover).image, asFields(cover).path]
    .flat()
    .find((one) => typeof one === "string" && one !== "") as string | undefined;
  const attached = image && attach(work, image);
  const name = nameOf(path).replace(/^\d{4}-\d\d-\d\d-(?=.)/, "");
  const spelled =
    dialect === "obsidian" || name.includes(" ")
      ? name
      : name.replace(/[-_]+/g, " ").replace(/^./, (first) => first.toUpperCase());
  const bibliography = attachBibliography(work);
  const lang = words(fields.lang ?? fields.language);
  const ours = {
    title:
      words(fields.title) ??
      (!titled || /^(?:(?:<span id=.*|<!--.*-->)\s*)*# |^.+\n=+\n/.test(body) ? undefined : spelled),
    description: words(
      fields.description ?? fields.subtitle ?? fields.summary ?? fields.excerpt ?? fields.abstract,
    ),
    author: readByline(fields.author ?? fields.authors),
    date:
      readDate(fields.date ?? fields.publishDate ?? fields.created) ??
      readDate(/\d{4}-\d\d?-\d\d?(?=[^/]*(?:\/index\.\w+)?$)/.exec(path)?.[0]),
    lang: lang && /^[a-z]{2,3}(?:[-_]\w+)?$/i.test(lang) ? lang : undefined,
    tags: readTags(work),
    series: words(fields.series),
    image: attached && /^(?:\/media\/\w{64}|https:)/.test(attached) ? attached : undefined,
    toc: fields.toc === false || fields.hide_table_of_contents === true ? false : undefined,
    bibliography,
    citations:
      fields.citations ??
      (bibliography &&
      ["quarto", "myst"].includes(dialect) &&
      !/ieee|nature|vancouver|numeric/.test(String(fields.csl))
        ? "author-year"
        : undefined),
    ...Object.fromEntries(
      own.filter((key) => typeof fields[key] !== "string").map((key) => [key, fields[key] ?? undefined]),
    ),
  };
  return Object.values(ours).some((value) => value !== undefined)
    ? `---\n${stringify(ours, { lineWidth: 0 })}---\n\n`
    : "";
}
