/** A document's own site or repository on disk, as an importer may read it. */
import { readdirSync, readFileSync, realpathSync, statSync } from "node:fs";
import { basename, dirname, join, relative, sep } from "node:path";
import { dialectOfFolder, type Tree } from "../formats/import/site.ts";
import { kindOf } from "./files.ts";

export function namesOn(folder: string): string[] {
  try {
    return readdirSync(folder, { withFileTypes: true })
      .map((entry) => (entry.isDirectory() ? `${entry.name}/` : entry.name))
      .sort();
  } catch {
    return [];
  }
}

export const foldersOver = (folder: string): string[] =>
  dirname(folder) === folder ? [folder] : [folder, ...foldersOver(dirname(folder))];

/** The nearest repository above, else the nearest site, else the folder itself. */
function topOf(folder: string): string {
  const above = foldersOver(folder);
  return (
    above.find((one) => kindOf(one, ".git")) ?? above.find((one) => dialectOfFolder(namesOn(one))) ?? folder
  );
}

export interface DiskTree extends Tree {
  /** From the tree's path to the disk's, and back. */
  onDisk(path: string): string;
  pathOf(onDisk: string): string;
}

/** Its paths start with the top folder's own name, which an `index.md` there takes. No link is followed out of it. */
export function openTree(folder: string, trees = new Map<string, DiskTree>()): DiskTree {
  const top = topOf(realpathSync(folder));
  const known = trees.get(top);
  if (known) return known;
  const prefix = `${basename(top) || "site"}/`;
  const onDisk = (path: string): string => join(top, path.slice(prefix.length));
  const inside = (path: string): string | undefined => {
    const real = path.startsWith(prefix) && kindOf(onDisk(path)) ? realpathSync(onDisk(path)) : "";
    return (real + sep).startsWith(join(top, sep)) && real ? real : undefined;
  };
  const listings = new Map([["", [prefix]]]);
  const tree: DiskTree = {
    onDisk,
    pathOf: (path) => prefix + relative(top, path).split(sep).join("/"),
    read(path) {
      const real = inside(path);
      return real && statSync(real).isFile() ? readFileSync(real) : undefined;
    },
    names(path) {
      if (!listings.has(path)) {
        const real = inside(path);
        listings.set(path, real ? namesOn(real) : []);
      }
      return listings.get(path) ?? [];
    },
  };
  trees.set(top, tree);
  return tree;
}
