/** Makes carried files into blobs, each when it is first asked for. */

import {
  type CarriedFile,
  carriedOrigin,
  type Part,
  pathOf,
  type Start,
  startDocument,
} from "../../../../schemas/parcel.ts";
import { addedFolder } from "../../../../schemas/prelude.ts";
import type { Addresses } from "../network.ts";

export interface Files {
  find(url: string): CarriedFile | undefined;
  /** The one address of a file, among the many that find it. */
  addressOf(file: CarriedFile): string;
  /** Undefined when the pack has no such file. */
  blobOf(url: string): Blob | undefined;
  /** An address that the browser can load; the one given, when the pack has no such file. */
  loadable(url: string): string;
  /** Undoes `loadable`. */
  original(url: string): string;
  write(parts: Part[]): string;
}

/** `link` gives what an import of a module is to name. */
export function openFiles(
  start: Start,
  resolve: Addresses["resolve"],
  link: (specifier: string, from: string) => string,
): Files {
  const byPath = new Map(Object.entries(start.files));
  const folded = new Map([...byPath].map(([path, file]) => [path.toLowerCase(), file]));
  const paths = new Map([...byPath].map(([path, file]) => [file, path]));
  const addressOf: Files["addressOf"] = (file) =>
    carriedOrigin + paths.get(file)?.split("/").map(encodeURIComponent).join("/");
  const blobs = new Map<CarriedFile, Blob>();
  const urls = new Map<CarriedFile, string>();
  const originals = new Map<string, string>();
  const writing = new Set<CarriedFile>();

  /** As forgiving as the server: any letter case, a folder's index, and `about` for `about.html`. */
  const find: Files["find"] = (url) => {
    if (!url.startsWith(`${carriedOrigin}/`)) return undefined;
    const path = pathOf(url)
      .replace(/\/$/, "/index.html")
      .replace(/^(\/media\/\w{64})\.\w+$/, "$1");
    const found =
      byPath.get(path) ??
      folded.get(path.toLowerCase()) ??
      folded.get(`${path.toLowerCase()}.html`) ??
      byPath.get(path.replace(".min.", "."));
    // In this frame `location.origin` reads "null", and so makes a relative address.
    return found ?? (url.includes("/null/") ? find(resolve(url.replace(/^.*\/null\//, "/"))) : undefined);
  };
  const write: Files["write"] = (parts) =>
    parts
      .map((part) =>
        typeof part === "string"
          ? part
          : "url" in part
            ? loadable(part.url)
            : JSON.stringify(link(part.module, part.from)),
      )
      .join("");
  const contentOf = (file: CarriedFile): BlobPart => {
    if (!file.parts) {
      const binary = atob(file.data ?? "");
      const bytes = new Uint8Array(binary.length);
      for (let index = 0; index < binary.length; index++) bytes[index] = binary.charCodeAt(index);
      return bytes;
    }
    writing.add(file);
    try {
      return write(file.parts);
    } finally {
      writing.delete(file);
    }
  };
  const blobOf: Files["blobOf"] = (url) => {
    const file = find(url);
    if (!file || writing.has(file)) return undefined;
    const type = file.parts ? `${file.type};charset=utf-8` : file.type;
    const blob = blobs.get(file) ?? new Blob([contentOf(file)], { type });
    blobs.set(file, blob);
    return blob;
  };
  const loadable: Files["loadable"] = (url) => {
    const file = find(url);
    if (!file || writing.has(file)) return url;
    const [address = "", ...hash] = url.split("#");
    if (!urls.has(file)) {
      const blob = file.page
        ? new Blob([startDocument({ ...start, url: addressOf(file) })], { type: "text/html" })
        : (blobOf(url) as Blob);
      const made = URL.createObjectURL(blob);
      urls.set(file, made);
      originals.set(made, address);
    }
    // Leaflet finds its icons by changing the end of another's address, so a library's picture keeps its path.
    const path =
      address.includes(addedFolder) && file.type === "image/png" ? [address.slice(carriedOrigin.length)] : [];
    return [urls.get(file), ...path, ...hash].join("#");
  };
  return { find, addressOf, blobOf, loadable, write, original: (url) => originals.get(url) ?? url };
}
