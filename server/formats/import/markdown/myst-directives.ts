/** MyST's directives, in fences of either kind. */

import { csvParseRows } from "d3-dsv";
import { titleOf, toneOf } from "../../callouts.ts";
import { findDocument, include, titleOfDocument } from "../addresses.ts";
import { readFields, splitFrontMatter } from "../front-matter.ts";
import { noCounterpart, type Work, warn } from "../work.ts";
import {
  type Attributes,
  anchor,
  block,
  callout,
  details,
  fence,
  figure,
  figureAround,
  link,
  maths,
  numbered,
  picture,
  plain,
  player,
  tableCaption,
  wrap,
} from "../write.ts";
import { codeInfo, draws, notRun } from "./code.ts";
import type { Fenced } from "./fenced.ts";
import { dedent, prefixed } from "./lines.ts";

/** In Quarto, the same braces after backticks name a language. */
export function isDirective({ dialect }: Work, info: string, marks: string): boolean {
  return (
    /^\{[a-z][\w:-]*\}/i.test(info) &&
    (marks[0] === ":" || (dialect !== "quarto" && !/^\{(?:r|python|julia|bash|sql|ojs)\}/.test(info)))
  );
}

function takeOptions(body: string): { options: Attributes; text: string } {
  const [head = "", yaml] =
    /^\s*---\n(.*?)\n---[ \t]*(?:\n|$)/s.exec(body) ??
    /^\s*(?:[ \t]*:[\w-]+:(?: .*)?(?:\n|$))+/.exec(body) ??
    [];
  const pairs = yaml
    ? Object.entries(readFields(yaml))
    : [...head.matchAll(/^\s*:([\w-]+): *(.*)/gm)].map(([, key, value]) => [key, value]);
  return {
    options: Object.fromEntries(
      pairs.map(([key, value]) => [
        key,
        String(value)
          .trim()
          .replace(/^"([^"]*)"$/, "$1"),
      ]),
    ),
    text: body.slice(head.length),
  };
}

function table(rows: string[][]): string {
  const width = rows.reduce((most, row) => Math.max(most, row.length), 0);
  const line = (row: string[] = []): string =>
    `| ${Array.from({ length: width }, (_, index) =>
      (row[index] ?? "")
        .trim()
        .replace(/\s*\n\s*/g, " ")
        .replace(/(?<!\\)\|/g, "\\|"),
    ).join(" | ")} |`;
  return block(
    [line(rows[0]), `|${"---|".repeat(width)}`, ...rows.slice(1).map((row) => line(row))].join("\n"),
  );
}

