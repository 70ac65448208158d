import type * as Hast from "hast";
import { isBlockName } from "../article/syntax/parse.ts";
import { isBlock } from "../article/tree/kinds.ts";
import { componentNode } from "../article/tree/nodes.ts";
import { visit } from "../article/tree/visit.ts";

/** Takes the notes out of some words, and leaves their marks. */
function takeNotes(words: Hast.ElementContent[]): Hast.Element[] {
  return words.flatMap((node) => {
    if (node.type !== "element") return [];
    const use = node.data?.use;
    if (!use) return takeNotes(node.children);
    if (use.name !== "Note" || !use.props.first) return [];
    const note = componentNode("Note", { ...use.props, marked: false }, node.children.splice(0));
    use.props.first = false;
    return [note];
  });
}

/** Puts each note after its paragraph, so that it splits no sentence where there is no margin for it. */
export function settleNotes(body: Hast.Root): void {
  visit(body, "element", ({ tagName, properties: { className }, children }) => {
    if (tagName !== "p" && tagName !== "li" && String(className) !== "cb-p") return;
    const block = children.findIndex(
      (node) =>
        node.type === "element" &&
        (node.data?.use ? isBlock(node.data.use) : isBlockName(node.tagName) || node.tagName === "div"),
    );
    const words = children.slice(0, block < 0 ? undefined : block);
    const notes = takeNotes(words);
    if (notes.length === 0) return;
    const properties = { className: ["cb-noted"] };
    children.splice(
      0,
      words.length,
      { type: "element", tagName: "span", properties, children: words },
      ...notes,
    );
  });
}
