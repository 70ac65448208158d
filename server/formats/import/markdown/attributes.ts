import type { Attributes } from "../write.ts";

export interface Braced {
  id?: string;
  classes: string[];
  named: Attributes;
  /** The values that have no name, in order. */
  loose: string[];
}

const item = /(?:([\w.-]+)\s*=\s*)?(?:"((?:\\.|[^"\\])*)"|'([^']*)'|“([^”]*)”|([^\s,]+))/g;

/** `{#id .class name="value"}`, and the arguments of shortcodes and Liquid tags, which look much the same. */
export function readBraced(typed: string): Braced {
  const read: Braced = { classes: [], named: Object.create(null), loose: [] };
  for (const [, name, double, single, curly, word] of typed
    .trim()
    .replace(/^\{:?(.*)\}$/s, "$1")
    .matchAll(item)) {
    const value = double?.replace(/\\(["\\])/g, "$1") ?? single ?? curly ?? word ?? "";
    if (name) read.named[name] = value;
    else if (word?.startsWith("#")) read.id = word.slice(1);
    else if (word && /^\.[\w-]+(?:\.[\w-]+)*$/.test(word)) read.classes.push(...word.split(".").slice(1));
    else read.loose.push(value);
  }
  return read;
}

/** Braces that hold attributes, as against any others. */
export const braced = String.raw`\{:? *(?:[#.][A-Za-z]|[\w-]+ *= *(?=["'\w]))(?:[^{}\n"]|"[^"\n]*")*\}`;