export function convertDirective(work: Work, { opener, info, body, convert }: Fenced): string {
  const [, typed = "", argument = ""] = /^\{([^}]+)\}\s*(.*)$/.exec(info) ?? [];
  const name = typed.toLowerCase().replace(/^prf:|-(?:start|end)$/, "");
  const { options, text } = takeOptions(body);
  const id = options.name ?? options.label;
  const inside = (): string => convert(dedent(text));
  const code = (source: string, language = argument): string =>
    fence(
      work,
      codeInfo(language, plain(work, options.caption ?? options.filename), options["emphasize-lines"]),
      source,
    );
  const marked = (words: string, content: string): string => {
    if (id && !work.labels.has(id))
      work.labels.set(id, { mention: link(plain(work, words), `#${id}`), anchor: id });
    return (id ? block(anchor(id)) : "") + content;
  };
  if (typed.endsWith("-end")) return "";
  switch (name) {
    case "code-cell": {
      const tags = options.tags ?? "";
      const shown = code(text, argument || String(Object(work.fields.kernelspec).language ?? "python"));
      const figureName = /^\s+name: *(\S+)/m.exec(body.slice(0, body.length - text.length))?.[1];
      if (figureName) work.labels.set(figureName, { mention: "the figure", anchor: figureName });
      if (draws(text) && !/remove[-_](?:cell|output)/.test(tags)) notRun(work, `${opener}\n${body}`);
      if (/remove[-_](?:cell|input)/.test(tags)) return "";
      return /hide[-_](?:cell|input)/.test(tags) ? details(work, "Code", shown) : shown;
    }
    case "code":
    case "code-block":
    case "sourcecode":
      return marked(options.caption ?? "the listing", code(text));
    case "literalinclude":
      return include(work, argument, (source) => {
        const ranges = options.lines?.split(",").map((range) => range.split("-"));
        const lines = source.split("\n");
        const part =
          ranges?.flatMap(([from, to = from]) =>
            lines.slice(Number(from || 1) - 1, Number(to) || undefined),
          ) ?? lines;
        return code(part.join("\n"), options.language ?? argument.split(".").at(-1));
      });
    case "include":
      return block(include(work, argument, (source) => convert(splitFrontMatter(source).body)));
    case "mermaid":
      return fence(work, "mermaid", text) + block(options.caption ?? "");
    case "math":
      return maths(work, `${argument}\n${text}`, id);
    case "image":
      return block(picture(work, { src: argument, alt: options.alt, width: options.width }));
    case "figure":
    case "figure-md": {
      if (name === "figure" && argument && !argument.startsWith("#"))
        return figure(work, { src: argument, alt: options.alt, width: options.width, caption: inside(), id });
      const [first = "", ...caption] = inside()
        .trim()
        .split(/\n\s*\n/);
      return figureAround(work, first, caption.join(" "), name === "figure" ? id : argument || id);
    }
    case "video":
    case "iframe":
      return player(argument) + block(inside());
    case "youtube":
      return player(`https://youtu.be/${argument}`);
    case "table":
      return tableCaption(work, argument, id) + block(inside());
    case "list-table":
      return (
        tableCaption(work, argument, id) +
        table(
          `\n${dedent(text)}`
            .split(/\n[*-](?=\s)/)
            .slice(1)
            .map((row) => `\n${row}`.split(/\n\s*[-*](?= |$)/m).slice(1)),
        )
      );
    case "csv-table": {
      const rows = options.file ? include(work, options.file, (source) => source) : text;
      return (
        tableCaption(work, argument, id) +
        table(csvParseRows(`${options.header ?? ""}\n${dedent(rows)}`.trim().replace(/, +"/g, ',"')))
      );
    }
    case "tab-set":
    case "tabs":
      return wrap("Tabs", {}, inside());
    case "tab-item":
    case "tab":
    case "tabbed":
      return wrap("Tab", { label: plain(work, argument) }, inside());
    case "dropdown":
    case "toggle":
      return details(work, argument, inside());
    case "margin":
    case "sidebar":
    case "aside":
      return wrap("Aside", {}, `${argument && `**${argument}**\n\n`}${inside()}`);
    case "epigraph":
    case "pull-quote":
      return block(prefixed("> ", inside().trim()));
    case "grid":
    case "div":
    case "container":
    case "grid-item":
    case "glossary":
      return block(inside());
    case "card":
    case "grid-item-card":
    case "topic":
      return callout(
        work,
        "note",
        options.link ? link(argument || options.link, options.link) : argument || " ",
        inside().replace(/^(?:\^\^\^|\+\+\+)$/gm, ""),
      );
    case "rubric":
      return block(`**${argument}**`);
    case "only":
      return /html/.test(argument) && !/not html/.test(argument) ? block(inside()) : "";
    case "raw":
      return /html/.test(argument) ? block(inside()) : "";
    case "toctree":
      return block(
        text
          .split("\n")
          .filter((line) => line.trim())
          .map((line) => {
            const [, words, target = ""] = /^\s*(?:(.*?) *<)?(.*?)>?\s*$/.exec(line) ?? [];
            const path = findDocument(work, target);
            return `- ${link(words ?? (path ? titleOfDocument(work, path) : target), target)}`;
          })
          .join("\n"),
      );
    case "bibliography":
      if (argument.endsWith(".bib")) work.fields.bibliography ??= argument;
      return "";
    case "contents":
    case "index":
    case "tableofcontents":
      return "";
    case "eval-rst":
      warn(
        work,
        "no-counterpart",
        "Cuebook does not read reStructuredText, so this part is shown as code. Write it again in Markdown.",
        opener,
      );
      return fence(work, "rst", text);
  }
  if (
    typed.startsWith("prf:") ||
    ["exercise", "solution", "versionadded", "versionchanged", "deprecated"].includes(name)
  ) {
    const noun =
      id && name !== "solution" ? numbered(work, titleOf(name), id) : titleOf(name.replace(/^version/, ""));
    const title = argument && name !== "solution" ? `${noun} (${argument})` : noun;
    return marked(
      title,
      /dropdown/.test(options.class ?? "")
        ? details(work, title, inside())
        : callout(work, name, title, inside()),
    );
  }
  if (toneOf(name)) {
    // After any name but "admonition", the argument is the text's first line, unless more text follows.
    const titled =
      name === "admonition" || (text.trim() !== "" && argument.length < 60 && !/[.,]$/.test(argument));
    const content = titled ? inside() : convert(`${argument}\n${text}`);
    const kind = options.class?.split(/\s+/).find(toneOf) ?? name;
    const title = (titled && argument) || titleOf(kind);
    return marked(
      title,
      /dropdown|toggle/.test(options.class ?? "")
        ? details(work, title, content)
        : callout(work, kind, title, content),
    );
  }
  noCounterpart(work, `the directive {${typed}}`, opener);
  return marked(argument || name, block(argument) + block(inside()));
}
