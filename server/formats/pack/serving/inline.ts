/**
 * Chromium downloads a sandboxed frame's scripts and styles on every view, but caches its entry page. So they
 * travel in that page, as `data:` URLs, which keep the order, `defer`, `async` and events of a file of their own.
 * A file stays apart whenever the pack might notice the difference.
 */
import type { DefaultTreeAdapterTypes as Html } from "parse5";
import { inlinedFrom } from "../../../../schemas/prelude.ts";
import { encodePath, type FindPath, folderOf, isOwnUrl, isRootUrl, pathOfUrl } from "../../paths.ts";
import { detectEncoding } from "../../text.ts";
import { attributeOf, cssReferences, type Page } from "../references.ts";
import type { Edit } from "./edits.ts";

/** All of a pack's code is read, so there must be little of it. */
export const mostInlined = 256 * 1024;
export const isCode = (path: string): boolean => /\.(?:[cm]?js|css)$/i.test(path);

/** Code that looks at its own tags, or works out where it came from. */
const looksAtTags =
  /currentScript|\.scripts\b|styleSheets|["'`](?:script|link)\b|\[(?:src|href|rel)\b|\.stack\b|(?:inner|outer)HTML\b(?!\s*\+?=)/i;

export interface InlineInput {
  path: string;
  text: string;
  page: Page;
  /** Every script and stylesheet of the pack, by path. */
  code: Map<string, Uint8Array>;
  find: FindPath;
  prefix: string;
}

export function inlineCode({ path, text, page, code, find, prefix }: InlineInput): Edit[] {
  if ([...code.values()].some((bytes) => detectEncoding(bytes) !== "utf-8")) return [];
  if (page.elements.some(({ tagName }) => tagName === "base") || /content-security-policy/i.test(text))
    return [];
  const sources = new Map([...code].map(([file, bytes]) => [file, new TextDecoder().decode(bytes)]));
  const everything = [text, ...sources.values()].join("\n");
  if (looksAtTags.test(everything)) return [];

  return page.elements.flatMap((element): Edit[] => {
    const name = addressAttribute(element);
    const url = (name && attributeOf(element, name)?.trim()) ?? "";
    const place = name && element.sourceCodeLocation?.attrs?.[name];
    const file = isOwnUrl(url) && !isRootUrl(url) ? find(folderOf(path) + pathOfUrl(url)) : undefined;
    const source = file && sources.get(file);
    if (!place || !file || !source || /\.css$/i.test(file) !== (name === "href")) return [];
    // Named twice, it may be imported or preloaded too, and a module would then run twice.
    const named = file.slice(folderOf(file).length).toLowerCase();
    if (everything.toLowerCase().split(named).length !== 2 || needsItsAddress(file, source)) return [];

    const address = prefix + encodePath(file);
    const data =
      name === "href"
        ? toDataUrl("text/css", source)
        : toDataUrl("text/javascript", `${source}\n//# sourceURL=${address}`);
    // The line breaks stay, so that errors further down name the lines that the author sees.
    const breaks = text.slice(place.startOffset, place.endOffset).replace(/[^\n]/g, "");
    const insert = `${name}="${data}" ${inlinedFrom}="${encodePath(file)}"${breaks}`;
    return [{ offset: place.startOffset, remove: place.endOffset - place.startOffset, insert }];
  });
}

/** Any other attribute, such as an ID, may be there for the pack's code to find the tag by. */
function addressAttribute(element: Html.Element): "src" | "href" | undefined {
  const plain = /^(?:src|href|rel|type|media|defer|async|charset|crossorigin)$/;
  if (!element.attrs.every(({ name }) => plain.test(name))) return undefined;
  if (element.tagName === "script") return "src";
  return element.tagName === "link" && attributeOf(element, "rel") === "stylesheet" ? "href" : undefined;
}

function needsItsAddress(file: string, source: string): boolean {
  if (!/\.css$/i.test(file)) return /\bimport\b|\bfrom\s*["']|sourceMappingURL/.test(source);
  return /image-set\(/i.test(source) || cssReferences(source).some(({ url }) => !url.startsWith("data:"));
}

/** Less escaping than `encodeURIComponent` does, or than base64 amounts to, compresses better. */
function toDataUrl(type: string, text: string): string {
  return `data:${type};charset=utf-8,${text.replace(/[^ -~]+|[%#"&<?]/gu, encodeURIComponent)}`;
}
