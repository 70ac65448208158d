/** Finds the tags and figures in a source, quickly enough to do so at each key. The compiler has the last word on them. */
import type { Text } from "@codemirror/state";

export interface Part {
  /** A component's name; or "head" for the front matter, or "picture", "code", "table" or "formula". */
  name: string;
  from: number;
  /** The end of its opening tag. */
  to: number;
  /** The end of its closing tag. */
  end: number;
  parent?: Part;
}

const pattern =
  /^[ \t]*(?<code>(?<fence>`{3,}|~{3,}).*(?:\n.*)*?\n[ \t]*\k<fence>)|^(?<formula>\$\$[^$]+\$\$)|^(?<table>\|.*(?:\n\|.*)+)|^[ \t]*(?<picture>!\[.*\]\(.*\))[ \t]*$|`[^`\n]+`|<(?<closes>\/?)(?<name>[A-Z]\w*)/gm;

function endOfTag(text: string, start: number): number | undefined {
  let depth = 0;
  const piece = /"(?:[^"\\]|\\[\s\S])*"|'[^'\n]*'|[{}<>]/g;
  piece.lastIndex = start;
  for (let found = piece.exec(text); found; found = piece.exec(text)) {
    depth += { "{": 1, "}": -1 }[found[0]] ?? 0;
    if (depth <= 0 && /^[<>]/.test(found[0])) return found[0] === ">" ? piece.lastIndex : undefined;
  }
  return undefined;
}

const read = new WeakMap<Text, Part[]>();

/** In the order that they begin. */
export function partsOf(doc: Text): Part[] {
  const known = read.get(doc);
  if (known) return known;
  const text = doc.toString();
  const head = /^---\n(?:.*?\n)??---(?=\n|$)/s.exec(text)?.[0].length ?? 0;
  const parts: Part[] = head ? [{ name: "head", from: 0, to: head, end: head }] : [];
  const open: Part[] = [];
  pattern.lastIndex = head;
  for (let found = pattern.exec(text); found; found = pattern.exec(text)) {
    const { name = ["code", "formula", "table", "picture"].find((kind) => found.groups?.[kind]), closes } =
      found.groups ?? {};
    const to = closes === undefined ? pattern.lastIndex : endOfTag(text, pattern.lastIndex);
    if (!name || !to) continue;
    pattern.lastIndex = to;
    if (closes) {
      const index = open.findLastIndex((one) => one.name === name);
      if (index >= 0) Object.assign(open.splice(index)[0] ?? {}, { end: to });
      continue;
    }
    const part = { name, from: found.index + found[0].search(/\S/), to, end: to, parent: open.at(-1) };
    parts.push(part);
    if (closes === "" && text[to - 2] !== "/") open.push(part);
  }
  read.set(doc, parts);
  return parts;
}

/** The innermost part that holds a place, or the picture that was just put above it. */
export function partAt(doc: Text, at: number): Part | undefined {
  return partsOf(doc).findLast(
    ({ name, from, end }) =>
      from <= at &&
      (at <= end || (name === "picture" && at <= end + 2 && !doc.sliceString(end, at + 1).trim())),
  );
}

const figureName = /^(?:picture|code|table|formula|Chart|Map|Compare|Timeline|Gallery|Table|Video|Visual)$/;

/** The figure that a part is, or that it is a step of. */
export function figureOf(doc: Text, part: Part | undefined): Part | undefined {
  if (part?.parent?.name === "Step") return figureOf(doc, part.parent);
  if (part?.name !== "Step")
    return part && figureName.test(part.name) && (part.parent?.name ?? "Scrolly") === "Scrolly"
      ? part
      : undefined;
  return partsOf(doc).findLast(
    ({ name, from, parent }) => from < part.from && parent === part.parent && figureName.test(name),
  );
}
