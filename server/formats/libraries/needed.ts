/** Which of its libraries' files a pack needs where there is no server to ask: an export cannot carry them all. */

import { posix } from "node:path";
import { megabyte } from "../../base/settings.ts";
import { isStylesheet } from "../media-type.ts";
import { cssReferences } from "../pack/references.ts";
import { decodePath, folderOf, isOwnUrl, pathOfUrl } from "../paths.ts";
import type { Package } from "./package.ts";
import { libraryFolder, textOf } from "./package.ts";
import { isScript, specifiersIn } from "./scan.ts";

/** What a library that finds its own files at run time may take along, besides those that it names. */
const mostNeighbours = 1.5 * megabyte;
const findsItself = /currentScript|getElementsByTagName\(["']script["']\)|import\.meta\.url/;

/** `named` holds the paths that the pack's addresses lead to. A folder ends in a slash. */
export function findNeeded(libraries: Package[], named: string[]): string[] {
  const needed = new Set<string>();
  for (const library of libraries) {
    const root = libraryFolder(library);
    const own = named
      .filter((path) => path.startsWith(root))
      .map((path) => decodePath(path.slice(root.length)));
    const reached = new Set(own.filter((path) => library.files.has(path)));
    const folders = own.filter((path) => !library.files.has(path));
    for (const path of reached) {
      const text = isScript(path) || isStylesheet(path) ? textOf(library, path) : "";
      const urls = isStylesheet(path)
        ? cssReferences(text).map(({ url }) => url)
        : specifiersIn(text).map(({ specifier }) => specifier);
      for (const url of urls.filter(isOwnUrl)) {
        const target = posix.join(folderOf(path), pathOfUrl(url));
        // Every browser that we support takes WOFF2.
        const older =
          /\.(?:woff|ttf|eot|otf|svg)$/.test(target) && library.files.has(target.replace(/\.\w+$/, ".woff2"));
        if (library.files.has(target) && !older) reached.add(target);
        if (/\.(?:png|gif)$/.test(target)) folders.push(folderOf(target));
      }
      if (own.includes(path) && findsItself.test(text)) folders.push(folderOf(path));
    }
    const sizeOf = (path: string): number => library.files.get(path)?.bytes.length ?? 0;
    // A script's fonts and WebAssembly are needed from its first moment; its optional parts are small.
    const cost = (path: string): number => (/\.(?:woff2?|wasm)$/.test(path) ? 0 : sizeOf(path));
    const neighbours = [...library.files.keys()].filter(
      (path) =>
        folders.some((folder) => path.startsWith(folder)) &&
        !/\.(?:md|ts|scss|less|html|txt|ttf|eot|otf)$|package\.json$/.test(path) &&
        cost(path) < 100_000,
    );
    let room = mostNeighbours;
    for (const path of neighbours.sort((a, b) => cost(a) - cost(b))) {
      room -= sizeOf(path);
      if (room > 0) reached.add(path);
    }
    for (const path of reached) needed.add(root + path);
  }
  return [...needed].sort();
}
