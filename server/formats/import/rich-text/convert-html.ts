/** HTML, from a page, a clipboard or a Word file, as MDX. */
import type * as Hast from "hast";
import { defaultHandlers, type Handle, toMdast } from "hast-util-to-mdast";
import { toString as textOf } from "hast-util-to-string";
import type * as Mdast from "mdast";
import { gfmToMarkdown } from "mdast-util-gfm";
import { mathToMarkdown } from "mdast-util-math";
import { toMarkdown } from "mdast-util-to-markdown";
import { rewrite } from "../../article/tree/nodes.ts";
import { visit } from "../../article/tree/visit.ts";
import { attach } from "../addresses.ts";
import { restore, type Work } from "../work.ts";
import { details, figure, figureAround, player } from "../write.ts";
import { classOf, elementsIn, findAll, isElement, parseHtml } from "./elements.ts";
import { tidy } from "./tidy.ts";

const noteName = /^#?_?((?:footnote|endnote)-\d+|(?:ftn|edn|ftnt)\d+|fn[:-]?\d+|cite_note-.+)$/;
const backLink = /#_?(?:(?:footnote|endnote)-ref|(?:ftn|edn|fn)ref|ftnt_ref|cite_ref)/;

/** Takes the notes out of the text, and leaves a mark where each is referred to. */
function takeNotes(tree: Hast.Root): Hast.Element[] {
  const bodies = new Map<string, Hast.Element>();
  visit(tree, "element", (node, _, parent) => {
    const name = noteName.exec(String(node.properties.id))?.[1];
    const body = node.tagName === "a" ? parent : node;
    if (name && isElement(body) && !bodies.has(name)) bodies.set(name, body);
  });
  const notes: Hast.Element[] = [];
  rewrite<Hast.RootContent>(tree, (node) => {
    if (isElement(node, /^sup$/) && elementsIn(node, /^cb-note$/).length > 0) return node.children;
    if (!isElement(node, /^a$/)) return node;
    const href = String(node.properties.href).replace(/^[^#]*/, "");
    const body = bodies.get(noteName.exec(href)?.[1] ?? "");
    if (body && !notes.includes(body)) notes.push(body);
    if (body) return { ...node, tagName: "cb-note", properties: { number: notes.indexOf(body) + 1 } };
    return backLink.test(href) ? [] : node;
  });
  rewrite<Hast.RootContent>(tree, (node) => {
    const emptied = isElement(node, /^ol$/) && elementsIn(node).length === 0;
    return emptied || notes.includes(node as Hast.Element) ? [] : node;
  });
  return notes;
}

/** Markdown's tables always have a head, and only one. */
function shapeTable(table: Hast.Element): void {
  const [first, ...rest] = findAll(table, ({ tagName }) => tagName === "tr");
  for (const cell of elementsIn(first)) {
    cell.tagName = "th";
    rewrite<Hast.RootContent>(cell, (node) => (isElement(node, /^strong$/) ? node.children : node));
  }
  for (const cell of rest.flatMap((row) => elementsIn(row))) cell.tagName = "td";
  for (const head of elementsIn(table, /^thead$/)) head.tagName = "tbody";
  for (const cell of findAll(table, ({ tagName }) => /^t[dh]$/.test(tagName))) {
    let blocks = 0;
    rewrite<Hast.RootContent>(cell, (node) => {
      if (!isElement(node, /^(?:br|p|li|div|[ou]l|h[1-6])$/)) return node;
      if (node.tagName === "br") return { ...node, tagName: "cb-break" };
      return /^(?:[ou]l|div)$/.test(node.tagName) || blocks++ === 0
        ? node.children
        : [{ ...node, tagName: "cb-break", children: [] }, ...node.children];
    });
  }
}

/** Its `hName` keeps it in its line, where a list's item would otherwise make a paragraph of it. */
const raw = (value: string): Mdast.Html => ({ type: "html", value, data: { hName: "span" } });

function write(children: Mdast.RootContent[]): string {
  const tree: Mdast.Root = { type: "root", children };
  visit(tree, (node) => {
    if (node.type === "list" || node.type === "listItem")
      node.spread =
        node.type === "listItem" && node.children.filter(({ type }) => type !== "list").length > 1;
  });
  return toMarkdown(tree, {
    bullet: "-",
    rule: "-",
    extensions: [gfmToMarkdown({ tablePipeAlign: false }), mathToMarkdown()],
    unsafe: [{ character: "{", after: "[\"'`/]" }],
  }).trim();
}

export function convertHtml(work: Work, html: string): string {
  // Beside each equation, Word puts a picture of it.
  const tree = parseHtml(html.replace(/<!\[if !msEquation\]>.*?<!\[endif\]>/gs, ""));
  const notes = takeNotes(tree);
  const inner = (nodes: Hast.RootContent[]): string =>
    write((toMdast({ type: "root", children: nodes }, { handlers }) as Mdast.Root).children);
  const own = (text: string): Mdast.Paragraph => ({
    type: "paragraph",
    children: [raw(restore(work, text).trim())],
  });
  const address = ({ properties }: Hast.Element): string =>
    attach(work, String(properties.dataSrc ?? properties.src ?? ""));
  const inline: Handle = (state, node) => [
    raw(`<${node.tagName}>`),
    ...(state.all(node) as Mdast.PhrasingContent[]),
    raw(`</${node.tagName}>`),
  ];
  const plays: Handle = (_, node) => {
    const holder = findAll(node, ({ properties }) => properties.src)[0];
    return holder && own(player(address(holder), node.properties.title?.toString()));
  };
  const handlers: Record<string, Handle> = {
    ...{
      sub: inline,
      sup: inline,
      mark: inline,
      kbd: inline,
      u: inline,
      iframe: plays,
      video: plays,
      audio: plays,
    },
    "cb-marker": () => undefined,
    "cb-break": () => raw("<br />"),
    "cb-note": (_, { properties }) => raw(`[^${properties.number}]`),
    "cb-maths": (_, { properties: { tex, display } }) =>
      display
        ? { type: "code", lang: "cb-maths", value: String(tex) }
        : raw(`$${String(tex).replace(/\s+/g, " ")}$`),
    img: (_, node) => ({
      type: "image",
      url: address(node),
      alt: String(node.properties.alt ?? "").replace(/\s+/g, " "),
    }),
    pre(state, node) {
      const language = /(?:lang(?:uage)?|highlight-source)-([\w+#]+)/.exec(
        findAll(node, () => true)
          .map(classOf)
          .join(" "),
      )?.[1];
      return { ...defaultHandlers.pre(state, node), lang: language };
    },
    table(state, node) {
      const caption = elementsIn(node, /^caption$/).map((one) => own(`**${inner(one.children)}**`));
      node.children = node.children.filter((child) => !isElement(child, /^caption$/));
      shapeTable(node);
      return [...caption, defaultHandlers.table(state, node)];
    },
    details: (_, node) =>
      own(
        details(
          work,
          elementsIn(node, /^summary$/)
            .map(textOf)
            .join(),
          inner(node.children.filter((child) => !isElement(child, /^summary$/))),
        ),
      ),
    figure(_, node) {
      const caption = inner(elementsIn(node, /^figcaption$/).flatMap(({ children }) => children)).replace(
        /^Fig(?:ure|\.)\s*\d+\s*(?:\\?[.:–-]\s*|$)/,
        "",
      );
      const rest = node.children.filter((child) => !isElement(child, /^figcaption$/));
      const [image, ...more] = findAll(node, ({ tagName }) => tagName === "img");
      const alone = image && more.length === 0 && !textOf({ type: "root", children: rest }).trim();
      return own(
        alone
          ? figure(work, { src: address(image), alt: image.properties.alt?.toString(), caption })
          : figureAround(work, inner(rest), caption),
      );
    },
  };
  const convert = (part: Hast.RootContent[]): string => {
    const root: Hast.Root = { type: "root", children: part };
    tidy(work, root);
    return inner(root.children).replace(
      /^([ >]*)```cb-maths\n(.*?)\n\1```$/gms,
      (_, lead, tex) => `${lead}$$\n${tex}\n${lead}$$`,
    );
  };
  const [article, ...others] = findAll(tree, ({ tagName }) => tagName === "article");
  const body = convert(
    article && others.length === 0 && !work.path.startsWith("pasted") ? [article] : tree.children,
  );
  return [
    body,
    ...notes.map((note, index) => `[^${index + 1}]: ${convert(note.children).replace(/\n(?=.)/g, "\n    ")}`),
  ].join("\n\n");
}
