/** The folder that a document lives in: which tool it was written for, and which of its files are documents. */

import { posix } from "node:path";
import { toSlugWords } from "../../../schemas/slug.ts";
import { sha256 } from "../../base/hash.ts";
import { folderOf } from "../paths.ts";
import { decodeText } from "../text.ts";

/** All that an importer can read. Paths are from its top, and a folder's ends in a slash. */
export interface Tree {
  read(path: string): Uint8Array | undefined;
  /** What is directly in a folder. */
  names(folder: string): string[];
}

export type Dialect = "plain" | "obsidian" | "docusaurus" | "myst" | "quarto" | "jekyll" | "hugo";

export interface Home {
  /** Absent when no tool's files were found. */
  dialect?: Dialect;
  root: string;
}

export function treeOf(files: Map<string, Uint8Array>): Tree {
  const folders = new Map<string, Set<string>>();
  for (const path of files.keys()) {
    let folder = "";
    for (const name of path.split(/(?<=\/)/)) {
      folders.set(folder, (folders.get(folder) ?? new Set<string>()).add(name));
      folder += name;
    }
  }
  return { read: (path) => files.get(path), names: (folder) => [...(folders.get(folder) ?? [])].sort() };
}

export function readText(tree: Tree, path: string): string | undefined {
  const bytes = tree.read(path);
  return (
    bytes &&
    decodeText(bytes)
      .replace(/^\ufeff+/, "")
      .replace(/\r\n?/g, "\n")
  );
}

/** The tool whose site has these names at its top. */
export function dialectOfFolder(names: string[]): Dialect | undefined {
  const has = (pattern: RegExp): boolean => names.some((name) => pattern.test(name));
  if (has(/^_quarto\.ya?ml$/)) return "quarto";
  if (has(/^docusaurus\.config\./)) return "docusaurus";
  if (has(/^(?:myst\.yml|_toc\.yml|conf\.py)$/)) return "myst";
  if (
    has(/^hugo\.(?:toml|ya?ml|json)$/) ||
    (has(/^content\/$/) && has(/^(?:config\.(?:toml|ya?ml)|config\/|archetypes\/)$/))
  )
    return "hugo";
  if (has(/^(?:_config\.ya?ml|_posts\/)$/)) return "jekyll";
  return has(/^\.obsidian\/$/) ? "obsidian" : undefined;
}

export function foldersAbove(path: string): string[] {
  const folder = folderOf(path);
  return folder ? [folder, ...foldersAbove(folder.slice(0, -1))] : [""];
}

export function findHome(tree: Tree, path: string): Home {
  const homes = foldersAbove(path).map((root) => ({ root, dialect: dialectOfFolder(tree.names(root)) }));
  // A site's own content is often opened as a vault too.
  return (
    homes.find(({ dialect }) => dialect && dialect !== "obsidian") ??
    homes.find(({ dialect }) => dialect) ?? { root: "" }
  );
}

const notWalked = /^(?:\.|(?:node_modules|_site|_book|_build|_freeze|_extensions|site_libs|venv|renv)\/)/;

export function listFiles(tree: Tree, folder: string): string[] {
  return tree.names(folder).flatMap((name) => {
    if (notWalked.test(name)) return [];
    return name.endsWith("/") ? listFiles(tree, folder + name) : [folder + name];
  });
}

export const documentEnding = /\.(?:mdx?|markdown|mdown|qmd|rmd|ipynb|docx)$/i;

/** What a tool does not make a page of, from its site's top. */
const notPages: Partial<Record<Dialect, RegExp>> = {
  hugo: /^(?!content\/)|(?:^|\/)_index\./,
  jekyll: /^(?:_(?:includes|layouts|sass|data|plugins)|vendor|assets)\/|^(?:readme|licen[cs]e|404)\./i,
  quarto: /(?:^|\/)_|^(?:readme|licen[cs]e)\./i,
  docusaurus: /(?:^|\/)_|^(?:static|build)\/|^readme\./i,
};

export function listDocuments(tree: Tree, folder: string): string[] {
  return listFiles(tree, folder).filter((path) => {
    // Word keeps a lock file beside a document that is open.
    if (!documentEnding.test(path) || /(?:^|\/)~\$|\.excalidraw\.md$/.test(path)) return false;
    const { dialect = "plain", root } = findHome(tree, path);
    return !notPages[dialect]?.test(path.slice(root.length));
  });
}

/** A document's name: its file's, or for an index its folder's. */
export function nameOf(path: string): string {
  const name = posix
    .basename(path)
    .replace(documentEnding, "")
    .replace(/\.html?$/i, "");
  return (/^_?index(?:\.[a-z-]{2,5})?$/i.test(name) && posix.basename(folderOf(path))) || name;
}

export function toSlug(name: string): string {
  const words = toSlugWords(name.replace(/^\d{4}-\d\d?-\d\d?[-_ ](?=.)/, ""));
  return words.slice(0, 100).replace(/[-_]+$/, "") || `article-${sha256(name).slice(0, 6)}`;
}

/** Gives each path a slug of its own. The earlier has the plainer one. */
export function chooseSlugs(
  paths: string[],
  taken: Iterable<string>,
  slugs = new Map<string, string>(),
): Map<string, string> {
  const used = new Set([...taken, ...slugs.values()]);
  const own = new Set(slugs.values());
  for (const path of paths.filter((one) => !slugs.has(one))) {
    const name = toSlug(nameOf(path));
    const folder = path
      .split("/")
      .slice(0, -1)
      .findLast((one) => toSlug(one) !== name);
    const stem = own.has(name) && folder ? toSlug(`${toSlug(folder)}-${name}`) : name;
    let slug = stem;
    for (let count = 2; used.has(slug); count++) slug = `${stem}-${count}`;
    used.add(slug);
    own.add(name);
    slugs.set(path, slug);
  }
  return slugs;
}
