/**
 * Typing in a long article changes one paragraph, which means nothing to the rest. So the last preview is kept, and
 * that paragraph alone is rendered and put in its place. Any other edit gets a whole compile, as publishing always does.
 */

import type * as Hast from "hast";
import { LRUCache } from "lru-cache";
import type { Preview } from "../../../schemas/articles.ts";
import { isError } from "../../base/diagnostics.ts";
import { megabyte } from "../../base/settings.ts";
import { definesMacro } from "../../formats/article/html/macros.ts";
import type { Document } from "../../formats/article/pipeline.ts";
import { readTree } from "../../formats/article/tree/packed.ts";
import type { Site } from "../../platform/site.ts";
import type { Compiler } from "./compiling.ts";
import { compileInLane } from "./compiling.ts";
import { previewArticle } from "./preview.ts";

/** Below this a whole compile is quick enough. */
const shortest = 20_000;
const longestParagraph = 10_000;

interface Shown {
  source: string;
  preview: Preview;
}

export function createPreviewer(site: Site): (slug: string, source: string) => Promise<Preview> {
  const shown = new LRUCache<string, Shown>({
    maxSize: 64 * megabyte,
    sizeCalculation: ({ source, preview }) => 1000 + 2 * (source.length + preview.html.length),
  });
  let era = 0;
  const forget = (): void => {
    era++;
    shown.clear();
  };
  site.changes.on("packs", forget).on("articles", forget);

  return async (slug, source) => {
    const [last, started] = [shown.get(slug), era];
    const preview =
      (last && (await patch(site, last, source))) ??
      (await previewArticle(site, slug, source, { forWriter: true }));
    const sound = source.length >= shortest && !preview.diagnostics.some(isError);
    if (sound && era === started) shown.set(slug, { source, preview });
    else shown.delete(slug);
    return preview;
  };
}

async function patch(site: Compiler, last: Shown, source: string): Promise<Preview | undefined> {
  // A list keeps a second copy of its text as a template.
  const change = source.includes("<For") ? undefined : changedParagraph(last.source, source);
  if (!change || source.length > (site.settings.CUEBOOK_MAX_ARTICLE_MB * megabyte) / 2) return undefined;
  if (change.after.includes("\\") && definesMacro(source)) return undefined;
  const before = await renderAlone(site, change.before);
  const after = before && (await renderAlone(site, change.after));
  const { html } = last.preview;
  if (!before || !after || !standsOnce(html, before) || !standsOnce(last.source, change.before))
    return undefined;
  return { ...last.preview, html: html.replace(before, () => after) };
}

function standsOnce(text: string, part: string): boolean {
  const first = text.indexOf(part);
  return first >= 0 && !text.includes(part, first + 1);
}

/** The text between blank lines that holds all of the difference, if it keeps its number of lines. */
function changedParagraph(old: string, fresh: string): { before: string; after: string } | undefined {
  let same = 0;
  while (same < old.length && old[same] === fresh[same]) same++;
  const [start, found] = [old.lastIndexOf("\n\n", same - 2) + 2, old.indexOf("\n\n", same)];
  const rest = found < 0 ? "" : old.slice(found);
  if (start < 2 || !fresh.endsWith(rest)) return undefined;
  const [before = "", after = ""] = [old, fresh].map((text) => text.slice(start, text.length - rest.length));
  const fits = (text: string): boolean => /^\S/.test(text) && text.length < longestParagraph;
  return fits(before) && fits(after) && before.split("\n").length === after.split("\n").length
    ? { before, after }
    : undefined;
}

/** Gives undefined unless it is one paragraph that would read the same anywhere in any article. */
async function renderAlone(site: Compiler, source: string): Promise<string | undefined> {
  // Tags, callouts, images, comments, labels and macros.
  if (
    source.includes(":::") ||
    /<|!\[|\$\$|\/\*|\]\s*[[:]|\[\^|\\(?:[gxe]?def|global|let|\w*command|label|\w*ref|begin|end)/.test(source)
  )
    return undefined;
  const lane = site.lanes.previews;
  const input = { slug: "paragraph", source };
  const { tree, diagnostics } = await compileInLane(site, input, lane);
  if (diagnostics.length > 0 || hasMarks(readTree<Document>(tree).body)) return undefined;
  const html = await lane.run("renderBody", tree);
  return html.startsWith("<p>") && html.indexOf("</p>") === html.length - 4 ? html : undefined;
}

/** What is left as text on its own could be an expression, a citation or a link in the article. */
function hasMarks(node: Hast.Nodes): boolean {
  if (node.type === "text") return /[{}[\]@$>\\]/.test(node.value);
  if (node.type === "element" && node.data?.use) return node.data.use.name !== "Maths";
  return "children" in node && node.children.some(hasMarks);
}
