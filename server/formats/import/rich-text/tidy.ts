/** Word, Google Docs and web pages say with styles what HTML has elements for. This puts the elements in. */
import type * as Hast from "hast";
import { toString as textOf } from "hast-util-to-string";
import { element, text } from "../../article/html/mentions.ts";
import { rewrite } from "../../article/tree/nodes.ts";
import { type Work, warn } from "../work.ts";
import { classOf, elementsIn, findAll, isElement, styleOf } from "./elements.ts";
import { equationToTex, findEquation } from "./equations.ts";

type Node = Hast.RootContent;

export const isEmpty = (node: Hast.Nodes): boolean =>
  !textOf(node).trim() &&
  findAll(node, ({ tagName }) => /^(?:img|hr|cb-|video|iframe|input)/.test(tagName)).length === 0;

export function formula(
  work: Work,
  equation: Hast.Element,
  display: boolean,
  given?: string,
): Hast.ElementContent {
  const tex = given ?? equationToTex(equation);
  if (tex) return element("cb-maths", { tex, display: display ? "block" : undefined }, text(tex));
  warn(
    work,
    "equation-lost",
    `An equation could not be converted, so only its letters are kept: ${textOf(equation).slice(0, 80)}. Type it again between $ signs.`,
  );
  return text(textOf(equation));
}

function findMaths(work: Work, node: Hast.Element): Node | undefined {
  if (node.tagName === "script" && /^math\/tex/.test(String(node.properties.type)))
    return formula(work, node, /display/.test(String(node.properties.type)), textOf(node));
  if (
    node.tagName !== "math" &&
    node.tagName !== "mjx-container" &&
    !/^(?:katex|katex-display|mwe-math-element.*)$/.test(classOf(node))
  )
    return undefined;
  const [done] = findAll(node, ({ tagName }) => tagName === "cb-maths");
  if (done) return done;
  const [annotation] = findAll(
    node,
    ({ tagName, properties }) => tagName === "annotation" && /tex/i.test(String(properties.encoding)),
  );
  return formula(work, node, node.properties.display === "block", annotation && textOf(annotation).trim());
}

function fromStyle(work: Work, node: Hast.Element): Node[] {
  const style = styleOf(node);
  const names = [
    /font-family:[^;]*(?:courier|consolas|monaco|mono\b)/.test(style) && "code",
    /font-weight:(?:bold|[6-9]00)/.test(style) && "strong",
    /font-style:italic/.test(style) && "em",
    /text-decoration[\w-]*:[^;]*line-through/.test(style) && "del",
    /vertical-align:super/.test(style) && "sup",
    /vertical-align:sub/.test(style) && "sub",
  ];
  let inside = node.children;
  for (const name of names)
    if (name) inside = [tidyElement(work, element(name, {}, ...inside))].flat() as Hast.ElementContent[];
  return inside;
}

const marks = /^(?:strong|em|del|code)$/;

