import type * as Mdast from "mdast";
import { resolveAsides } from "../markup/asides.ts";
import { resolveHtmlTags } from "../markup/html-tags.ts";
import { parse } from "../syntax/parse.ts";
import { refuseDeepLines, refuseDeepTree } from "../tree/depth.ts";
import { asText, paragraph, rewrite, type Tag } from "../tree/nodes.ts";
import type { Report } from "../tree/report.ts";
import { visit } from "../tree/visit.ts";

type Node = Mdast.RootContent;
export type ReadText = (tag: Tag, attribute: string, text: string | undefined) => Node[];

/** Reads the Markdown in an attribute. It holds no components, and whatever is wrong in it is reported at the attribute. */
export function textReader(report: Report, isDeclared?: (name: string) => boolean): ReadText {
  return (tag, attribute, text = "") => {
    if (text.trim() === "") return [];
    const { at: start, end } = tag.attributes.findLast(({ name }) => name === attribute) ?? {};
    // Lines that are indented to sit under their tag are not code.
    const source = text.trim().replace(/^[ \t]+/gm, "");
    refuseDeepLines(source);
    const tree = parse(source, false, undefined, isDeclared);
    refuseDeepTree(tree);
    visit(tree, (node) => {
      node.position = start && end && { start, end };
      if (node.type === "tag")
        node.attributes = node.attributes.map((one) => ({ ...one, at: start ?? one.at }));
    });
    resolveAsides(tree, report);
    resolveHtmlTags(tree, report);
    rewrite<Node>(tree, (node) => {
      if (node.type === "tag" || node.type === "aside") return asText(node);
      // A heading would be listed in the contents.
      return node.type === "heading" ? paragraph(node.children) : node;
    });
    return tree.children;
  };
}
