/** The nodes that we add to the Markdown and HTML trees. */

import type * as Hast from "hast";
import type * as Mdast from "mdast";
import type { Question } from "../../../../viewer/stage/questions/question.ts";
import type { Point } from "./report.ts";

export interface Attribute {
  name: string;
  /** `text` as typed between quotes, `expression` as typed between braces, or neither for a bare name. */
  text?: string;
  expression?: string;
  at: Point;
  end: Point;
}

/** One opening or closing tag, before anything is known about its partner. */
export interface Tag extends Mdast.Literal {
  type: "tag";
  name: string;
  form: "open" | "close" | "empty";
  attributes: Attribute[];
  /** On a line with nothing but tags. */
  block: boolean;
  /** Where one more attribute would go. */
  insertAt: number;
}

/** A comment, an import, or other syntax that shows nothing or only `text`. */
export interface Aside extends Mdast.Literal {
  type: "aside";
  kind: "comment" | "script" | "string" | "verbatim" | "broken" | "colons";
  block: boolean;
}

/** What React is asked to render. Authors name some of these; the compiler places the rest. */
export interface Use {
  name: string;
  props: Record<string, unknown>;
}

export interface Component extends Mdast.Parent, Use {
  type: "component";
  tag?: Tag;
  reads?: Read[];
  /** For a step, the figure that it shows. */
  figure?: Component;
  question?: Question;
  /** For an expression in prose, what to show if it turns out to name nothing. */
  typed?: string;
}

/** A name that an expression uses. */
export interface Read {
  name: string;
  /** The first property taken from it, if that is written out. */
  property?: string;
  attribute: string;
  at: Point;
}

/** Children without a wrapper. */
export interface Fragment extends Mdast.Parent {
  type: "fragment";
}

declare module "mdast" {
  interface RootContentMap {
    tag: Tag;
    aside: Aside;
    component: Component;
    fragment: Fragment;
  }
}

declare module "hast" {
  interface ElementData {
    use?: Use;
  }
}

export const componentElement = "cb-component";

export function component(
  name: string,
  props: Use["props"],
  children: Mdast.RootContent[],
  from: Mdast.Node,
): Component {
  return { type: "component", name, props, children, position: from.position };
}

export function maths(source: string, display: boolean): Component {
  const tex = source.trim();
  return {
    type: "component",
    name: "Maths",
    props: { tex, display },
    children: [{ type: "text", value: tex }],
  };
}

export function componentNode(
  name: string,
  props: Use["props"],
  children: Hast.ElementContent[] = [],
): Hast.Element {
  return {
    type: "element",
    tagName: componentElement,
    properties: {},
    children,
    data: { use: { name, props } },
  };
}

export function paragraph(children: Mdast.RootContent[]): Mdast.Paragraph {
  const [start, end] = [children[0]?.position?.start, children.at(-1)?.position?.end];
  return {
    type: "paragraph",
    children: children as Mdast.PhrasingContent[],
    position: start && end && { start, end },
  };
}

/** The node as the author typed it. */
export function asText(node: Tag | Aside, value = node.value): Mdast.RootContent {
  const text: Mdast.Text = { type: "text", value, position: node.position };
  return node.block ? paragraph([text]) : text;
}

export function isBlank(node: Mdast.Nodes | Hast.Nodes): boolean {
  return node.type === "text" && /^[ \t\r\n]*$/.test(node.value);
}

/** Replaces each node below `parent`, children first, with what `change` gives for it. */
export function rewrite<Node extends Mdast.RootContent | Hast.RootContent>(
  parent: { children: Node[] },
  change: (node: Node, parent: { children: Node[]; type?: string }) => Node | Node[],
): void {
  const children: Node[] = [];
  for (const node of parent.children) {
    if ("children" in node) rewrite(node as unknown as { children: Node[] }, change);
    const changed = change(node, parent);
    if (Array.isArray(changed)) for (const one of changed) children.push(one);
    else children.push(changed);
  }
  parent.children = children;
}
