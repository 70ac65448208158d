/**
 * Any dialect of Markdown to ours. It edits the text and does not print a tree again, so whatever needs no change
 * stays as its author typed it. A form that can mean only one thing is converted in every dialect.
 */
import { readdress } from "../addresses.ts";
import type { Dialect } from "../site.ts";
import { restore, type Work } from "../work.ts";
import { convertBlocks } from "./blocks.ts";
import { convertLiquid, hideRaw, showRaw } from "./liquid.ts";
import { convertRoles } from "./myst-roles.ts";
import { convertObsidian } from "./obsidian.ts";
import { convertPandoc } from "./pandoc.ts";
import { convertShortcodes } from "./shortcodes.ts";
import { convertTags } from "./tags.ts";
import { keepVerbatim } from "./verbatim.ts";

const steps = [
  convertBlocks,
  keepVerbatim,
  convertLiquid,
  convertShortcodes,
  convertTags,
  convertObsidian,
  convertRoles,
  convertPandoc,
];

export function convertMarkdown(work: Work, body: string): string {
  const text = steps.reduce((before, step) => step(work, before), hideRaw(work, body));
  const tidy = readdress(work, [text, ...work.notes].join("\n\n"))
    .replace(/^[ \t]+$/gm, "")
    .replace(/\n{3,}/g, "\n\n")
    .replace(/^(>[> ]*\n)(?:>[> ]*\n)+/gm, "$1");
  return showRaw(restore(work, tidy)).replace(/^\n+/, "").trimEnd();
}

/** For a document that comes without its site. */
export function guessDialect({ path, fields }: Work, body: string): Dialect {
  if (/\.[qr]md$/i.test(path) || fields.format || /^:{3,} *\{[.#]|^```\{(?:r|python|julia)\b/m.test(body))
    return "quarto";
  if (fields.jupytext || /^(?:```|:::)+\{[a-z][\w:-]+\}|\{(?:ref|cite|eq|doc)[:\w]*\}`/m.test(body))
    return "myst";
  const prose = body.replace(/^ *(```|~~~).*?^ *\1|`[^`\n]*`/gms, "");
  if (/\{\{[<%]/.test(prose)) return "hugo";
  if (fields.layout || /\{%-? *\w+.*%\}|\{\{ *(?:site|page)\./.test(prose)) return "jekyll";
  if (/from ["']@(?:theme|site|docusaurus)/.test(body) || fields.sidebar_position) return "docusaurus";
  if (/^(?!#+ ).*\[\[[^\]\n]*\p{L}[^\]\n]*\]\]|^%%|\s%%.+%%/mu.test(prose) && !/\.(?:ipynb|mdx)$/.test(path))
    return "obsidian";
  return fields.bibliography && /\.md$/.test(path) ? "quarto" : "plain";
}
