/** Turns a pack's files into data, with every place marked where one of them names another. */
import { brotliDecompressSync, gunzipSync } from "node:zlib";
import { init, parse } from "es-module-lexer";
import type { Linking } from "../../../schemas/libraries.ts";
import { type CarriedFile, carriedOrigin, type Parcel, type Part } from "../../../schemas/parcel.ts";
import { addedFolder, linkedPath } from "../../../schemas/prelude.ts";
import { isPage, isStylesheet, mediaTypeOf } from "../media-type.ts";
import {
  attributeOf,
  cssReferences,
  type Page,
  pageReferences,
  parsePage,
  type Reference,
} from "../pack/references.ts";
import { createFinder, encodePath, findMount, folderOf, isOutsideUrl, isRootUrl } from "../paths.ts";
import { decodeText } from "../text.ts";

export interface PackFiles {
  /** The version's URL path, with both slashes. */
  prefix: string;
  entry: string;
  files: [path: string, bytes: Uint8Array][];
  addresses?: Linking["addresses"];
}

interface Cut {
  from: number;
  to: number;
  part: Part;
}

/** Makes a URL absolute; undefined for one that is not the pack's. */
type Locate = (url: string, base: string) => string | undefined;

export const toBase64 = (bytes: Uint8Array): string =>
  Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString("base64");

export async function carryPack({ prefix, entry, files: all, addresses }: PackFiles): Promise<Parcel> {
  await init();
  const isDatabase = (path: string): boolean => path === `${addedFolder}indexeddb.js`;
  const keepsData = all.some(
    ([path, bytes]) =>
      !isDatabase(path) && Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).includes("indexedDB"),
  );
  const files = all.filter(([path]) => keepsData || !isDatabase(path));
  const find = createFinder(files.map(([path]) => path));
  const home = decodeText(files.find(([path]) => path === entry)?.[1] ?? new Uint8Array());
  const main = pageReferences(home, parsePage(home))
    .map(({ url, navigates }) => (isRootUrl(url) && !navigates ? findMount(url, entry, find) : undefined))
    .find(Boolean) ?? { base: "/", folder: folderOf(entry) };

  const locate: Locate = (url, base) => {
    if (url === "" || url.startsWith("#") || !URL.canParse(url, base)) return undefined;
    const linked = addresses && linkedPath(addresses, url);
    if (linked) return carriedOrigin + prefix + linked;
    const mount = isRootUrl(url) && !/^\/media\/\w{64}/.test(url) && (findMount(url, entry, find) ?? main);
    const moved = mount
      ? prefix + encodePath(mount.folder) + url.slice(url.startsWith(mount.base) ? mount.base.length : 1)
      : url;
    const { href, origin } = new URL(moved, base);
    return origin === carriedOrigin ? href : undefined;
  };
  return {
    options: { prefix, base: main.base, root: prefix + encodePath(main.folder), addresses },
    files: Object.fromEntries(
      files.map(([path, bytes]) => [
        prefix + path,
        carryFile(
          path,
          bytes,
          carriedOrigin + prefix + (path.startsWith(addedFolder) ? encodeURI(path) : encodePath(path)),
          locate,
        ),
      ]),
    ),
  };
}

function inflate(bytes: Uint8Array, encoding: string | undefined): Uint8Array {
  try {
    return encoding
      ? (encoding === "br" ? brotliDecompressSync : gunzipSync)(bytes, { maxOutputLength: 2 ** 27 })
      : bytes;
  } catch {
    // It fails in the frame as it would from the server.
    return bytes;
  }
}

function carryFile(path: string, stored: Uint8Array, url: string, locate: Locate): CarriedFile {
  const { type, encoding } = mediaTypeOf(path);
  const bytes = inflate(stored, encoding);
  if (!isPage(path) && !isStylesheet(path) && !type.endsWith("/javascript"))
    return { type, data: toBase64(bytes) };
  const text = decodeText(bytes);
  if (isPage(path)) return { type, ...carryPage(text, url, locate) };
  if (isStylesheet(path))
    return { type, parts: toParts(text, fileCuts(text, cssReferences(text), url, locate)) };
  return { type, parts: [...toParts(text, importCuts(text, url)), `\n//# sourceURL=${url}`] };
}

