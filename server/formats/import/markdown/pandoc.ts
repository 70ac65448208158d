/** Pandoc's and Quarto's marks within text, and Kramdown's attributes, which look like them. */

import { bare, bracketed, inlineLink, isPicture } from "../addresses.ts";
import { addNote, keep, noCounterpart, restore, type Work, warn } from "../work.ts";
import { anchor, callout, figure, link, picture, plain, tableCaption } from "../write.ts";
import { braced, readBraced } from "./attributes.ts";
import { isWithheld } from "./divs.ts";
import { substitute } from "./lines.ts";
import { mention } from "./myst-roles.ts";
import { convertTables } from "./tables.ts";

const reference = String.raw`-?@((?:[Ff]ig|[Tt]bl|[Ss]ec|[Ee]q|lst|thm|lem|cor|prp|cnj|def|exm|exr|sol|rem|tip|nte|wrn|imp|cau)-\w+(?:[-:.]\w+)*)`;

function convertPictures(work: Work, text: string): string {
  const alone = new RegExp(String.raw`(?<=^[ \t>]*)${inlineLink}(${braced})?[ \t]*$`, "gm");
  const figures = substitute(text, alone, (whole, bang, words = "", src = "", title = "", given = "") => {
    const { id, named } = readBraced(given);
    // To Pandoc, a picture's words are its caption.
    const caption = work.dialect === "quarto" || id?.startsWith("fig") ? words : "";
    const isOurs = /^(?: ?\{#.*)?$/.test(
      restore(work, /\ufdd0\d+\ufdd1(?="$)/.exec(title)?.[0] ?? "no mark"),
    );
    if (
      !bang ||
      isOurs ||
      !(caption || id) ||
      !(isPicture(bare(src)) || /^(?:https?|data):|^\/media/.test(src))
    )
      return whole ?? "";
    return figure(work, {
      src: bare(src),
      alt: named["fig-alt"] ?? named.alt ?? (caption ? title.trim().slice(1, -1) : words),
      caption,
      id,
      width: named.width,
    });
  });
  return figures.replace(
    new RegExp(`${inlineLink}(${braced})`, "g"),
    (whole, bang, words, src, title, given) => {
      const { named } = readBraced(given);
      const rest = whole.slice(0, -given.length);
      if (!bang) return convertPictures(work, rest);
      const alt = named["fig-alt"] ?? named.alt;
      return title && !alt
        ? rest
        : picture(work, {
            src: bare(src),
            alt: alt ?? words,
            width: named.width,
            title: title?.trim().slice(1, -1),
          });
    },
  );
}

function convertSpan(work: Work, words: string, given: string): string {
  const { id, classes, named } = readBraced(given);
  if (isWithheld(work, classes, named, given)) return "";
  if (classes.includes("aside") || classes.includes("column-margin")) return addNote(work, words);
  const element = classes.includes("underline")
    ? "u"
    : classes.find((name) => name === "mark" || name === "kbd");
  return (id ? anchor(id) : "") + (element ? `<${element}>${words}</${element}>` : words);
}

function convertHeading(work: Work, marks: string, words: string, given: string): string {
  const { id } = readBraced(given);
  if (id) work.labels.set(id, { mention: link(plain(work, words), `#${id}`), anchor: id });
  return `${marks}${words}${id ? ` ${keep(work, `{#${id}}`)}` : ""}`;
}

export function convertPandoc(work: Work, typed: string): string {
  const isPandoc = work.dialect === "quarto";
  const refer = (id: string): string =>
    mention(
      work,
      id.replace(/^./, (first) => first.toLowerCase()),
    );
  const labelled = convertTables(work, convertPictures(work, typed))
    .replace(/^(#{1,6} .*)\n(\{: *#[^{}\n]*\}) *$/gm, "$1 $2")
    .replace(/(?<=^\n|\n\n)((?:.+\n){1,20})\{: *\.notice(?:--(\w+))? *\}/g, (_, words, kind = "note") =>
      callout(work, kind, undefined, words),
    )
    .replace(/(?<=^\n|\n\n)([^\s|:<*#\ufdd0].{0,100})\n\n?: {1,3}(?=\S)/g, "**$1**\\\n")
    .replace(
      new RegExp(String.raw`^(#{1,6} +)(.*?) *(${braced}|\{-\})[ #]*$`, "gm"),
      (_, marks, words, given) => convertHeading(work, marks, words, given),
    )
    .replace(
      new RegExp(String.raw`(?<=\|[ \t]*\n)\s*^(?:Table)?: +(.*?) *(${braced})? *$`, "gm"),
      (_, caption, given = "") => tableCaption(work, caption, readBraced(given).id),
    )
    .replace(new RegExp(String.raw`(?<![\]\\!])${bracketed}(${braced})`, "g"), (whole, words, given) =>
      isPandoc || /^\{:? *[#.:]|^\{:/.test(given) ? convertSpan(work, words, given) : whole,
    )
    .replace(
      /^(?:[*-]|1\.) .*\n[ \t]*\{:toc\}|^\s*\[\[?_?toc_?\]\]? *$|^\\(?:newpage|pagebreak|clearpage) *$|^\*\[[^\]\n]+\]: .*|\{::?\/?(?:options|nomarkdown|comment)?[^{}\n]*\/\}/gim,
      "",
    )
    .replace(/\{: *(?:(?:[#.][\w-]|[\w-]+=|toc)[^{}\n]*)?\}/g, (given) => {
      const { id } = readBraced(given);
      return id ? anchor(id) : "";
    })
    .replace(/^[ \t>]*\{[#.][A-Za-z][^{}\n]*\} *$/gm, "")
    .replace(new RegExp(String.raw`(?<=\ufdd1)(?:${braced}|\{=\w+\})`, "g"), "");
  const referred = labelled
    // Bookdown's authors type the noun themselves, and a mention brings its own.
    .replace(/(?:\b(?:Fig(?:ure|\.)|Table)\s)?\\@ref\(([\w:./-]+)\)/g, (_, id) => mention(work, id))
    .replace(
      new RegExp(String.raw`\[(?:[A-Za-z.]+ )?${reference}\](?!\()|(?<![\w/@])${reference}`, "g"),
      (whole, inside, alone) =>
        isPandoc || work.labels.has(inside ?? alone) ? refer(inside ?? alone) : whole,
    )
    .replace(
      new RegExp(String.raw`(?<![[\\\w])\^${bracketed}(?![([])|(?<=\w)\^${bracketed}(?![([])`, "g"),
      (whole, apart, joined) =>
        isPandoc || /\s/.test(apart ?? joined) ? addNote(work, apart ?? joined) : whole,
    );
  if (!isPandoc) return referred;
  work.cites ||=
    /\[-?@(?!fig:|eq:)\w/.test(referred) ||
    ((work.fields.siteBibliography as string[]).length > 0 && /(?:^|\s)@\w/.test(referred));
  for (const [kept] of referred.matchAll(/\ufdd0\d+\ufdd1/g))
    if (/^`(?:r|\{\w+\}) /.test(restore(work, kept)))
      warn(
        work,
        "not-run",
        "Cuebook runs no code, so this is shown in place of its value. Type the value.",
        kept,
      );
  return (
    referred
      // Pandoc leaves TeX's commands out of a web page.
      .replace(
        / ?\\(?:index\w*|[hv]space\*?|label)\{(?:[^{}\n]|\{[^{}\n]*\})*\}|\\(?:noindent|(?:big|med|small)skip)\b ?/g,
        "",
      )
      .replace(/\\(?!(?:eq)?ref|\w*command|begin|end)([a-z]{3,})\{([^{}\n]*)\}/g, (command, name, words) => {
        noCounterpart(work, `TeX's \\${name} outside a formula`, command);
        return words;
      })
      .replace(/(?<![[\\^])\^([^\s^[\]]{1,40})\^/g, "<sup>$1</sup>")
      .replace(/(?<![~\\/])~([^\s~/]{1,40})~(?!~)/g, "<sub>$1</sub>")
      .replace(
        /(?<=^\n|\n\n)(?:\| [^|\n]*(?:\n|$))+/g,
        (verse) => `${verse.trimEnd().replace(/^\| /gm, "").replaceAll("\n", "\\\n")}\n`,
      )
  );
}
