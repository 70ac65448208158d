import type { Attribute, Tag } from "../tree/nodes.ts";
import type { Point } from "../tree/report.ts";
import { braces, quoted, quotes } from "./matchers.ts";

/** Takes apart a tag that the `markup` matcher has accepted. `pointAt` maps its text back to the source. */
export function readTag(value: string, block: boolean, pointAt: (index: number) => Point): Tag {
  const [head = "", slash, name = ""] = /^<(\/?)([\w.-]+)/.exec(value) ?? [];
  const empty = value.endsWith("/>");
  const inner = value.slice(0, empty ? -2 : -1);
  const attributes: Attribute[] = [];
  const next = /([^\s=/{",;]+)(\s*=\s*)?|\{/g;
  let end = head.length;
  for (next.lastIndex = end; ; next.lastIndex = end) {
    const match = next.exec(inner);
    if (!match) break;
    const start = match[1] ? next.lastIndex : match.index;
    const found = match[1] && !match[2] ? { end: start } : readValue(inner, start);
    end = found.end;
    attributes.push({ ...found, name: match[1] ?? "...", at: pointAt(match.index), end: pointAt(end) });
  }
  const form = slash ? "close" : empty ? "empty" : "open";
  return { type: "tag", value, name, form, attributes, block, insertAt: pointAt(end).offset ?? 0 };
}

function readValue(text: string, start: number): { end: number; text?: string; expression?: string } {
  const first = text[start] ?? "";
  const closers = quotes[first];
  if (first === "{" || closers) {
    const matcher = closers ? quoted(closers) : braces();
    let end = start + 1;
    matcher.next();
    while (end < text.length && !matcher.next(text[end] ?? "").done) end++;
    return {
      end: Math.min(end + 1, text.length),
      [closers ? "text" : "expression"]: text.slice(start + 1, end),
    };
  }
  const bare = /^\S*/.exec(text.slice(start))?.[0] ?? "";
  return { end: start + bare.length, text: bare };
}
