/** document → Markdown of some dialect → our MDX, with its files, packs and diagnostics. */

import type { Diagnostic } from "../../../schemas/diagnostic.ts";
import { error } from "../../base/diagnostics.ts";
import { type Limits, Refusal } from "../../base/refusal.ts";
import { encodingDoubts } from "../text.ts";
import { isDraft, readSiteFields, splitFrontMatter, writeFrontMatter } from "./front-matter.ts";
import { withResults } from "./frozen.ts";
import { convertMarkdown, guessDialect } from "./markdown/convert.ts";
import { findNeighbours, type Neighbours } from "./neighbours.ts";
import { readNotebook } from "./notebook/read-notebook.ts";
import { chooseSlugs, findHome, readText, type Tree } from "./site.ts";
import type { ImportedFile, ImportedPack, Work } from "./work.ts";

export interface Imported {
  path: string;
  slug: string;
  /** Absent when the document could not be read, which its diagnostics explain. */
  source?: string;
  draft: boolean;
  files: ImportedFile[];
  packs: ImportedPack[];
  diagnostics: Diagnostic[];
}

export interface ImportOptions {
  limits: Limits;
  /** Slugs that may not be used. */
  taken?: string[];
  /** Slugs that are settled, by path. */
  slugs?: Map<string, string>;
  /** For text that goes into another article, and needs no title. */
  fragment?: boolean;
}

export async function* importDocuments(
  tree: Tree,
  paths: string[],
  options: ImportOptions,
): AsyncGenerator<Imported> {
  const slugs = chooseSlugs(paths, options.taken ?? [], options.slugs);
  const sites = new Map<string, Neighbours>();
  for (const path of paths) {
    const { root, dialect } = findHome(tree, path);
    const neighbours = sites.get(root) ?? findNeighbours(tree, root, slugs);
    sites.set(root, neighbours);
    const slug = slugs.get(path) ?? "";
    const work: Work = {
      ...{
        tree,
        neighbours,
        root,
        path,
        slug,
        dialect: dialect ?? "plain",
        typed: "",
        fields: {},
        cites: false,
      },
      ...{ notes: [], kept: [], including: [], folders: [], packs: [], diagnostics: [] },
      ...{ labels: new Map(), files: new Map(), seen: new Map() },
    };
    const source = await convert(work, options).catch((cause: Error) => {
      if (!(cause instanceof Refusal || cause instanceof RangeError)) throw cause;
      const message =
        cause instanceof Refusal
          ? cause.message
          : "The document is nested too deeply to read. Simplify or split it.";
      work.diagnostics.push(error("unreadable-document", message, { file: path }));
      return undefined;
    });
    const diagnostics = work.diagnostics.sort((a, b) => (a.line ?? 0) - (b.line ?? 0));
    yield {
      path,
      slug,
      source,
      draft: isDraft(work),
      files: [...work.files.values()],
      packs: work.packs,
      diagnostics,
    };
  }
}

async function convert(work: Work, { limits, fragment }: ImportOptions): Promise<string> {
  work.fields = readSiteFields(work);
  const body = await readBody(work, limits);
  return `${writeFrontMatter(work, body, !fragment)}${body}\n`;
}

async function readBody(work: Work, limits: Limits): Promise<string> {
  const { tree, path } = work;
  if (/\.docx$/i.test(path))
    return (await import("./rich-text/word.ts")).convertWord(
      work,
      tree.read(path) ?? new Uint8Array(),
      limits,
    );
  work.typed = (readText(tree, path) ?? "").replace(/[\ufdd0-\ufdef]/g, "");
  if (work.typed.includes("\0"))
    throw new Refusal(
      422,
      "not-text",
      "This file is not text. Import Markdown, a notebook (.ipynb) or a Word file (.docx).",
    );
  work.diagnostics.push(...encodingDoubts(tree.read(path) ?? new Uint8Array(), path));
  if (/\.html?$/i.test(path))
    return (await import("./rich-text/convert-html.ts")).convertHtml(work, work.typed);
  const { fields, body } = /\.ipynb$/i.test(path)
    ? await readNotebook(work)
    : withResults(work, splitFrontMatter(work.typed));
  Object.assign(work.fields, fields);
  if (work.dialect === "plain") work.dialect = guessDialect(work, body);
  return convertMarkdown(work, body);
}
