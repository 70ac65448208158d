/** Finds the marks by which text mentions a source, a figure or an equation, and replaces them. */
import type * as Hast from "hast";
import { toString as textOf } from "hast-util-to-string";
import type { Point } from "../tree/report.ts";

/** Undefined leaves the mark as it was typed. */
type Replace = (match: RegExpExecArray, at: Point | undefined) => Hast.ElementContent[] | undefined;

export const text = (value: string): Hast.Text => ({ type: "text", value });

export function element(
  tagName: string,
  properties: Hast.Properties,
  ...children: Hast.ElementContent[]
): Hast.Element {
  return { type: "element", tagName, properties, children };
}

function split({ value, position }: Hast.Text, pattern: RegExp, replace: Replace): Hast.ElementContent[] {
  const parts: Hast.ElementContent[] = [];
  let [done, seen, at] = [0, 0, position?.start];
  const keep = (end?: number): void => void parts.push({ ...text(value.slice(done, end)), position: from });
  let from = position;
  for (const match of value.matchAll(pattern)) {
    at &&= advance(at, value.slice(seen, match.index));
    seen = match.index;
    const replacement = replace(match, at);
    if (!replacement) continue;
    keep(match.index);
    parts.push(...replacement);
    done = match.index + match[0].length;
    from = position && at && { start: advance(at, match[0]), end: position.end };
  }
  if (done < value.length) keep();
  return parts;
}

function advance({ line, column }: Point, over: string): Point {
  const lines = over.split("\n");
  return {
    line: line + lines.length - 1,
    column: (lines.length > 1 ? 1 : column) + (lines.at(-1)?.length ?? 0),
  };
}

/** Goes in reading order, through prose and captions but not code, maths or links. A caption gets no links. */
export function replaceMentions(parent: Hast.Root | Hast.Element, pattern: RegExp, replace: Replace): void {
  parent.children = parent.children.flatMap((node): Hast.ElementContent[] => {
    if (node.type === "text") return node.value.search(pattern) < 0 ? [node] : split(node, pattern, replace);
    if (node.type !== "element") return [node as Hast.ElementContent];
    const { name, props } = node.data?.use ?? {};
    if (typeof props?.caption === "string") {
      const parts = split({ ...text(props.caption), position: node.position }, pattern, (match) =>
        replace(match, node.position?.start),
      );
      props.caption = textOf({ type: "root", children: parts });
    }
    if (!["pre", "code", "a", "svg", "math"].includes(node.tagName) && name !== "Maths" && name !== "Code")
      replaceMentions(node, pattern, replace);
    return [node];
  });
}
