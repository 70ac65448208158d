/** Reads articles from disk. One that was written for another tool is converted, in memory. */

import { realpathSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { basename, dirname, join, resolve } from "node:path";
import { slugSchema } from "../../schemas/articles.ts";
import { fetchPicture, remotePictures } from "../../schemas/remote-pictures.ts";
import { warning } from "../base/diagnostics.ts";
import { sha256 } from "../base/hash.ts";
import { readSettings } from "../base/settings.ts";
import type { Imported } from "../formats/import/import-documents.ts";
import { decodeText, encodingDoubts } from "../formats/text.ts";
import { type DiskTree, foldersOver, openTree } from "./disk-tree.ts";
import { Failure } from "./failure.ts";
import { kindOf } from "./files.ts";
import { slugOf } from "./sources.ts";

export interface ArticleOptions {
  slug?: string;
  copyPictures?: boolean;
  /** Converts even an `.mdx` file that is in no other tool's site. */
  convertAll?: boolean;
}

export type LocalArticle = Imported & { converted: boolean };

/** Docusaurus's articles end in `.mdx` too. */
export function isOwnArticle(path: string): boolean {
  return (
    /\.mdx$/i.test(path) &&
    !foldersOver(resolve(dirname(path))).some((folder) =>
      ["js", "ts", "mjs"].some((ending) => kindOf(folder, `docusaurus.config.${ending}`)),
    )
  );
}

function checked(slug: string): string {
  if (slugSchema.safeParse(slug).success) return slug;
  throw new Failure(
    "invalid",
    `"${slug}" cannot be an article's slug. Name the file in lower-case letters, digits and hyphens, such as how-gps-works.mdx.`,
  );
}

async function copyPictures(article: Imported): Promise<Imported> {
  let { source } = article;
  const { pictureProblem } = await import("../formats/media/admit.ts");
  const copies = new Map<string, string | undefined>();
  for (const { url, from, to } of remotePictures(source ?? "").reverse()) {
    try {
      if (!copies.has(url)) {
        copies.set(url, undefined);
        const { name, content } = await fetchPicture(url);
        const bytes = new Uint8Array(await content.arrayBuffer());
        const problem = pictureProblem(bytes);
        if (problem) throw new Error(`${url} was not copied. ${problem}`);
        const copy = `/media/${sha256(bytes)}${/\.[a-z]{3,4}$/.exec(name.toLowerCase())?.[0] ?? ""}`;
        article.files.push({ name, bytes, url: copy });
        copies.set(url, copy);
      }
      const copy = copies.get(url);
      if (copy) source = source && source.slice(0, from) + copy + source.slice(to);
    } catch (cause) {
      article.diagnostics.push(warning("not-copied", (cause as Error).message, { file: article.path }));
    }
  }
  return { ...article, source };
}

/** Each has the path that it was given by, in its diagnostics too. */
export async function* readArticles(
  paths: string[],
  options: ArticleOptions = {},
): AsyncGenerator<LocalArticle> {
  const finish = async (article: Imported, converted: boolean) => ({
    ...(options.copyPictures ? await copyPictures(article) : article),
    converted,
  });
  const trees = new Map<string, DiskTree>();
  const taken: string[] = [];
  const foreign = new Map<DiskTree, Map<string, string>>();
  for (const path of paths) {
    const tree = openTree(dirname(path), trees);
    const inTree = tree.pathOf(join(realpathSync(dirname(path)), basename(path)));
    if (options.convertAll || !isOwnArticle(path))
      foreign.set(tree, (foreign.get(tree) ?? new Map()).set(inTree, path));
    else {
      const bytes = await readFile(path);
      taken.push(slugOf(path));
      const source = decodeText(bytes);
      yield finish(
        {
          path,
          source,
          slug: checked(options.slug ?? slugOf(path)),
          draft: false,
          files: [],
          packs: [],
          diagnostics: encodingDoubts(bytes, path),
        },
        false,
      );
    }
  }

  for (const [tree, given] of foreign) {
    const { importDocuments } = await import("../formats/import/import-documents.ts");
    const slugs = new Map(
      [...given.keys()].flatMap((path) => (options.slug ? [[path, checked(options.slug)]] : [])),
    );
    for await (const article of importDocuments(tree, [...given.keys()], {
      limits: readSettings({}),
      slugs,
      taken: [...taken],
    })) {
      const path = given.get(article.path) ?? article.path;
      taken.push(article.slug);
      yield finish(
        { ...article, path, diagnostics: article.diagnostics.map((one) => ({ ...one, file: path })) },
        true,
      );
    }
  }
}
