/** Reads a tag's attributes, and writes them back. What is not touched stays as typed. */
import type { Text } from "@codemirror/state";
import type { EditorView } from "@codemirror/view";
import { type AnyNode, Parser } from "acorn";
import jsx from "acorn-jsx";
import { evaluate } from "../../stage/state/evaluate.ts";
import { parseExpression } from "../../stage/state/parse.ts";
import { changesAt } from "./changes.ts";
import { type Part, partsOf } from "./parts.ts";

/** The source of each value, by its name. */
export type Codes = Map<string, string>;

interface JsxAttribute {
  start: number;
  end: number;
  name?: { name: string };
  value?: { value?: unknown; expression?: AnyNode } | null;
}

const parser = Parser.extend(jsx());

function parse<Node>(code: string): Node | undefined {
  try {
    return parser.parseExpressionAt(code, 0, { ecmaVersion: "latest" }) as Node;
  } catch {
    return undefined;
  }
}

function attributesIn(tag: string): JsxAttribute[] | undefined {
  return parse<{ openingElement: { attributes: JsxAttribute[] } }>(tag.replace(/\/?>$/, "/>"))?.openingElement
    .attributes;
}

/** Undefined while the tag is half typed. */
export function readAttributes(doc: Text, { from, to }: Part): Codes | undefined {
  const tag = doc.sliceString(from, to);
  const codes = attributesIn(tag)?.flatMap(({ name, value }): [string, string][] =>
    name
      ? [
          [
            name.name,
            value?.expression
              ? tag.slice(value.expression.start, value.expression.end)
              : JSON.stringify(value?.value ?? true),
          ],
        ]
      : [],
  );
  return codes && new Map(codes);
}

/** Undefined if the object is not written out key by key. */
export function readEntries(code = "{}"): Codes | undefined {
  const node = parse<AnyNode>(code);
  if (node?.type !== "ObjectExpression") return undefined;
  const entries: Codes = new Map();
  for (const one of node.properties) {
    if (one.type !== "Property" || one.computed) return undefined;
    entries.set(
      String(one.key.type === "Literal" ? one.key.value : code.slice(one.key.start, one.key.end)),
      code.slice(one.value.start, one.value.end),
    );
  }
  return entries;
}

/** A piece of source is either a fixed value or something that follows state. */
export function sortOut(codes: Codes = new Map()): {
  values: Record<string, unknown>;
  expressions: Record<string, string>;
} {
  const sorted = { values: {} as Record<string, unknown>, expressions: {} as Record<string, string> };
  for (const [key, code] of codes) {
    try {
      const { expression, reads } = parseExpression(code);
      if (reads.length > 0) sorted.expressions[key] = code;
      else sorted.values[key] = evaluate(expression, () => undefined);
    } catch {
      sorted.expressions[key] = code;
    }
  }
  return sorted;
}

export function joinEntries(entries: Iterable<[string, string | undefined]>): string | undefined {
  const parts = [...entries].flatMap(([name, code]) =>
    code ? `${/^[a-z]\w*$/i.test(name) ? name : JSON.stringify(name)}: ${code}` : [],
  );
  return parts.length > 0 ? `{ ${parts.join(", ")} }` : undefined;
}

/** A value as a person would type it. */
export function toCode(value: unknown): string | undefined {
  if (Array.isArray(value)) return `[${value.map(toCode).join(", ")}]`;
  if (typeof value !== "object" || !value) return JSON.stringify(value);
  return joinEntries(Object.entries(value).map(([key, one]) => [key, toCode(one)])) ?? "{}";
}

export function toAttribute(name: string, code: string | undefined): string {
  if (code === undefined) return "";
  return code === "true" ? ` ${name}` : /^"[^"\\&]*"$/.test(code) ? ` ${name}=${code}` : ` ${name}={${code}}`;
}

/** Sets an attribute of the tag that begins at `from`, or removes it. */
export function writeAttribute(view: EditorView, from: number, name: string, code: string | undefined): void {
  const part = partsOf(view.state.doc).find((one) => one.from === from);
  const tag = part && view.state.sliceDoc(from, part.to);
  const attributes = tag && attributesIn(tag);
  if (!attributes) throw new Error("The tag has moved. Put the cursor in it, and try again.");
  const last = attributes.at(-1)?.end ?? part.name.length + 1;
  const old = attributes.findLast((one) => one.name?.name === name);
  const start = old ? tag.slice(0, old.start).trimEnd().length : last;
  const insert = toAttribute(name, code).replace(" ", old ? tag.slice(start, old.start) : " ");
  view.dispatch({
    // Its quotes stay, so that another's edit to the same value lands inside them.
    changes: changesAt(from + start, tag.slice(start, old?.end ?? last), insert),
    userEvent: "input",
  });
}
