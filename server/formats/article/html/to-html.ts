/** From the Markdown tree to a safe HTML tree. */
import type * as Hast from "hast";
import { raw } from "hast-util-raw";
import { sanitize } from "hast-util-sanitize";
import parseStyle from "inline-style-parser";
import type * as Mdast from "mdast";
import { type State, toHast } from "mdast-util-to-hast";
import { quote } from "../../../base/diagnostics.ts";
import { allowedStyles, schema } from "../markup/allowed-html.ts";
import { refuseDeepTree } from "../tree/depth.ts";
import { type Component, componentElement, componentNode, type Fragment, rewrite } from "../tree/nodes.ts";
import type { Point, Report } from "../tree/report.ts";
import { visit } from "../tree/visit.ts";

/** A component while the HTML round it is parsed. Tags inside it can neither close it nor leak out of it. */
interface Sealed extends Hast.Parent {
  type: "sealed";
  index: number;
}

declare module "hast" {
  interface RootContentMap {
    sealed: Sealed;
  }
  interface ElementContentMap {
    sealed: Sealed;
  }
}

export function toSafeHtml(tree: Mdast.Root, report: Report): Hast.Root {
  const components: Component[] = [];
  const handlers = {
    component: (state: State, node: Component): Sealed => ({
      type: "sealed",
      index: components.push(node) - 1,
      children: state.all(node),
      position: node.position,
    }),
    fragment: (state: State, node: Fragment) => state.all(node),
  };
  let hasHtml = false;
  visit(tree, "html", () => {
    hasHtml = true;
  });
  const loose = toHast(tree, { allowDangerousHtml: true, handlers });
  const parsed = (hasHtml ? raw(loose, { passThrough: ["sealed"] }) : loose) as Hast.Root;
  refuseDeepTree(parsed);

  rewrite<Hast.RootContent>(parsed, (node) => {
    if (node.type === "element")
      return node.tagName === componentElement ? node.children : tidy(node, report);
    const use = node.type === "sealed" && components[node.index];
    return use
      ? {
          ...componentNode(use.name, use.props, node.children as Hast.ElementContent[]),
          position: node.position,
        }
      : node;
  });
  return sanitize(parsed, schema) as Hast.Root;
}

/** IDs and classes that start like this are the site's own. */
export function isReserved(name: string): boolean {
  return /^(?:ww_|cb-)/i.test(name);
}

/** Says so if it may not. */
export function mayAnchor(id: string, at: Point | undefined, report: Report): boolean {
  if (!isReserved(id)) return true;
  const message = `${quote(id)} cannot be an anchor: those that start with ww_ or cb- are Cuebook's own.`;
  report.warn("reserved-id", message, at);
  return false;
}

/** The rules that the sanitiser's schema cannot state. */
function tidy(element: Hast.Element, report: Report): Hast.Element {
  const { properties } = element;
  const at = element.position?.start;
  for (const key of ["id", "name"]) {
    if (!mayAnchor(String(properties[key]), at, report)) delete properties[key];
  }
  if (Array.isArray(properties.className)) {
    properties.className = properties.className.filter(
      (name) => !isReserved(String(name)) && !/^(?:katex|shiki)/.test(String(name)),
    );
  }
  for (const key of ["href", "src"]) {
    const url = properties[key];
    if (typeof url !== "string") continue;
    const scheme = /^[a-z][a-z\d+.-]*(?=:)/i.exec(url.trim())?.[0].toLowerCase();
    if (!scheme) continue;
    properties[key] = scheme + url.trim().slice(scheme.length);
    if (!schema.protocols?.[key]?.includes(scheme))
      report.warn("url-removed", `A ${scheme}: address cannot be used here. Use https:.`, at);
    else if (key === "src" && scheme === "http")
      report.warn(
        "insecure-media",
        `${quote(url)} will not load. Use its https: address, or upload the file.`,
        at,
      );
  }
  if (typeof properties.style === "string") {
    const { kept, dropped } = filterStyle(properties.style);
    properties.style = kept.join(";") || undefined;
    if (dropped.length > 0)
      report.warn(
        "style-removed",
        `The style ${quote(dropped.join("; "))} cannot be used in an article. Use a pack for free layout.`,
        at,
      );
  }
  return element;
}

function filterStyle(style: string): { kept: string[]; dropped: string[] } {
  const result = { kept: [] as string[], dropped: [] as string[] };
  try {
    for (const item of parseStyle(style)) {
      if (item.type !== "declaration") continue;
      const property = item.property.toLowerCase();
      const value = item.value.replace(/\s*!important$/i, "");
      // Plain values and colours only: no URL, no calculation, nothing negative.
      const plain =
        /^(?:[\w\s.,%#/-]|"[\w\s-]*"|'[\w\s-]*')+$/.test(
          value.replace(/\b(?:rgba?|hsla?|oklch|repeat)\([\w\s.,%/]*\)/gi, "x"),
        ) && !/-[\d.]/.test(value);
      if (allowedStyles.test(property) && plain)
        result.kept.push(`${property}: ${withinPhone(property, value)}`);
      else result.dropped.push(`${property}: ${value}`);
    }
  } catch {
    result.dropped.push(style);
  }
  return result;
}

/** A length that would push words off a narrow page gives way there. */
function withinPhone(property: string, value: string): string {
  const [, amount, unit] = /^([\d.]+)(px|r?em)$/.exec(value) ?? [];
  if (!(Number(amount) * (unit === "px" ? 1 : 16) > 160)) return value;
  if (property === "min-width") return `min(${value}, 100%)`;
  return /^(?:margin|padding)-(?:left|right|inline)/.test(property) ? `min(${value}, 50%)` : value;
}
