/** A link definition or a macro is written once and used many times, so a short text can make a huge page. */
import type * as Mdast from "mdast";
import { type Point, TooComplex } from "./report.ts";
import { visit } from "./visit.ts";

/** Returns a function that is told of each piece of output, and ends the compile when they add up past `most`. */
export function limitGrowth(what: string, most: number): (length: number, at?: Point) => void {
  let room = most;
  return (length, at) => {
    room -= length;
    if (room >= 0) return;
    const message = `The article's ${what} make over ${most / 1e6} MB of HTML. Shorten what they repeat, or split the article.`;
    throw new TooComplex(message, at);
  };
}

export function refuseSwollenLinks(tree: Mdast.Root): void {
  const lengths = new Map<string, number>();
  visit(tree, "definition", ({ identifier, url, title }) => {
    if (!lengths.has(identifier)) lengths.set(identifier, url.length + (title?.length ?? 0));
  });
  const grow = limitGrowth("reference links", 20e6);
  visit(tree, (node) => {
    if (node.type === "linkReference" || node.type === "imageReference")
      grow(lengths.get(node.identifier) ?? 0, node.position?.start);
  });
}
