import type { Preview } from "../../../schemas/articles.ts";
import { columnsOf } from "../../../viewer/components/files.tsx";
import { withKeys } from "../../formats/article/questions/keys.ts";
import { tableKey } from "../../formats/table/table-key.ts";
import { checkOutline } from "./checks.ts";
import type { Compiler } from "./compiling.ts";
import { compileInLane } from "./compiling.ts";
import { toRenderInput } from "./live.ts";
import { findArticle, readFrontMatter, readHistory } from "./queries.ts";

/** Compiles and renders as a publish would, and stores nothing. `html` is empty if the text cannot be read. Only a writer gets the keys. */
export async function previewArticle(
  site: Compiler,
  slug: string,
  source: string,
  { forWriter = false } = {},
): Promise<Preview> {
  const { db, lanes } = site;
  const {
    outline,
    tree,
    frontMatter,
    diagnostics: found,
  } = await compileInLane(
    site,
    {
      slug,
      source,
      history: await readHistory(db, await findArticle(db, slug)),
    },
    lanes.previews,
  );
  if (!outline) return { html: "", diagnostics: found, widgets: [], names: [] };
  const { visuals, widgets, diagnostics } = await checkOutline(site, slug, outline, found);
  const input = await toRenderInput(
    site,
    {
      slug,
      tree: forWriter ? withKeys(tree, outline) : tree,
      visuals,
      outline,
      frontMatter: readFrontMatter(JSON.stringify(frontMatter), slug),
    },
    "preview",
  );
  return {
    html: new TextDecoder().decode(
      await lanes.previews.run("renderArticle", { ...input, shared: !forWriter }),
    ),
    diagnostics,
    widgets,
    names: outline.names,
    columns: Object.fromEntries(
      outline.files.map((file) => [file.src, columnsOf(input.tables[tableKey(file)]?.rows ?? [])]),
    ),
  };
}
