import Slugger from "github-slugger";
import type * as Hast from "hast";
import { componentNode, isBlank } from "../tree/nodes.ts";
import type { Report } from "../tree/report.ts";
import { SKIP, visit } from "../tree/visit.ts";
import { isReserved, mayAnchor } from "./to-html.ts";

export interface Heading {
  id: string;
  depth: number;
  text: string;
}

/** Without its margin notes. */
function plainText(node: Hast.Nodes): string {
  if (node.type === "text") return node.value;
  if (!("children" in node) || (node.type === "element" && node.data?.use?.name === "Note")) return "";
  return node.children.map(plainText).join("");
}

const headingText = (node: Hast.Element): string => plainText(node).replace(/\s+/g, " ").trim();

/** Gives every heading an anchor: its `{#id}`, else its own `id`, else one made from its words. */
export function anchorHeadings(tree: Hast.Root, report: Report): Heading[] {
  const slugger = new Slugger();
  const elements: Hast.Element[] = [];
  visit(tree, "element", (node) => {
    if (node.data?.use?.name === "Note") return SKIP;
    if (/^h[1-6]$/.test(node.tagName)) {
      elements.push(node);
      takeExplicitId(node, report);
    }
    if (typeof node.properties.id === "string") slugger.occurrences[node.properties.id] = 0;
    return undefined;
  });
  return elements.map((node) => {
    const text = headingText(node);
    const words =
      isReserved(text.replace(/^\W+/, "").replace(" ", "-")) || !/[\p{L}\p{N}]/u.test(text)
        ? `section ${text}`.trim()
        : text;
    const id = String(node.properties.id || slugger.slug(words));
    node.properties.id = id;
    node.children.push(componentNode("Anchor", { id }));
    return { id, depth: Number(node.tagName[1]), text };
  });
}

/** `{#id}` as in Pandoc and Docusaurus, `{: #id}` as in Jekyll, or `[[id]]` as in Hugging Face's docs. */
function takeExplicitId(heading: Hast.Element, report: Report): void {
  const last = heading.children.at(-1);
  const match = last?.type === "text" && /\{:? ?#([^\s{}]+) ?\}\s*$|\[\[([\w.-]+)\]\]\s*$/.exec(last.value);
  if (!match) return;
  const id = match[1] ?? match[2] ?? "";
  last.value = last.value.slice(0, match.index).trimEnd();
  if (mayAnchor(id, heading.position?.start, report)) heading.properties.id = id;
}

/** An opening `# Heading` is the title, unless the front matter gives another. It is taken out of the body. */
export function takeTitle(
  tree: Hast.Root,
  headings: Heading[],
  given: string | undefined,
): Hast.Element | undefined {
  const index = tree.children.findIndex((node) => !isBlank(node));
  const first = tree.children[index];
  if (first?.type !== "element" || first.tagName !== "h1" || (given && given !== headings[0]?.text))
    return undefined;
  tree.children.splice(index, 1);
  first.children.pop();
  return first;
}
