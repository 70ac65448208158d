/** Puts small stylesheets in the entry page, as `carry-scripts.ts` does scripts, unless the pack might notice. */
import type { DefaultTreeAdapterTypes as Html } from "parse5";
import { type FindPath, folderOf, isOwnUrl, isRootUrl, pathOfUrl } from "../../paths.ts";
import { detectEncoding } from "../../text.ts";
import { attributeOf, cssReferences, type Page } from "../references.ts";
import { type Edit, replaceKeepingLines, toDataUrl } from "./edits.ts";

/** All of a pack's code is read, so there must be little of it. */
export const mostInlined = 256 * 1024;
export const isCode = (path: string): boolean => /\.(?:[cm]?js|css)$/i.test(path);

/** Code that looks at its own tags. */
const looksAtTags = /styleSheets|["'`]link\b|\[(?:href|rel)\b|(?:inner|outer)HTML\b(?!\s*\+?=)/i;

interface InlineInput {
  path: string;
  text: string;
  page: Page;
  /** Every script and stylesheet of the pack, by path. */
  code: Map<string, Uint8Array>;
  find: FindPath;
}

export function inlineStyles({ path, text, page, code, find }: InlineInput): Edit[] {
  if ([...code.values()].some((bytes) => detectEncoding(bytes) !== "utf-8")) return [];
  if (page.elements.some(({ tagName }) => tagName === "base") || /content-security-policy/i.test(text))
    return [];
  const sources = new Map([...code].map(([file, bytes]) => [file, new TextDecoder().decode(bytes)]));
  const everything = [text, ...sources.values()].join("\n");
  if (looksAtTags.test(everything)) return [];

  return page.elements.filter(isPlainStylesheet).flatMap((element): Edit[] => {
    const url = attributeOf(element, "href")?.trim() ?? "";
    const place = element.sourceCodeLocation?.attrs?.href;
    const file = isOwnUrl(url) && !isRootUrl(url) ? find(folderOf(path) + pathOfUrl(url)) : undefined;
    const source = file && sources.get(file);
    if (!place || !file || !source || !/\.css$/i.test(file)) return [];
    // Named twice, it may be preloaded or swapped too.
    const named = file.slice(folderOf(file).length).toLowerCase();
    if (everything.toLowerCase().split(named).length !== 2 || needsItsAddress(source)) return [];
    return [replaceKeepingLines(text, place, `href="${toDataUrl("text/css", source)}"`)];
  });
}

/** Any other attribute, such as an ID, may be there for the pack's code to find the tag by. */
function isPlainStylesheet(element: Html.Element): boolean {
  const isPlain = element.attrs.every(({ name }) =>
    /^(?:href|rel|type|media|charset|crossorigin)$/.test(name),
  );
  return isPlain && element.tagName === "link" && attributeOf(element, "rel") === "stylesheet";
}

function needsItsAddress(source: string): boolean {
  return /image-set\(/i.test(source) || cssReferences(source).some(({ url }) => !url.startsWith("data:"));
}
