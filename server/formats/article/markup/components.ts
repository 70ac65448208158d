/** Pairs component tags and puts what is between them inside. */

import type * as Mdast from "mdast";
import { definitionOf, definitions } from "../../../../schemas/components.ts";
import { didYouMean } from "../../../base/diagnostics.ts";
import { mostDepth, tooDeep } from "../tree/depth.ts";
import { holdsBlocks, isBlock, isControl } from "../tree/kinds.ts";
import { asText, type Component, component, isBlank, paragraph, rewrite, type Tag } from "../tree/nodes.ts";
import { type Report, TooComplex } from "../tree/report.ts";
import { readProps } from "./attributes.ts";
import { buildFigure } from "./figures.ts";
import { wordsInAttributes } from "./foreign-words.ts";

type Node = Mdast.RootContent;

export function nestComponents(tree: Mdast.Root, report: Report): void {
  tree.children = inRows(nest(tree.children, report));
  rewrite<Node>(tree, (node) => {
    if (node.type !== "tag") return node;
    const message =
      node.form === "close"
        ? `</${node.name}> closes nothing. Remove it, or open <${node.name}> in the same list item, cell or section.`
        : `<${node.name}> is never closed. Add </${node.name}> after its content, or end the tag with />.`;
    report.error("unbalanced-tag", message, node.position?.start);
    // A draft is shown despite its errors, and a question's attributes may be its key.
    return asText(
      node,
      definitionOf(node.name)?.group === "Questions" && node.form === "open" ? `<${node.name}>` : node.value,
    );
  });
}

/** Tags without a partner among the nodes are left in the result. */
function nest(nodes: Node[], report: Report): Node[] {
  const result: Node[] = [];
  const open: { tag: Tag; index: number }[] = [];
  for (const node of nodes.flatMap((one) => lift(one, report))) {
    if (node.type !== "tag") {
      result.push(node);
      continue;
    }
    const depth = node.form === "close" ? open.findLastIndex(({ tag }) => tag.name === node.name) : -1;
    const [opener] = depth < 0 ? [] : open.splice(depth);
    if (opener) result.push(...build(opener.tag, result.splice(opener.index).slice(1), report));
    else if (node.form === "empty") result.push(...build(node, [], report));
    else {
      if (node.form === "open") open.push({ tag: node, index: result.length });
      if (open.length > mostDepth) throw new TooComplex(tooDeep, node.position?.start);
      result.push(node);
    }
  }
  return result;
}

/** Nests a node's children, and brings out those that belong a level higher. */
function lift(node: Node, report: Report): Node[] {
  if (!("children" in node)) return [node];
  const parent: { children: Node[] } = node;
  parent.children = nest(parent.children, report);
  if (node.type === "paragraph") return splitParagraph(parent.children);
  // An indented closing tag after a list looks like part of its last item.
  const kept = parent.children.findLastIndex((child) => child.type !== "tag" || child.form !== "close") + 1;
  return [node, ...parent.children.splice(kept)];
}

const isMarker = (node: Node | undefined): node is Component =>
  node?.type === "component" && node.name === "Cue" && node.props.when !== "click";

function splitParagraph(children: Node[]): Node[] {
  const solid = children.filter((child) => !isBlank(child));
  // Cues that are the whole paragraph each wrap one, so that they can be steps of a <Scrolly>.
  if (solid.every(isMarker))
    return solid.map((cue) => ({
      ...cue,
      children: cue.children.length > 0 ? splitParagraph(cue.children) : [],
    }));
  const blocks: Node[] = [];
  let run: Node[] = [];
  const endRun = (): void => {
    if (!run.every(isBlank)) blocks.push(paragraph(run));
    run = [];
  };
  for (const child of children) {
    const leadingCue = isMarker(child) && child.children.length === 0 && run.every(isBlank);
    if (leadingCue || child.type === "tag" || (child.type === "component" && isBlock(child))) {
      endRun();
      blocks.push(child);
    } else run.push(child);
  }
  endRun();
  return blocks;
}

function build(tag: Tag, children: Node[], report: Report): Node[] {
  const { name } = tag;
  const definition = definitionOf(name);
  if (!definition) {
    const hint = didYouMean(name, Object.keys(definitions));
    report.warn(
      "unknown-component",
      `<${name}> is not a Cuebook component, so only its content is shown.${hint}`,
      tag.position?.start,
    );
    return [...wordsInAttributes(tag), ...children];
  }
  // What these are depends on where they stand.
  if (name === "Step" || definition.group === "Questions")
    return [{ ...component(name, {}, inRows(children), tag), tag }];
  if (definition.group === "Figures" && name !== "Chart")
    return buildFigure(tag, definition, inRows(children), report);
  const { props, reads } = readProps(tag, definition, report);
  // A button's label and a figure's caption are a line of text.
  const [only] = children;
  const oneLine =
    (name === "Visual" || name === "Button" || props.when === "click") &&
    children.length === 1 &&
    only?.type === "paragraph";
  if (
    !tag.block &&
    !holdsBlocks(children) &&
    ["If", "For", "Aside", "PrintOnly", "ScreenOnly"].includes(name)
  )
    props.inline = true;
  const inside = oneLine ? only.children : inRows(children, name === "Columns");
  return [{ ...component(name, props, inside, tag), tag, reads }];
}

/** Controls with no blank line between them share a paragraph; in `<Columns>` each has one. */
function inRows(nodes: Node[], apart = false): Node[] {
  const rows: Node[] = [];
  let row: { children: Node[]; lastLine: number } | undefined;
  for (const node of nodes) {
    const parts = node.type === "paragraph" ? node.children.filter((child) => !isBlank(child)) : [node];
    const controls =
      (node.type === "paragraph" || (node.type === "component" && node.tag?.block)) &&
      parts.every((part: Node) => part.type === "component" && isControl(part));
    const { start, end } = node.position ?? {};
    if (controls && row && !apart && (start?.line ?? 0) <= row.lastLine + 1) {
      row.children.push({ type: "text", value: " " }, ...parts);
      row.lastLine = end?.line ?? 0;
      continue;
    }
    const shown = controls && node.type !== "paragraph" ? paragraph(parts) : node;
    row =
      controls && shown.type === "paragraph"
        ? { children: shown.children, lastLine: end?.line ?? 0 }
        : undefined;
    rows.push(shown);
  }
  return rows;
}
