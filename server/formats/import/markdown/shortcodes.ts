/** Hugo's and Quarto's `{{< shortcodes >}}`. */
import { readFields } from "../front-matter.ts";
import { readText } from "../site.ts";
import { restore, type Work } from "../work.ts";
import { readBraced } from "./attributes.ts";
import { convertEmbed } from "./embeds.ts";
import { substitute } from "./lines.ts";

const shortcode =
  /\{\{[<%] *([\w][\w./-]*)((?:(?![>%]\}\}).){0,4000})[>%]\}\}(?:((?:(?!\{\{[<%] *\1[\s>%]).)*?)(\{\{[<%] *\/ *\1 *[>%]\}\}))?/gs;

function variable(work: Work, path: string): unknown {
  const all = readFields(readText(work.tree, `${work.root}_variables.yml`) ?? "");
  return path.split(".").reduce<unknown>((value, key) => Object(value)[key], all);
}

export function convertShortcodes(work: Work, text: string): string {
  if (!/\{\{[<%]/.test(text)) return text;
  return substitute(text, shortcode, (typed = "", name = "", given = "", inner = "", end) => {
    const read = readBraced(
      given
        .replace(/\/\s*$/, "")
        .replace(/(?<==)\ufdd0\d+\ufdd1/g, (kept) => restore(work, kept).replaceAll("`", '"')),
    );
    const value = name === "var" ? variable(work, read.loose[0] ?? "") : undefined;
    return value === undefined
      ? convertEmbed(work, name, read, end ? convertShortcodes(work, inner) : undefined, typed)
      : String(value);
  }).replace(/\{\{[<%] *\/[\w ./-]+[>%]\}\}/g, "");
}
