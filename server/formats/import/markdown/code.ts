/** Fenced code: its title and marked lines, and the cells that other tools would run. */
import { readFields } from "../front-matter.ts";
import { noCounterpart, type Work, warn } from "../work.ts";
import { anchor, attributes, block, callout, details, fence, figure, link } from "../write.ts";
import { readBraced } from "./attributes.ts";
import type { Fenced } from "./fenced.ts";

export function codeInfo(language: string, title?: string, lines?: string): string {
  const marked = lines?.match(/\d+(?:-\d+)?/g)?.join(",");
  const known = language.toLowerCase().replace(/^ipython\d?$|^python3$/, "python");
  return `${known || (title || marked ? "text" : "")}${attributes({ title })}${marked ? ` {${marked}}` : ""}`;
}

/** Docusaurus marks lines by comments that it does not show. */
function takeMarks(code: string): { code: string; lines: number[] } {
  const [kept, lines]: [string[], number[]] = [[], []];
  let mode: string | undefined;
  for (const line of code.split("\n")) {
    const mark = /^\s*(?:\/\/|#|\{?\/\*|<!--|--) *highlight-(next-line|start|end) *(?:\*\/\}?|-->)?\s*$/.exec(
      line,
    )?.[1];
    if (!mark && kept.push(line) && mode && mode !== "end") lines.push(kept.length);
    mode = mark ?? (mode === "start" ? mode : undefined);
  }
  return { code: kept.join("\n"), lines };
}

/** The `#|` lines at the top of a cell. */
export function takeOptions(body: string): { options: Record<string, unknown>; code: string } {
  const head = /^\s*(?:[ \t]*(?:#|\/\/|%%|--) ?\|.*(?:\n|$))*/.exec(body)?.[0] ?? "";
  if (!head.trim()) return { options: {}, code: body };
  return {
    options: readFields(head.replace(/^[ \t]*(?:#|\/\/|%%|--) ?\| ?/gm, "")),
    code: body.slice(head.length),
  };
}

export const isOff = (value: unknown): boolean => /^(?:false|f)$/i.test(String(value));

/** Whether a cell's code looks as if it draws something. */
export const draws = (code: string): boolean => /plot\w*\(|\.show\(|\bplt\./.test(code);

export function notRun(work: Work, opener: string): void {
  warn(
    work,
    "not-run",
    "Cuebook runs no code, so what this cell makes is missing. Import it as a notebook with its outputs, or render the Quarto site with `freeze: true`.",
    opener,
  );
}

function convertCell(work: Work, { opener, info, body }: Fenced): string {
  const {
    loose: [language = "", name],
    named,
  } = readBraced(info);
  const { options: typed, code } = takeOptions(body);
  const options: Record<string, unknown> = { ...Object(work.fields.execute), ...named, ...typed };
  // Knitr's settings for the cells that follow.
  const settings = /^(?:knitr::)?opts_chunk\$set\(([^)]*)/m.exec(code)?.[1] ?? "";
  for (const [, key = "", value] of isOff(options.eval)
    ? []
    : settings.matchAll(/\b(echo|include|eval) *= *(\w+)/g))
    work.fields.execute = { ...Object(work.fields.execute), [key]: value };
  if (isOff(options.include)) return "";
  const caption = [options["fig-cap"] ?? options["fig.cap"] ?? options["tbl-cap"] ?? []].flat().join(" ");
  // Bookdown refers to a figure by the name of its cell.
  const id = /^(?:fig|tbl)-/.test(String(options.label))
    ? String(options.label)
    : name && caption
      ? `fig:${name}`
      : undefined;
  const [, src] =
    /^\s*(?:knitr::)?include_graphics\(\s*["']([^"']+)["'][^()]*\)\s*$/.exec(
      isOff(options.eval) ? "" : code,
    ) ?? [];
  if (id && !src)
    work.labels.set(id, {
      mention: link(`the ${id.startsWith("fig") ? "figure" : "table"}`, `#${id}`),
      anchor: id,
    });
  const below = src
    ? figure(work, { src, caption, id, alt: (options["fig-alt"] ?? options["fig.alt"])?.toString() })
    : block(`${id ? anchor(id) : ""}${caption}`);
  if (language === "mermaid") return fence(work, language, code) + below;
  if (!src && !isOff(options.eval) && (caption || id || isOff(options.echo) || draws(code)))
    notRun(work, `${opener}\n${body}`);
  const shown = isOff(options.echo)
    ? ""
    : fence(work, codeInfo(language === "ojs" ? "js" : language, options.filename?.toString()), code);
  return (
    (shown && options["code-fold"] === true
      ? details(work, String(options["code-summary"] ?? "Code"), shown)
      : shown) + below
  );
}

/** Undefined for a fence that is ours already. */
export function convertCode(work: Work, fenced: Fenced): string | undefined {
  const { opener, info, body, convert } = fenced;
  if (info === "mdx-code-block" || info === "{=html}") return block(convert(body));
  if (/^\{=\w+\}$/.test(info)) return "";
  if (/^\{[a-z]\w*(?:[ ,].*)?\}$/i.test(info)) return convertCell(work, fenced);
  if (info.startsWith("ad-")) {
    const title = /^title: *(.*)$/m.exec(body)?.[1];
    return callout(
      work,
      info.slice(3),
      title,
      convert(body.replace(/^(?:(?:title|collapse|icon|color):.*\n)+/, "")),
    );
  }
  if (/^(?:dataview(?:js)?|tasks|query|base|table-of-contents)$/.test(info)) {
    noCounterpart(work, `a ${info} block`, opener);
    return info === "table-of-contents" ? "" : undefined;
  }
  const [, first = "", name, rest = ""] = /^([\w+#-]*)(?::([\w./-]+))?\s*(.*)$/.exec(info) ?? [];
  const { classes, named, loose } = readBraced(rest);
  const { code, lines } =
    work.dialect === "docusaurus" || work.dialect === "plain" ? takeMarks(body) : { code: body, lines: [] };
  const listed = /(?:hl_lines|emphasize-lines|code-line-numbers) *= *(\[[^\]]*\]|"[^"]*"|\S+)/.exec(
    rest,
  )?.[1];
  if (code === body && !name && !listed && (first || !rest.startsWith("{"))) return undefined;
  const marked = [listed ?? /\{([\d ,-]+)\}/.exec(rest)?.[1], ...lines].join();
  const language = first || classes.find((one) => one !== "cell-code") || loose[0]?.replace(/\W/g, "") || "";
  return fence(work, codeInfo(language, named.title ?? named.filename ?? named.file ?? name, marked), code);
}
