/** Works out what the paths on a command line are: packs, articles, or folders of them. */

import { realpathSync } from "node:fs";
import { basename, dirname, join, relative, resolve, sep } from "node:path";
import { dialectOfFolder, documentEnding, listDocuments } from "../formats/import/site.ts";
import { namesOn, openTree } from "./disk-tree.ts";
import { Failure } from "./failure.ts";
import { kindOf, namesIn } from "./files.ts";

export interface Sources {
  packs: string[];
  articles: string[];
  media: string[];
}

const marks = ["manifest.json", "pandasuite.json", "templates.umd.js", "templates.umd.cjs"];

export const isArticle = (path: string): boolean => documentEnding.test(path) && kindOf(path) === "file";
export const slugOf = (path: string): string => basename(path).replace(/\.mdx$/i, "");

/** A folder that is built into a pack, as against being one. */
export function isProject(path: string): boolean {
  return kindOf(path, "package.json") === "file" && marks.some((mark) => kindOf(path, "public", mark));
}

export function isPack(path: string): boolean {
  if (kindOf(path) === "file") return /\.zip$/i.test(path);
  return isProject(path) || [...marks, "index.html"].some((mark) => kindOf(path, mark));
}

/** One page or component. It counts as a pack only where it is named, never because it lies in a folder. */
export const isLoneFile = (path: string): boolean =>
  /\.(?:html?|jsx|tsx)$/i.test(path) && kindOf(path) === "file";

export function requirePack(path: string): void {
  if (kindOf(path) === "folder" && isPack(path)) return;
  throw new Failure(
    "usage",
    `${path} is not a pack's folder, which has a manifest.json. Make one with \`cuebook init\`.`,
  );
}

/** The packs in a folder, also as NAME/VERSION. A folder with none inside is listed too, so that it is reported. */
export async function findPacks(folder: string): Promise<string[]> {
  if (!kindOf(folder)) throw new Failure("usage", `There is no ${folder}. Check the path.`);
  if (isPack(folder)) return [folder];
  const found: string[] = [];
  for (const name of await namesIn(folder)) {
    const path = join(folder, name);
    if (isPack(path)) found.push(path);
    else if (kindOf(path) === "folder" && name !== "node_modules") {
      const inner = (await namesIn(path)).map((one) => join(path, one)).filter(isPack);
      found.push(...(inner.length > 0 ? inner : [path]));
    }
  }
  return found;
}

async function articlesIn(folder: string): Promise<string[]> {
  return (await namesIn(folder))
    .map((name) => join(folder, name))
    .filter((path) => /\.mdx$/i.test(path) && isArticle(path));
}

/** Every document below a folder that its tool would make a page of, but for those in `except`. */
export function documentsIn(folder: string, except?: string): string[] {
  const [tree, real] = [openTree(folder), realpathSync(folder)];
  return listDocuments(tree, join(tree.pathOf(real), "/").replaceAll(sep, "/"))
    .map((path) => join(folder, relative(real, tree.onDisk(path))))
    .filter(
      (path) =>
        !except || resolve(except) === resolve(folder) || !resolve(path).startsWith(resolve(except) + sep),
    );
}

/** A folder that has packs or articles of our own is ours, whatever else is in it. */
async function isOtherSite(path: string): Promise<boolean> {
  if (!dialectOfFolder(namesOn(path)) || kindOf(path, "cuebook.json")) return false;
  const marked = [path, ...(await findPacks(path))].some(
    (folder) => marks.some((mark) => kindOf(folder, mark)) && !/(?:public|static|_site|build)$/.test(folder),
  );
  const isPage = kindOf(path, "index.html") && !kindOf(path, "_posts");
  return !marked && !isPage && (await articlesIn(path)).length === 0 && documentsIn(path).length > 0;
}

async function assetsOfSite(folder: string): Promise<Omit<Sources, "articles">> {
  return {
    packs: kindOf(folder, "packs") ? await findPacks(join(folder, "packs")) : [],
    media: (await namesIn(folder, "media")).map((name) => join(folder, "media", name)),
  };
}

/** With `around`, a pack brings the articles in its folder, and an article the pack or pulled site that it is in. */
export async function findSources(
  paths: string[],
  packFolders: string[] = [],
  around = true,
): Promise<Sources> {
  const parts: Partial<Sources>[] = [];
  for (const path of paths) {
    const [folder, above] = [dirname(path), join(path, "../..")];
    if (isArticle(path)) {
      parts.push({ articles: [path] });
      if (around && kindOf(above, "cuebook.json")) parts.push(await assetsOfSite(above));
      else if (around && isPack(folder)) parts.push({ packs: [folder] });
    } else if (isLoneFile(path)) parts.push({ packs: [path] });
    else if (await isOtherSite(path)) parts.push({ articles: documentsIn(path) });
    else if (isPack(path)) parts.push({ packs: [path], articles: around ? await articlesIn(path) : [] });
    else if (kindOf(path, "cuebook.json")) {
      if (!around) throw new Failure("usage", `${path} is a pulled site. Send it with \`cuebook push\`.`);
      parts.push({ ...(await assetsOfSite(path)), articles: await articlesIn(join(path, "articles")) });
    } else {
      const packs = (await findPacks(path)).filter(isPack);
      const articles = await articlesIn(path);
      // Beside packs and articles of our own, Markdown is notes.
      if (packs.length + articles.length === 0 && kindOf(path) === "folder")
        articles.push(...documentsIn(path));
      if (packs.length + articles.length === 0)
        throw new Failure(
          "usage",
          `${path} is not a pack, a ZIP or a document, and holds none. Make a pack with \`cuebook init\`.`,
        );
      parts.push({ packs, articles });
    }
  }
  for (const folder of packFolders) parts.push({ packs: (await findPacks(folder)).filter(isPack) });
  const all = (kind: keyof Sources): string[] => [
    ...new Map(parts.flatMap((part) => part[kind] ?? []).map((path) => [resolve(path), path])).values(),
  ];
  return { packs: all("packs"), articles: all("articles"), media: all("media") };
}
