/** The two ways in which people type a callout by habit: `> [!NOTE]`, and `:::note` with its closing `:::`. */

import type * as Mdast from "mdast";
import { toString as textOf } from "mdast-util-to-string";
import { say } from "../../../../viewer/stage/words.ts";
import { titleOf, toneOf } from "../../callouts.ts";
import { type Aside, asText, component, isBlank, paragraph, rewrite, type Tag } from "../tree/nodes.ts";
import { visit } from "../tree/visit.ts";

type Node = Mdast.RootContent;

const isColons = (node: Node): node is Aside => node.type === "aside" && node.kind === "colons";

/** A line of colons becomes a tag, which is nested with the others. One without a partner is text. */
export function pairColons(tree: Mdast.Root): void {
  const open: { node: Aside; parent: Mdast.Parent; index: number }[] = [];
  const tag = ({ value, position }: Aside, form: Tag["form"], given: Record<string, string> = {}): Tag => {
    const at = position?.start ?? { line: 1, column: 1 };
    const attributes = Object.entries(given).map(([name, text]) => ({ name, text, at, end: at }));
    return { type: "tag", name: "Callout", form, attributes, block: true, insertAt: 0, value, position };
  };
  visit(tree, "aside", (node, index = 0, parent) => {
    if (!parent || !isColons(node)) return;
    if (/[^:\s]/.test(node.value)) return void open.push({ node, parent, index });
    const opener = open.pop();
    const [, kind = "", rest = ""] =
      /^:+\s*\{?\.?(?:callout-)?([a-z]+)\}?(.*)$/is.exec(opener?.node.value ?? "") ?? [];
    const type = toneOf(kind);
    if (!opener || !type || opener.parent !== parent) return;
    const title =
      /title="([^"]*)"/.exec(rest)?.[1] ??
      (rest.endsWith("}") ? "" : rest.trim().replace(/^\[(.*)\]$/, "$1"));
    parent.children[opener.index] = tag(opener.node, "open", { type, title: title || say(titleOf(kind)) });
    parent.children[index] = tag(node, "close");
  });
}

function fromQuotation(quotation: Mdast.Blockquote): Node {
  const [first, ...rest] = quotation.children;
  const lead = first?.type === "paragraph" ? first.children[0] : undefined;
  const [mark, kind = "", fold] =
    (lead?.type === "text" && /^\[!([\p{L}\d][\p{L}\d -]*)(?:\|[^\]]*)?\]([+-]?)[ \t]*/u.exec(lead.value)) ||
    [];
  if (!mark || lead?.type !== "text" || first?.type !== "paragraph") return quotation;
  lead.value = lead.value.slice(mark.length);
  const [heading, text]: [Node[], Node[]] = [[], []];
  let part = heading;
  for (const node of first.children) {
    const cut = part === heading && node.type === "text" ? node.value.indexOf("\n") : -1;
    if (node.type === "text" && cut >= 0) {
      heading.push({ ...node, value: node.value.slice(0, cut) });
      part = text;
      text.push({ ...node, value: node.value.slice(cut + 1) });
    } else if (part === heading && node.type === "break") part = text;
    else part.push(node);
  }
  // An attribute can hold no formula or link.
  const isPlain = heading.every(({ type }) => ["text", "strong", "emphasis", "inlineCode"].includes(type));
  const title = (isPlain && textOf(heading).trim()) || say(titleOf(kind));
  const children = [
    ...(isPlain ? [] : [paragraph(heading)]),
    ...(text.every(isBlank) ? [] : [paragraph(text)]),
    ...rest,
  ];
  return fold === "-"
    ? component("Details", { summary: title }, children, quotation)
    : component("Callout", { type: toneOf(kind) ?? "note", title }, children, quotation);
}

export function placeCallouts(tree: Mdast.Root): void {
  rewrite<Node>(tree, (node) =>
    isColons(node) ? asText(node) : node.type === "blockquote" ? fromQuotation(node) : node,
  );
}
