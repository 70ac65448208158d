/** An npm package as it is published, and the way to one of its files. Nothing in it is ever run. */

import { posix } from "node:path";
import { gunzipSync } from "node:zlib";
import { Parser } from "tar";
import type { Library } from "../../../schemas/libraries.ts";
import { addedFolder } from "../../../schemas/prelude.ts";
import type { Hashed } from "../../base/hash.ts";
import { sha256 } from "../../base/hash.ts";
import type { PackageAddress } from "./cdn.ts";

/** The fields of package.json that are read. Any of them may be of another type than it should. */
export type PackageJson = Record<string, unknown> &
  Partial<Record<"dependencies" | "peerDependencies" | "optionalDependencies", Record<string, string>>>;

export interface Package extends Library {
  /** Of its tarball. */
  hash: string;
  json: PackageJson;
  files: Map<string, Hashed>;
  /** All of its files, which are views of this. One buffer crosses threads without being copied. */
  content: Uint8Array;
}

/** Where a served library is in a version. */
export const libraryFolder = ({ name, version }: Pick<Library, "name" | "version">): string =>
  `${addedFolder}npm/${name}@${version}/`;

/** Only tools read these, and they are half of many packages. */
const forTools = /\.(?:map|d\.[cm]?ts|flow)$/;

/** Undefined when it holds more than `mostBytes`. It throws for what is not a package. */
export function unpackPackage({
  tarball,
  mostBytes,
}: {
  tarball: Uint8Array;
  mostBytes: number;
}): Package | undefined {
  let tar: Buffer;
  try {
    tar = gunzipSync(tarball, { maxOutputLength: Math.max(1, Math.floor(mostBytes)) });
  } catch (error) {
    if (error instanceof RangeError) return undefined;
    throw error;
  }
  // The parser would inflate a second layer by itself, past any limit.
  if (tar.toString("latin1", 257, 262) !== "ustar") throw new Error("It is not a tar archive.");
  const found = new Map<string, Buffer[]>();
  const parser = new Parser({
    onReadEntry(entry) {
      const path = posix.normalize(entry.path.replaceAll("\\", "/").replace(/^[^/]*\//, ""));
      const chunks: Buffer[] = [];
      if (/File$/.test(entry.type) && !/^(?:\.\.)?\/|\p{Cc}|^.{500}/u.test(path) && !forTools.test(path))
        found.set(path, chunks);
      entry.on("data", (chunk) => chunks.push(chunk));
    },
  });
  parser.end(tar);
  const content = new Uint8Array([...found.values()].flat().reduce((sum, { length }) => sum + length, 0));
  const files: Package["files"] = new Map();
  let end = 0;
  for (const [path, chunks] of found) {
    const start = end;
    for (const chunk of chunks) {
      content.set(chunk, end);
      end += chunk.length;
    }
    const bytes = content.subarray(start, end);
    files.set(path, { bytes, hash: sha256(bytes) });
  }
  const json: PackageJson = JSON.parse(new TextDecoder().decode(files.get("package.json")?.bytes));
  return {
    name: String(json.name),
    version: String(json.version),
    license: licenseOf(json),
    hash: sha256(tarball),
    json,
    files,
    content,
  };
}

/** Old packages give an object, or a list of them. */
function licenseOf({ license, licenses }: PackageJson): string {
  const names = [license ?? licenses ?? []].flat().map((one) => String(Object(one).type ?? one));
  return (
    names
      .join(" OR ")
      .replace(/\p{Cc}/gu, "")
      .slice(0, 200) || "Not stated"
  );
}

export const textOf = ({ files }: Package, path: string): string =>
  new TextDecoder().decode(files.get(path)?.bytes);

/** jsDelivr and cdnjs minify on demand, so a package may have only the other form. */
export const otherForm = (path: string): string =>
  /\.min\.\w+$/.test(path) ? path.replace(/\.min(?=\.\w+$)/, "") : path.replace(/\.(?:js|css)$/, ".min$&");

function entryOf({ json }: Package, host: PackageAddress["host"]): unknown {
  const exported = Object(json.exports)["."] ?? json.exports;
  const fields =
    host === "jsdelivr"
      ? [json.jsdelivr, json.browser, json.main, json.style]
      : [json.unpkg, exported, Object(exported).unpkg, Object(exported).default, json.main];
  return fields.find((field) => typeof field === "string") ?? "index.js";
}

/** The folders that hold what a browser should get, best first. */
const likely = [
  "dist/",
  "build/",
  "lib/",
  "umd/",
  "",
  "src-min/",
  "es5/",
  "bundled/",
  "js/",
  "dist/js/",
  "dist/umd/",
  "min/",
];

/** The file or the folder, with its slash, that an address means. */
export function locate(
  library: Package,
  { path: given, host }: PackageAddress,
  isFolder = false,
): string | undefined {
  const { files } = library;
  const path = posix.normalize(`/${given || (isFolder ? "" : entryOf(library, host))}`).slice(1);
  const inside = path === "" || path.endsWith("/") ? path : `${path}/`;
  const names = isFolder ? [] : [path, otherForm(path), `${path}.js`, `${path}.json`, `${inside}index.js`];
  const paths = [...files.keys()];
  if (host !== "suffix")
    return (
      names.find((name) => files.has(name)) ??
      (paths.some((one) => one.startsWith(inside)) ? inside : undefined)
    );

  const rank = (folder: string): number =>
    likely.includes(folder) ? likely.indexOf(folder) : 100 + folder.length;
  const best = (name: string, holds: (one: string) => number): string[] =>
    paths
      .flatMap((one) => (holds(`/${one}`) < 0 ? [] : [one.slice(0, holds(`/${one}`))]))
      .sort((a, b) => rank(a) - rank(b))
      .slice(0, 1)
      .map((folder) => folder + name);
  const asFile = names
    .slice(0, 2)
    .flatMap((name) => best(name, (one) => (one.endsWith(`/${name}`) ? one.length - name.length - 1 : -1)));
  const asFolder = inside
    ? best(inside, (one) => one.indexOf(`/${inside}`))
    : [likely.find((folder) => paths.some((one) => one.startsWith(folder)))];
  return asFile[0] ?? asFolder[0];
}

export const builtFolder = `${addedFolder}built/`;

/** Where the pack is given our own `@/components/ui`. */
export const kitPath = `${addedFolder}ui.jsx`;
