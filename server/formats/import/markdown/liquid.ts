/** Jekyll's Liquid. Nothing is run: a value is looked up, and a tag is known by its name. */
import { posix } from "node:path";
import { noCounterpart, type Work } from "../work.ts";
import { readBraced } from "./attributes.ts";
import { convertEmbed } from "./embeds.ts";
import { substitute } from "./lines.ts";

const brace = "\ufdd2";

/** Jekyll and Hugo take off their escapes before any Markdown is read, in code too. */
export function hideRaw({ dialect }: Work, text: string): string {
  if (dialect === "hugo") return text.replace(/\{\{([<%])\/\*(.*?)\*\/([>%])\}\}/gs, `${brace}{$1$2$3}}`);
  if (dialect !== "jekyll") return text;
  return text.replace(
    /\{%-? *raw *-?%\}(?:(?<=^.*)(?<!\S.*\{%.*)[ \t]*\n)?([\s\S]*?)(?:\n[ \t]*(?=\{%-? *endraw *-?%\}[ \t]*$))?\{%-? *endraw *-?%\}/gm,
    (_, inside: string) => inside.replace(/\{(?=[{%])/g, brace),
  );
}

export const showRaw = (text: string): string => text.replaceAll(brace, "{");

function evaluate(work: Work, expression: string, assigned: Map<string, string>): string | undefined {
  const term = (typed: string): string | undefined => {
    const [, , literal] = /^(["'])(.*)\1$/s.exec(typed) ?? [];
    if (literal !== undefined || assigned.has(typed)) return literal ?? assigned.get(typed);
    if (/^site\.(?:baseurl|url|github\.url|base_?url)$|^(?:base_path|root_url|BASE_PATH)$/i.test(typed))
      return "";
    const value = typed
      .split(".")
      .reduce<unknown>((holder, key) => Object(holder)[key], { page: work.fields, site: work.fields.site });
    return ["string", "number"].includes(typeof value) ? String(value) : undefined;
  };
  const [first = "", ...filters] = expression.split("|").map((part) => part.trim());
  return filters.reduce((value, filter) => {
    const [, name, argument = ""] = /^(append|prepend|default) *: *(.*)$/.exec(filter) ?? [];
    if (name === "default" || value === undefined) return value ?? term(argument);
    return name === "append" ? value + (term(argument) ?? "") : name ? (term(argument) ?? "") + value : value;
  }, term(first));
}

const tag = /\{%-? *(\w+)((?:(?!%\}).){0,4000}?)-?%\}(?:((?:(?!\{%-? *\1\b).)*?)(\{%-? *end\1 *-?%\}))?/gs;

export function convertLiquid(work: Work, text: string): string {
  if (work.dialect !== "jekyll") return text;
  const assigned = new Map<string, string>();
  const fill = (part: string): string =>
    part.replace(/\{\{-?((?:(?!\}\}).){1,500}?)-?\}\}/gs, (typed, expression) => {
      const value = evaluate(work, expression, assigned);
      if (value === undefined) noCounterpart(work, `the Liquid value ${expression.trim()}`, typed);
      return value ?? "";
    });
  const convert = (part: string): string =>
    substitute(part, tag, (typed = "", name = "", given = "", inner = "", end) => {
      const [, key = "", expression = ""] = /^\s*([\w-]+)\s*(?:=(.*))?/s.exec(given) ?? [];
      if (name === "assign" || name === "capture")
        assigned.set(key, end ? fill(convert(inner)) : (evaluate(work, expression, assigned) ?? ""));
      if (/^(?:assign|capture|comment|else|elsif|when|end\w+)$/.test(name)) return "";
      if (/^(?:if|unless|for|case)$/.test(name)) {
        noCounterpart(work, `Liquid's "${name}"`, typed);
        return convert(inner);
      }
      const read = readBraced(fill(given));
      for (const [argument, value = ""] of Object.entries(read.named))
        if (given.includes(`${argument}=${value}`))
          read.named[argument] = evaluate(work, value, assigned) ?? value;
      const called = name.startsWith("include")
        ? posix.parse(read.loose.shift() ?? "").name.replace(/player$/i, "")
        : name;
      return convertEmbed(work, called, read, end ? convert(inner) : undefined, typed);
    });
  return fill(convert(text)).replace(/ markdown=["']?\w+["']?(?=[^<>]*>)/g, "");
}