function fileCuts(text: string, references: Reference[], base: string, locate: Locate): Cut[] {
  return references.flatMap(({ url: given, offset, navigates }) => {
    const url = navigates ? undefined : locate(given, base);
    const typed = [given, given.replaceAll("&", "&amp;")].find((one) => text.startsWith(one, offset));
    return url && typed ? [{ from: offset, to: offset + typed.length, part: { url } }] : [];
  });
}

function importCuts(code: string, from: string, shift = 0): Cut[] {
  let imports: ReturnType<typeof parse>[0];
  try {
    [imports] = parse(code);
  } catch {
    // The browser reports a broken script better than we could.
    return [];
  }
  const base = JSON.stringify(from).replaceAll("<", "\\x3c");
  return imports.map((one): Cut => {
    const cut = (start: number, end: number, part: Part): Cut => ({
      from: shift + start,
      to: shift + end,
      part,
    });
    if (one.type === "import-meta") return cut(one.start, one.end, `cuebookMeta(${base})`);
    if (one.type === "dynamic") return cut(one.importStart, one.dynamicStart + 1, `cuebookImport(${base},`);
    return cut(one.start - 1, one.end + 1, { module: one.specifier, from });
  });
}

function carryPage(text: string, url: string, locate: Locate): Pick<CarriedFile, "parts" | "page"> {
  const parsed = parsePage(text);
  const declared = parsed.elements.find(({ tagName }) => tagName === "base");
  const base = locate((declared && attributeOf(declared, "href")) ?? "", url) ?? url;
  // The prelude copies sprites into the page.
  const elements = parsed.elements.filter(({ tagName }) => tagName !== "use");
  const cuts = fileCuts(text, pageReferences(text, { ...parsed, elements }), base, locate);
  const page = { base, imports: {}, scopes: {} };
  for (const element of elements) {
    const { integrity } = element.sourceCodeLocation?.attrs ?? {};
    // What is carried is no longer byte for byte what was uploaded.
    if (integrity) cuts.push({ from: integrity.startOffset, to: integrity.endOffset, part: "" });
    const place = element.tagName === "script" && element.childNodes[0]?.sourceCodeLocation;
    if (!place) continue;
    const [code, type = ""] = [text.slice(place.startOffset, place.endOffset), attributeOf(element, "type")];
    if (/^(?:|module|\w+\/javascript)$/i.test(type)) cuts.push(...importCuts(code, base, place.startOffset));
    if (type !== "importmap") continue;
    Object.assign(page, readImportMap(code, base, locate));
    cuts.push(wholeOf(element));
  }
  return { parts: toParts(text, cuts), page };
}

function wholeOf({ sourceCodeLocation: place }: Page["elements"][number]): Cut {
  return { from: place?.startOffset ?? 0, to: place?.endOffset ?? 0, part: "" };
}

function readImportMap(json: string, base: string, locate: Locate): object {
  // A library's address is left for the frame, which links each file under a folder by itself.
  const absolute = (url: string): string => (isOutsideUrl(url) ? url : (locate(url, base) ?? url));
  const settle = (map: object = {}): object =>
    Object.fromEntries(
      Object.entries(map).map(([key, url]) => [
        /^\.{0,2}\//.test(key) ? new URL(key, base).href : key,
        absolute(String(url)),
      ]),
    );
  try {
    const { imports, scopes = {} } = JSON.parse(json);
    return {
      imports: settle(imports),
      scopes: Object.fromEntries(
        Object.entries<object>(scopes).map(([scope, map]) => [absolute(scope), settle(map)]),
      ),
    };
  } catch {
    return {};
  }
}

function toParts(text: string, cuts: Cut[]): Part[] {
  const parts: Part[] = [];
  let done = 0;
  for (const { from, to, part } of cuts.toSorted((a, b) => a.from - b.from)) {
    if (from < done) continue;
    parts.push(text.slice(done, from), part);
    done = to;
  }
  return [...parts, text.slice(done)];
}
