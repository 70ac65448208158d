/** How each component sits among the text round it. */

import type * as Mdast from "mdast";
import { definitionOf } from "../../../../schemas/components.ts";
import { paragraph, type Use } from "./nodes.ts";

const numbered = ["Visual", "Chart", "Map", "Compare", "Timeline", "Gallery", "Video"];
const figures = [...numbered, "Table", "Audio"];

export function isNumbered({ name, props }: Use): boolean {
  return !props.still && (name === "Figure" || numbered.includes(name));
}

/** It cannot be inside a paragraph. */
export function isBlock({ name }: Use): boolean {
  return [
    ...figures,
    "Listing",
    "Diagram",
    "Scrolly",
    "Step",
    "Pinned",
    "Still",
    "Picture",
    "Lit",
    "Form",
    "Question",
    "Part",
    "Callout",
    "Tabs",
    "Tab",
    "Columns",
    "Column",
    "Details",
  ].includes(name);
}

export function holdsBlocks(nodes: Mdast.RootContent[]): boolean {
  const types = ["paragraph", "heading", "list", "code", "blockquote", "table"];
  return nodes.some((node) => types.includes(node.type) || (node.type === "component" && isBlock(node)));
}

export function inParagraph(nodes: Mdast.RootContent[]): Mdast.RootContent[] {
  return nodes.length === 0 || holdsBlocks(nodes) ? nodes : [paragraph(nodes)];
}

/** It can be part of a sentence, or stand in a row with others of its kind. */
export function isControl(use: Use): boolean {
  const group = definitionOf(use.name)?.group;
  return use.props.when === "click" || (!isBlock(use) && (group === "Controls" || group === "Display"));
}

/** It needs the script that binds state and draws controls. */
export function needsScript({ name, props }: Use): boolean {
  if (props.bound || props.set || props.bind) return true;
  const group = definitionOf(name)?.group;
  return (
    group === "Controls" ||
    group === "Logic" ||
    group === "Questions" ||
    name === "Table" ||
    name === "Tabs" ||
    (name === "Audio" && "subtitles" in props)
  );
}
