/** Fits a page or stylesheet to the sandbox as it is served. The stored file stays as uploaded. */
import type { DefaultTreeAdapterTypes as Html } from "parse5";
import type { Linking } from "../../../../schemas/libraries.ts";
import type { Manifest } from "../../../../schemas/manifest.ts";
import { inertJson } from "../../../../schemas/parcel.ts";
import { addedCors, linkedPath, type PreludeOptions } from "../../../../schemas/prelude.ts";
import { isRecord } from "../../../../viewer/stage/state/expression.ts";
import { isPage, isStylesheet } from "../../media-type.ts";
import {
  createFinder,
  encodePath,
  findMount,
  folderOf,
  isOwnUrl,
  isRootUrl,
  type Mount,
} from "../../paths.ts";
import { detectEncoding } from "../../text.ts";
import {
  attributeOf,
  cssReferences,
  type Page,
  pageReferences,
  parsePage,
  type Reference,
} from "../references.ts";
import { adapterScript } from "./adapters.ts";
import { applyEdits, type Edit, replaceKeepingLines } from "./edits.ts";
import { inlineStyles } from "./inline.ts";
import type { Linked } from "./linked.ts";
import { linkEdits, linkedImports, linkSpecifiers } from "./linked.ts";

interface AdaptInput {
  path: string;
  bytes: Uint8Array;
  entry: string;
  paths: string[];
  /** The version's URL path, with both slashes. */
  prefix: string;
  prelude: string;
  /** Says whether the entry page needs an adapter. */
  manifest: Manifest;
  /** All of the pack's scripts and stylesheets, when the page may carry them. */
  code?: Map<string, Uint8Array>;
  addresses?: Linking["addresses"];
}

export interface Adapted {
  bytes: Uint8Array<ArrayBuffer>;
  charset: string;
}

export function adaptFile({
  path,
  bytes,
  entry,
  paths,
  prefix,
  prelude,
  manifest,
  code,
  addresses,
}: AdaptInput): Adapted {
  const encoding = detectEncoding(bytes);
  // A legacy file keeps its bytes and its label, since its scripts inherit the label. Edits are ASCII.
  const unicode = encoding.startsWith("utf-");
  const text = unicode ? new TextDecoder(encoding).decode(bytes) : Buffer.from(bytes).toString("latin1");
  const page = isPage(path) ? parsePage(text) : undefined;
  const references = page ? pageReferences(text, page) : isStylesheet(path) ? cssReferences(text) : [];
  const rooted = references.filter(({ url }) => isRootUrl(url));
  const linked: Linked = (url) => {
    const found = addresses && linkedPath(addresses, url);
    return found && prefix + found;
  };

  const find = createFinder(paths);
  const mounts = rooted.map(({ url }) => findMount(url, entry, find));
  const base = page?.elements.find(({ tagName }) => tagName === "base");
  const declared = base && attributeOf(base, "href");
  const main = mounts.find((mount, index) => mount && !rooted[index]?.navigates) ?? {
    base: declared && isRootUrl(declared) ? folderOf(declared) : "/",
    folder: folderOf(entry),
  };
  const edits = rooted.flatMap((reference, index) => reroot(text, reference, mounts[index] ?? main, prefix));
  if (addresses) edits.push(...linkEdits(path, text, page, references, linked));
  if (page) {
    const options = { prefix, base: main.base, root: prefix + encodePath(main.folder), addresses };
    const adapter = path === entry ? adapterScript(manifest, code) : "";
    edits.push(
      ...page.elements.flatMap((element) => askWithCors(element, linked)),
      ...addPrelude(text, page, `${prelude};${adapter}`, options),
    );
    if (code && unicode && !adapter) edits.push(...inlineStyles({ path, text, page, code, find }));
  }
  const edited = Buffer.from(applyEdits(text, edits), unicode ? "utf8" : "latin1");
  return { bytes: new Uint8Array(edited), charset: unicode ? "utf-8" : encoding };
}

function reroot(text: string, { offset }: Reference, { base, folder }: Mount, prefix: string): Edit[] {
  const typed = [base, "/"].find((start) => text.startsWith(start, offset));
  return typed ? [{ offset, remove: typed.length, insert: prefix + encodePath(folder) }] : [];
}

/** To an opaque origin its own files are foreign: without CORS they taint canvases and hide rules and errors. */
function askWithCors(element: Html.Element, linked: Linked): Edit[] {
  const { tagName, sourceCodeLocation } = element;
  const tag = sourceCodeLocation?.startTag;
  if (!tag || !["img", "image", "link", "script", "video", "audio"].includes(tagName)) return [];
  const url = attributeOf(element, "src") ?? attributeOf(element, "href");
  const sources = element.childNodes.map((child) =>
    "attrs" in child ? attributeOf(child, "src") : undefined,
  );
  if ([url, ...sources].some((one) => one && !isOwnUrl(one) && !linked(one))) return [];
  if (!url && tagName === "script") return [];
  // Of two attributes with one name the first counts, so these also override what the page says:
  // credentials, which a wildcard refuses, and the hash of a stylesheet that may have been adapted, or of a CDN's copy.
  const mode = attributeOf(element, "crossorigin") ?? "use-credentials";
  const insert =
    (mode === "use-credentials" ? ` crossorigin="${addedCors}"` : "") +
    ((tagName === "link" || linked(url ?? "")) && attributeOf(element, "integrity") ? ' integrity=""' : "");
  return insert ? [{ offset: tag.startOffset + 1 + tagName.length, insert }] : [];
}

function addPrelude(
  text: string,
  { document, elements }: Page,
  prelude: string,
  options: PreludeOptions,
): Edit[] {
  const opening = (name: string): number | undefined =>
    elements.find(({ tagName }) => tagName === name)?.sourceCodeLocation?.startTag?.endOffset;
  const doctype = document.childNodes.find(({ nodeName }) => nodeName === "#documentType");
  const offset = opening("head") ?? opening("html") ?? doctype?.sourceCodeLocation?.endOffset ?? 0;
  const script = `<script>(function(PRELUDE_OPTIONS){${prelude}})(${inertJson(options)})</script>`;

  // Imports by root path cannot be patched from a script. Some browsers allow only one import map, so a
  // page's own is extended rather than joined by a second.
  const imports = {
    [options.base]: options.root,
    [options.prefix]: options.prefix,
    "/media/": "/media/",
    ...linkedImports(options),
  };
  const own = elements.find(
    (element) => element.tagName === "script" && attributeOf(element, "type") === "importmap",
  );
  const place = own?.childNodes[0]?.sourceCodeLocation;
  if (!place)
    return [{ offset, insert: `${script}<script type="importmap">${inertJson({ imports })}</script>` }];
  try {
    const map = JSON.parse(text.slice(place.startOffset, place.endOffset), (_, value: unknown) => {
      if (typeof value !== "string") return isRecord(value) ? linkSpecifiers(value, options) : value;
      return isRootUrl(value) && value.startsWith(options.base)
        ? options.root + value.slice(options.base.length)
        : value;
    });
    const extended = inertJson({ ...map, imports: { ...imports, ...map.imports } });
    return [{ offset, insert: script }, replaceKeepingLines(text, place, extended)];
  } catch {
    // The browser reports a broken map better than we could.
    return [{ offset, insert: script }];
  }
}
