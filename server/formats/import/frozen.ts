/** Quarto keeps a copy of each document with its cells' results in it. */

import { createHash } from "node:crypto";
import { splitFrontMatter } from "./front-matter.ts";
import { documentEnding, readText } from "./site.ts";
import type { Work } from "./work.ts";
import { warn } from "./work.ts";

type Parts = ReturnType<typeof splitFrontMatter>;

/** What is typed outside cells, less the lines that have code or a cell's marks in them. */
const proseOf = (body: string): string[] =>
  body
    .replace(/^ *(`{3,}).*?^ *\1/gms, "")
    .split("\n")
    .map((line) => line.trim())
    .filter((line) => line && !/`r |`\{|\{\{</.test(line));

/** The copy is used only if it has all of today's prose, so that no later edit is lost. */
export function withResults(work: Work, source: Parts): Parts {
  const folder = `${work.root}_freeze/${work.path.slice(work.root.length).replace(documentEnding, "")}/`;
  try {
    const { hash, result } = JSON.parse(readText(work.tree, `${folder}execute-results/html.json`) ?? "");
    const { body } = splitFrontMatter(result.markdown.replace(/\r\n?/g, "\n"));
    if (createHash("md5").update(work.typed).digest("hex") !== hash) {
      if (!proseOf(source.body).every((line) => body.includes(line))) return source;
      warn(
        work,
        "stale-results",
        "The file has changed since Quarto stored its results. Its code and results are the stored ones; render it again to have today's.",
      );
    }
    work.folders.push(folder);
    return { ...source, body: body.replace(/[^\s("']+_files\/(?=figure-html\/)/g, "") };
  } catch {
    return source;
  }
}
