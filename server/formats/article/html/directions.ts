import type * as Hast from "hast";
import { type Direction, directionIn, directionOf } from "../../direction.ts";

const blocks = /^(?:p|h[1-6]|ul|ol|dl|blockquote|table|td|th)$/;

function proseOf(node: Hast.Nodes): string {
  if (node.type === "text") return node.value;
  if (node.type !== "element" || node.tagName === "code") return "";
  return ["Maths", "Code", "Note"].includes(node.data?.use?.name ?? "")
    ? ""
    : node.children.map(proseOf).join("");
}

/** Turns each block whose words run against those round it, such as a Hebrew quotation or a cell with `-1`. */
export function markDirections(body: Hast.Root, lang: string | undefined): void {
  const mark = (parent: Hast.Parents, around: Direction): void => {
    for (const node of parent.children) {
      if (node.type !== "element" || node.properties.dir) continue;
      const own = blocks.test(node.tagName) ? directionIn(proseOf(node), around) : around;
      if (own !== around) node.properties.dir = own;
      mark(node, own);
    }
  };
  mark(body, directionOf(lang));
}
