/** Shapes the HTML tree for the page: figures, tables that scroll, and markup that survives being parsed. */

import type * as Hast from "hast";
import { toString as textOf } from "hast-util-to-string";
import { say } from "../../../../viewer/stage/words.ts";
import { isBlockName } from "../syntax/parse.ts";
import { isBlock, isControl, isNumbered } from "../tree/kinds.ts";
import { componentNode, isBlank, rewrite } from "../tree/nodes.ts";
import { EXIT, SKIP, visit } from "../tree/visit.ts";
import { figureLabel } from "./cross-references.ts";

const isElement = (node: Hast.Nodes | undefined, name: string): node is Hast.Element =>
  node?.type === "element" && node.tagName === name;

const isLabelled = ({ tagName, children }: Hast.Element): boolean =>
  tagName === "figure" &&
  children.some((child) => isElement(child, "figcaption") && figureLabel.test(textOf(child)));

const holdsFigures = (parent: Hast.Root | Hast.Element): boolean =>
  parent.type === "root" ||
  isLabelled(parent) ||
  ["li", "Callout", "Details", "Tab", "Column", "Columns", "Scrolly"].includes(
    parent.data?.use?.name ?? parent.tagName,
  );

export function layOut(tree: Hast.Root): void {
  rewrite<Hast.RootContent>(tree, (node, parent) => {
    if (node.type !== "element") return node;
    if (node.tagName === "img") node.properties.alt ??= "";
    if (node.tagName === "input")
      node.properties.ariaLabel = node.properties.checked ? say("Done") : say("To do");
    if (["audio", "video"].includes(node.tagName)) node.properties.controls = true;
    if (node.tagName === "pre") node.properties.tabIndex = 0;
    // Without one, a drawing that is narrowed to the column is cut and not scaled.
    if (node.tagName === "svg" && Number(node.properties.width) > 300 && Number(node.properties.height) > 0)
      node.properties.viewBox ??= `0 0 ${node.properties.width} ${node.properties.height}`;
    if (node.tagName === "table")
      return {
        type: "element",
        tagName: "div",
        properties: { className: ["cb-scroll"], tabIndex: 0 },
        children: [node],
      };
    if (node.data?.use?.name === "Note") inlineBlocks(node);
    if (isLabelled(node)) return { ...componentNode("Figure", {}, node.children), position: node.position };
    if (node.tagName !== "p") return node;

    const solid = node.children.filter((child) => !isBlank(child));
    const [only] = solid;
    if (!only && !node.properties.id) return [];
    if (
      solid.every(
        (child) =>
          child.type === "element" &&
          child.data?.use &&
          child.data.use.name !== "DragNumber" &&
          isControl(child.data.use),
      )
    )
      node.properties.className = ["cb-controls"];
    if (
      solid.length === 1 &&
      isElement(only, "img") &&
      only.properties.title &&
      holdsFigures(parent as Hast.Root | Hast.Element)
    ) {
      const caption = String(only.properties.title);
      delete only.properties.title;
      return componentNode("Figure", { caption }, [only]);
    }
    // A browser would end the paragraph at the first block inside it.
    return holdsBlock(node)
      ? { ...node, tagName: "div", properties: { ...node.properties, className: ["cb-p"] } }
      : node;
  });
  numberFigures(tree);
}

function holdsBlock(paragraph: Hast.Element): boolean {
  let found = false;
  visit(paragraph, "element", (node) => {
    found =
      node !== paragraph && (isBlockName(node.tagName) || Boolean(node.data?.use && isBlock(node.data.use)));
    return found ? EXIT : undefined;
  });
  return found;
}

/** A margin note sits inside its paragraph, so its own paragraphs and lists become styled spans. */
function inlineBlocks(note: Hast.Element): void {
  visit(note, "element", (node) => {
    if (node.tagName === "table") return SKIP;
    if (!["p", "ul", "ol", "li", "blockquote"].includes(node.tagName)) return undefined;
    node.properties = { className: [`cb-note-${node.tagName}`] };
    node.tagName = "span";
    return undefined;
  });
}

function numberFigures(tree: Hast.Root): void {
  let number = 0;
  visit(tree, "element", ({ data }) => {
    if (data?.use && isNumbered(data.use)) data.use.props.number = ++number;
  });
}
