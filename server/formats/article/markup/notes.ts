import type * as Mdast from "mdast";
import { quote } from "../../../base/diagnostics.ts";
import { component, paragraph, rewrite } from "../tree/nodes.ts";
import type { Report } from "../tree/report.ts";
import { visit } from "../tree/visit.ts";

/** Moves each footnote to where it is first referred to, so that it can float into the margin there. */
export function placeNotes(tree: Mdast.Root, report: Report): void {
  const definitions = new Map<string, Mdast.FootnoteDefinition>();
  visit(
    tree,
    "footnoteDefinition",
    (node) => void (definitions.has(node.identifier) || definitions.set(node.identifier, node)),
  );
  const numbers = new Map<Mdast.FootnoteDefinition, number>();

  const place = (parent: { children: Mdast.RootContent[] }): void => {
    for (const [index, node] of parent.children.entries()) {
      if ("children" in node && node.type !== "footnoteDefinition") place(node);
      const definition = node.type === "footnoteReference" && definitions.get(node.identifier);
      if (!definition) continue;
      const first = !numbers.has(definition);
      const number = numbers.get(definition) ?? numbers.size + 1;
      numbers.set(definition, number);
      const note = component("Note", { number, first }, first ? definition.children.splice(0) : [], node);
      parent.children[index] = note;
      place(note);
    }
  };
  place(tree);

  rewrite<Mdast.RootContent>(tree, (node) => {
    if (node.type === "footnoteReference") return { type: "text", value: `[^${node.label}]` };
    if (node.type !== "footnoteDefinition") return node;
    if (numbers.has(node)) return [];
    report.warn(
      "unused-footnote",
      `Nothing refers to this footnote, so it is shown where it stands. Write ${quote(`[^${node.label}]`)} in the text.`,
      node.position?.start,
    );
    const [lead, ...rest] = node.children;
    const label: Mdast.Text = { type: "text", value: `[${node.label}] ` };
    return lead?.type === "paragraph"
      ? [paragraph([label, ...lead.children]), ...rest]
      : [paragraph([label]), ...node.children];
  });
}
