import type { Node, Parent } from "unist";
import { TooComplex } from "./report.ts";

export const mostDepth = 100;
export const tooDeep = `Lists, quotations or tags are nested over ${mostDepth} deep. Look for tags that are opened and never closed.`;

/** Before parsing, which is slow on lines such as `> > > > …`. */
export function refuseDeepLines(source: string): void {
  const deep = new RegExp(`^(?:[ \\t]{0,4}(?:>|[-+*][ \\t]|\\d{1,9}[.)][ \\t])){${mostDepth * 2}}`, "m").exec(
    source,
  );
  if (deep)
    throw new TooComplex(tooDeep, { line: source.slice(0, deep.index).split("\n").length, column: 1 });
}

/** Before any stage that recurses. */
export function refuseDeepTree(tree: Node): void {
  let level = [tree];
  for (let depth = 0; level.length > 0; depth++) {
    if (depth > mostDepth) throw new TooComplex(tooDeep, level[0]?.position?.start);
    const next: Node[] = [];
    for (const node of level) for (const child of (node as Partial<Parent>).children ?? []) next.push(child);
    level = next;
  }
}