function tidyElement(work: Work, node: Hast.Element): Node | Node[] {
  const [name, style, names] = [node.tagName, styleOf(node), classOf(node)];
  const maths = findMaths(work, node);
  if (maths) return maths;
  if (
    /^(?:script|style|head|title|xml|nav|button|noscript|template|o:p|v:\w+)$/.test(name) ||
    /display:none|mso-hide:all/.test(style) ||
    /Apple-interchange-newline|^MathJax|headerlink/.test(names)
  )
    return [];
  if (name === "svg") {
    if (findAll(node, () => true).length > 5)
      warn(
        work,
        "no-counterpart",
        "A drawing made of SVG elements is left out. Save it as a file, and add that.",
      );
    return [];
  }
  if (style.includes("mso-list:ignore")) return element("cb-marker", { sign: textOf(node).trim() });
  // Google Docs wraps all that is copied in a <b> that is not bold.
  if (name === "b" && /font-weight:(?:normal|400)/.test(style)) return node.children;
  if (name === "span" || name === "font") return fromStyle(work, node);
  node.tagName = { b: "strong", i: "em", s: "del", strike: "del" }[name] ?? name;
  if (name === "p")
    node.tagName = /\b(?:MsoTitle|title)\b/.test(names)
      ? "h1"
      : /Mso(?:Intense)?Quote/.test(names)
        ? "blockquote"
        : /MsoCaption/.test(names)
          ? "figcaption"
          : name;
  if (name === "a") {
    const href = String(node.properties.href ?? "");
    if (!href || /^\s*javascript:/i.test(href)) return node.children;
    if (href.startsWith("https://www.google.com/url?"))
      node.properties.href = new URL(href).searchParams.get("q") ?? href;
  }
  if (/^(?:h[1-6]|th|figcaption)$/.test(node.tagName))
    rewrite<Node>(node, (inner) => (isElement(inner, /^strong$/) ? inner.children : inner));
  if (name === "a") rewrite<Node>(node, (inner) => (isElement(inner, /^u$/) ? inner.children : inner));
  if (/^(?:p|h[1-6]|strong|em|del|su[bp]|a)$/.test(node.tagName) && isEmpty(node))
    return /^[ph]/.test(node.tagName) || !textOf(node) ? [] : text(" ");
  if (marks.test(node.tagName) && node.tagName !== "code") {
    // Markdown's marks must touch their words.
    const [first, last] = [node.children[0], node.children.at(-1)];
    const [before, after] = [
      first?.type === "text" && /^\s/.test(first.value),
      last?.type === "text" && /\s$/.test(last.value),
    ];
    if (first?.type === "text") first.value = first.value.trimStart();
    if (last?.type === "text") last.value = last.value.trimEnd();
    return [...(before ? [text(" ")] : []), node, ...(after ? [text(" ")] : [])];
  }
  return node;
}

const isGap = (node: Node): boolean =>
  node.type === "comment" || (node.type === "text" && !node.value.trim());

/** A style such as List Bullet 2 is the first level of a list of its own. */
function levelOf(paragraph: Hast.Element): number {
  const level = Number(/mso-list:l\d+level(\d+)/.exec(styleOf(paragraph))?.[1]);
  return Math.max(level, Number(/MsoList(?:Bullet|Number)(\d)/.exec(classOf(paragraph))?.[1] ?? 0));
}

/** Word's lists are paragraphs that each say their level; Google's inner lists are beside their items. */
function joinSiblings(parent: Hast.Parents): void {
  const joined: Node[] = [];
  let open: Hast.Element[] = [];
  for (const node of parent.children) {
    const level = isElement(node, /^p$/) && levelOf(node);
    const [last, solid] = [joined.at(-1), joined.findLast((one) => !isGap(one))];
    if (level && isElement(node)) {
      const sign = String(findAll(node, ({ tagName }) => tagName === "cb-marker")[0]?.properties.sign);
      const kind = /^\(?\w+[.)]/.test(sign) ? "ol" : "ul";
      open = open.slice(0, open[level - 1]?.tagName === kind ? level : level - 1);
      if (open.length < level) {
        const list = element(kind, { start: Number(/^\(?(\d+)[.)]$/.exec(sign)?.[1] ?? 1) });
        (elementsIn(open.at(-1)).at(-1)?.children ?? joined).push(list);
        open.push(list);
      }
      open.at(-1)?.children.push(element("li", {}, ...node.children));
      continue;
    }
    if (!isGap(node)) open = [];
    if (isElement(node, marks) && isElement(last) && last.tagName === node.tagName)
      last.children.push(...node.children);
    else if (isElement(node, /^[ou]l$/) && isElement(solid, /^li$/)) solid.children.push(node);
    else if (isElement(node, /^figcaption$/) && isElement(solid, /^p$/) && !textOf(solid).trim())
      Object.assign(solid, { tagName: "figure", children: [...solid.children, node] });
    else joined.push(node);
  }
  parent.children = joined as Hast.ElementContent[];
}

export function tidy(work: Work, tree: Hast.Root): void {
  rewrite<Node>(tree, (node) => {
    if (node.type === "text") node.value = node.value.replace(/[\u200b\ufeff]/g, "");
    if (node.type === "comment") {
      const equation = node.value.includes("msEquation") && findEquation(node.value);
      return equation ? formula(work, equation, equation.tagName === "m:omathpara") : [];
    }
    if (node.type !== "element") return node;
    joinSiblings(node);
    return tidyElement(work, node);
  });
  joinSiblings(tree);
}
