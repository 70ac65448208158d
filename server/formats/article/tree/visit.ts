import type { Node, Parent } from "unist";
import type { visit as libraryVisit } from "unist-util-visit";

export const SKIP = "skip";
export const EXIT = false;

type Visitor = (node: Node, index?: number, parent?: Parent) => unknown;

/**
 * `unist-util-visit`, for a test that is a type's name or absent. The library searches each node's siblings for
 * its index, which on a long article makes every pass take time that grows with the square of its length.
 */
export const visit = ((tree: Node, first: string | Visitor, second?: Visitor): void => {
  const [type, visitor] = second ? [first, second] : [undefined, first as Visitor];
  const walk = (node: Node, index?: number, parent?: Parent): boolean => {
    const verdict = !type || node.type === type ? visitor(node, index, parent) : undefined;
    const children = verdict === SKIP ? undefined : (node as Partial<Parent>).children;
    return (
      verdict !== EXIT && (children?.every((child, place) => walk(child, place, node as Parent)) ?? true)
    );
  };
  walk(tree);
}) as typeof libraryVisit;
