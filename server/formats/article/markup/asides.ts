import type * as Mdast from "mdast";
import { parseExpression } from "../../../../viewer/stage/state/parse.ts";
import { type Aside, asText, component, isBlank, maths, rewrite } from "../tree/nodes.ts";
import { type Report, startOf } from "../tree/report.ts";
import { ExpressionError, evaluate } from "./expression.ts";

/** Removes comments, imports and scripts, turns `{"strings"}` into text and `math` fences into maths. */
export function resolveAsides(tree: Mdast.Root, report: Report): void {
  rewrite<Mdast.RootContent>(tree, (node) => {
    // The same text gives the same page from any system.
    if (node.type === "text" || node.type === "code") node.value = node.value.replace(/\r\n?/g, "\n");
    if (node.type === "paragraph" && node.children.every(isBlank)) return [];
    if (node.type === "code" && node.lang === "math")
      return { ...maths(node.value, true), position: node.position };
    return node.type === "aside" ? resolve(node, report) : node;
  });
}

function resolve(node: Aside, report: Report): Mdast.RootContent | [] {
  const at = node.position?.start;
  switch (node.kind) {
    case "colons":
      return node;
    case "comment":
      return [];
    case "script":
      report.warn(
        "module-ignored",
        `An article is data, so this ${node.value.slice(0, 6)} is ignored and never runs. Put code in a pack, and place it with <Visual>.`,
        at,
      );
      return [];
    case "broken":
      report.error(
        "unbalanced-tag",
        `This ${node.value}> tag never ends. Check that its quotes and braces are closed, and end it with /> or >.`,
        at,
      );
      return asText(node);
    case "string":
      try {
        const { expression, reads } = parseExpression(node.value.slice(1, -1));
        if (reads.length > 0) {
          const named = reads.map(([name, property]) => ({
            name,
            property,
            attribute: "value",
            at: startOf(node),
          }));
          return {
            ...component("Text", { bound: { value: expression } }, [], node),
            reads: named,
            typed: node.value,
          };
        }
        const text = String(evaluate(node.value.slice(1, -1))).toWellFormed();
        return node.block && text.trim() === "" ? [] : asText(node, text);
      } catch (error) {
        if (error instanceof ExpressionError) return asText(node);
        throw error;
      }
    case "verbatim": {
      const name = /^<(\w+)/.exec(node.value)?.[1]?.toLowerCase();
      const content = node.value.replace(/^<[^>]*>\n?|<\/\w+>$/g, "");
      if (name === "pre") return { type: "html", value: node.value, position: node.position };
      report.warn(
        "html-removed",
        `<${name}> cannot be used in an article. Put it in a pack, and place that with <Visual>.`,
        at,
      );
      if (name !== "textarea" || content.trim() === "") return [];
      return { type: node.block ? "code" : "inlineCode", value: content, position: node.position };
    }
  }
}
