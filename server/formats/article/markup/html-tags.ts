/** Decides what each tag that is not a component means: HTML, something to leave out, or plain text. */
import { htmlTagNames } from "html-tag-names";
import { htmlVoidElements } from "html-void-elements";
import type * as Mdast from "mdast";
import { find, html, svg } from "property-information";
import { definitionOf, definitions } from "../../../../schemas/components.ts";
import { didYouMean } from "../../../base/diagnostics.ts";
import { isBlockName } from "../syntax/parse.ts";
import { asText, component, isBlank, rewrite, type Tag } from "../tree/nodes.ts";
import type { Report } from "../tree/report.ts";
import { visit } from "../tree/visit.ts";
import { allowedElements, svgElements } from "./allowed-html.ts";
import { attributeValue } from "./attributes.ts";

const allowed = new Set(allowedElements.map((name) => name.toLowerCase()));
const frames = ["iframe", "embed", "object"];

/** `<Table>` is a component, but `<TABLE>` is old HTML. */
function isComponentName(name: string): boolean {
  return /^[A-Z]/.test(name) && !(name === name.toUpperCase() && htmlTagNames.includes(name.toLowerCase()));
}

export function resolveHtmlTags(tree: Mdast.Root, report: Report): void {
  const closed = new Set<string>();
  const opened = new Set<string>();
  visit(tree, "tag", ({ name, form }) => void (form === "close" ? closed : opened).add(name.toLowerCase()));
  rewrite<Mdast.RootContent>(tree, (node) => {
    if (node.type !== "tag") return node;
    if (isStrayCloser(node, opened) || isProse(node, closed.has(node.name.toLowerCase())))
      return asText(node);
    return isComponentName(node.name) ? node : toHtml(node, report);
  });
  unwrapParagraphs(tree);
}

/** `</s>` or `</think>` with nothing to close is a token that the author is writing about. */
function isStrayCloser({ name, form, block }: Tag, opened: Set<string>): boolean {
  if (form !== "close" || opened.has(name.toLowerCase()) || isComponentName(name)) return false;
  return !htmlTagNames.includes(name.toLowerCase()) || (name === "s" && !block);
}

/** `List<String>`, `<your name>` and `a<b and c>d` only look like tags, and a browser would swallow them. */
function isProse({ name, form, attributes, block }: Tag, closed: boolean): boolean {
  if (
    form !== "open" ||
    (definitionOf(name) &&
      definitionOf(name)?.group !== "Questions" &&
      (block || closed || attributes.length > 0 || definitionOf(name)?.group === "Packs"))
  )
    return false;
  const bare = attributes.filter(({ text, expression }) => text === undefined && expression === undefined);
  if (isComponentName(name))
    return (
      !closed &&
      bare.length === attributes.length &&
      (!block || name === name.toUpperCase() || bare.length > 0)
    );
  const lower = name.toLowerCase();
  const valued = attributes.length > bare.length;
  if (
    !valued &&
    bare.some(
      (attribute) =>
        !/^data-/.test(attribute.name) &&
        !find(html, attribute.name).boolean &&
        !find(html, attribute.name).overloadedBoolean,
    )
  ) {
    return !closed || bare.length > 1;
  }
  // `<T>` and `<A>` are type variables, and a lone `<s>` is a token in a language model.
  const needsCloser =
    !block &&
    !valued &&
    /^(?:[A-Z]|[abisuq]|code|time|address|source|path|text|var|table|line|section)$/.test(name);
  if (allowed.has(lower)) return needsCloser && !closed;
  return !closed && !(valued && htmlTagNames.includes(lower));
}

function toHtml(tag: Tag, report: Report): Mdast.RootContent | [] {
  const name = tag.name.toLowerCase();
  const { form, position } = tag;
  if (!allowed.has(name)) {
    if (form === "close") return [];
    const read = (wanted: string): unknown => {
      const attribute = tag.attributes.find((one) => one.name.toLowerCase() === wanted);
      return attribute && attributeValue(attribute, tag, report);
    };
    const src = frames.includes(name) && (read("src") ?? read("data"));
    if (typeof src === "string" && /^(?:https?:)?\/\//.test(src) && URL.canParse(src, "https://host")) {
      const title = read("title");
      return component(
        "Embed",
        { src: new URL(src, "https://host").href, title: typeof title === "string" ? title : undefined },
        [],
        tag,
      );
    }
    const hint = didYouMean(name, Object.keys(definitions));
    report.warn(
      "html-removed",
      `<${name}> cannot be used in an article, so only its content is shown.${hint}`,
      position?.start,
    );
    return [];
  }
  const attributes = tag.attributes.map((attribute) => {
    if (/^on./i.test(attribute.name)) {
      report.warn(
        "html-removed",
        `${attribute.name} is ignored, because an article cannot run script. Put it in a pack.`,
        attribute.at,
      );
      return "";
    }
    return writeAttribute(name, attribute.name, attributeValue(attribute, tag, report));
  });
  const closer =
    form === "close" || (form === "empty" && !htmlVoidElements.includes(name)) ? `</${name}>` : "";
  const value = form === "close" ? closer : `<${name}${attributes.join("")}>${closer}`;
  return { type: "html", value, position, data: { block: tag.block } };
}

/** Takes HTML's spelling or JSX's, such as `className` and `style={{ fontSize: 12 }}`. */
function writeAttribute(element: string, name: string, value: unknown): string {
  if (value === undefined || value === null || value === false || !/^[\w:-]+$/.test(name)) return "";
  const declaration = ([key, one]: [string, unknown]): string => {
    const unit =
      typeof one === "number" && !/^(?:opacity|flex|fontWeight|lineHeight|columns|gridColumn)/.test(key)
        ? "px"
        : "";
    return typeof one === "object" ? "" : `${key.replace(/[A-Z]/g, "-$&").toLowerCase()}:${one}${unit}`;
  };
  const text =
    value === true
      ? ""
      : typeof value === "object"
        ? Object.entries(value).map(declaration).join(";")
        : String(value);
  const { attribute } = find(svgElements.some((one) => one.toLowerCase() === element) ? svg : html, name);
  return ` ${attribute}="${text.toWellFormed().replaceAll("&", "&amp;").replaceAll('"', "&quot;")}"`;
}

declare module "mdast" {
  interface HtmlData {
    block?: boolean;
  }
}

/** Text that starts with a block's tag, or hugs the tag above it, belongs to that HTML and gets no `<p>`. */
function unwrapParagraphs(tree: Mdast.Root): void {
  visit(tree, "paragraph", (node, index = 0, parent) => {
    const first = node.children.find((child) => !isBlank(child));
    const above = parent?.children[index - 1];
    const startsBlock = first?.type === "html" && isBlockName(/\w+/.exec(first.value)?.[0] ?? "");
    const opens = above?.type === "html" && above.data?.block && !/<\/|^<(?:br|hr|img)\b/.test(above.value);
    const hugs = opens && above.position?.end.line === (node.position?.start.line ?? 0) - 1;
    if (parent && (startsBlock || hugs))
      parent.children[index] = { type: "fragment", children: node.children, position: node.position };
  });
}
