import type * as Hast from "hast";
import { raw } from "hast-util-raw";

import { visit } from "../../article/tree/visit.ts";

export const parseHtml = (html: string): Hast.Root =>
  raw({ type: "root", children: [{ type: "raw", value: html }] }) as Hast.Root;

export const isElement = (node: Hast.Nodes | undefined, name?: RegExp): node is Hast.Element =>
  node?.type === "element" && (!name || name.test(node.tagName));

export const elementsIn = (parent: Hast.Parents | undefined, name?: RegExp): Hast.Element[] =>
  parent?.children.flatMap((child) => (isElement(child, name) ? [child] : [])) ?? [];

export function findAll(tree: Hast.Nodes, test: (element: Hast.Element) => unknown): Hast.Element[] {
  const found: Hast.Element[] = [];
  visit(tree, "element", (node) => void (test(node) && found.push(node)));
  return found;
}

export const classOf = ({ properties }: Hast.Element): string =>
  [properties.className ?? []].flat().join(" ");
export const styleOf = ({ properties }: Hast.Element): string =>
  String(properties.style ?? "")
    .replace(/\s+/g, "")
    .toLowerCase();
