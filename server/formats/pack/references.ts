import { type DefaultTreeAdapterTypes as Html, parse } from "parse5";

/** A URL that a page or stylesheet loads, and where in the text it starts. */
export interface Reference {
  url: string;
  offset: number;
  /** A link to follow or a base to resolve against, rather than a file to load. */
  navigates?: boolean;
}

export interface Page {
  document: Html.Document;
  elements: Html.Element[];
}

export function parsePage(html: string): Page {
  const document = parse(html, { sourceCodeLocationInfo: true });
  const elements: Html.Element[] = [];
  const stack: Html.Node[] = [document];
  for (let node = stack.pop(); node; node = stack.pop()) {
    if ("tagName" in node) elements.push(node);
    const children =
      "content" in node ? node.content.childNodes : "childNodes" in node ? node.childNodes : [];
    for (const child of children.toReversed()) stack.push(child);
  }
  return { document, elements };
}

export function attributeOf(element: Html.Element, name: string): string | undefined {
  return element.attrs.find((attribute) => attribute.name === name)?.value;
}

export function cssReferences(css: string, base = 0): Reference[] {
  const pattern =
    /\/\*[\s\S]*?(?:\*\/|$)|(?:url\(\s*|@import\s*(?=["']))(?:"([^"\n]*)"|'([^'\n]*)'|([^\s"'()]+))/dgi;
  return [...css.matchAll(pattern)].flatMap((match) => {
    const group = [1, 2, 3].find((index) => match[index]) ?? 0;
    return group ? [{ url: match[group] ?? "", offset: base + (match.indices?.[group]?.[0] ?? 0) }] : [];
  });
}

const loadingLinks = /\b(?:stylesheet|preload|modulepreload)\b/i;

export function pageReferences(html: string, { elements }: Page): Reference[] {
  return elements.flatMap((element) => {
    const found = element.attrs.flatMap(({ name, prefix, value }): Reference[] => {
      const place = element.sourceCodeLocation?.attrs?.[prefix ? `${prefix}:${name}` : name];
      if (!place || !/^(?:src|href|poster|data|background|srcset|style)$/.test(name)) return [];
      const typed = html.slice(place.startOffset, place.endOffset);
      const offset = place.startOffset + (/^[^=]*=\s*["']?\s*/.exec(typed)?.[0].length ?? 0);
      if (name === "style") return cssReferences(typed.replaceAll("&quot;", "      "), place.startOffset);
      if (name === "srcset") {
        const candidates = html.slice(offset, place.endOffset).matchAll(/(?<=^|,\s*)[^\s,"'][^\s"']*/g);
        return [...candidates].map((match) => ({
          url: match[0].replace(/,$/, ""),
          offset: offset + match.index,
        }));
      }
      if (name === "data" && element.tagName !== "object") return [];
      const link = element.tagName === "link" && !loadingLinks.test(attributeOf(element, "rel") ?? "");
      return [
        { url: value.trim(), offset, navigates: link || ["a", "area", "base"].includes(element.tagName) },
      ];
    });
    const text = element.tagName === "style" ? element.childNodes[0]?.sourceCodeLocation : undefined;
    return text
      ? [...found, ...cssReferences(html.slice(text.startOffset, text.endOffset), text.startOffset)]
      : found;
  });
}
