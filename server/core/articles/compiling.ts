import { ownLanguage } from "../../../schemas/site.ts";
import { error } from "../../base/diagnostics.ts";
import { pastLimit } from "../../base/refusal.ts";
import { megabyte } from "../../base/settings.ts";
import type { Compiled, CompileInput } from "../../formats/article/pipeline.ts";
import { Overrun } from "../../platform/jobs/lane.ts";
import type { Site } from "../../platform/site.ts";
import { readBibliographyFiles } from "./bibliographies.ts";

/** The services that compiling needs. */
export type Compiler = Pick<Site, "db" | "lanes" | "settings" | "handlers" | "build" | "log" | "identity">;

/** Names all that a compiled tree depends on besides its source. */
export function compilerId({
  build,
  handlers,
  identity,
}: Pick<Site, "build" | "handlers" | "identity">): string {
  return [build.id, handlers.current?.id, ownLanguage(identity.current)].filter(Boolean).join(" ");
}

/** Compiles on a job thread, within the size limit and a deadline that grows with the text. */
export async function compileInLane(
  { db, lanes, settings, handlers, identity }: Compiler,
  input: CompileInput,
  lane = lanes.articles,
): Promise<Compiled> {
  if (Buffer.byteLength(input.source) > settings.CUEBOOK_MAX_ARTICLE_MB * megabyte) {
    throw pastLimit("The article's source is past", "CUEBOOK_MAX_ARTICLE_MB", settings);
  }
  // No database or page can hold these two, and Markdown itself replaces the first.
  const source = input.source.replaceAll("\0", "\ufffd").toWellFormed();
  const bibliographies = await readBibliographyFiles(db, source);
  try {
    return await lane.run(
      "compileArticle",
      {
        ...input,
        source,
        bibliographies,
        served: handlers.current?.served,
        language: ownLanguage(identity.current),
      },
      15 + (30 * source.length) / megabyte,
    );
  } catch (cause) {
    if (!(cause instanceof Overrun)) throw cause;
    const message =
      "The article took too long to read. Look for a huge table or paragraph, or split the article.";
    return {
      source,
      edits: [],
      frontMatter: {},
      tree: "",
      diagnostics: [error("too-complex", message, { file: `${input.slug}.mdx`, line: 1, column: 1 })],
    };
  }
}
