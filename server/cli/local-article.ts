import { isUtf8 } from "node:buffer";
import { readFile } from "node:fs/promises";
import { slugSchema } from "../../schemas/articles.ts";
import type { Diagnostic } from "../../schemas/diagnostic.ts";
import { warning } from "../base/diagnostics.ts";
import { decodeText, detectEncoding } from "../formats/text.ts";
import { Failure } from "./failure.ts";
import { slugOf } from "./sources.ts";

export async function readArticle(
  path: string,
): Promise<{ slug: string; source: string; doubts: Diagnostic[] }> {
  const slug = slugOf(path);
  if (!slugSchema.safeParse(slug).success)
    throw new Failure(
      "invalid",
      `"${slug}" cannot be an article's slug. Name the file in lower-case letters, digits and hyphens, such as how-gps-works.mdx.`,
    );
  const bytes = await readFile(path);
  // The compiler sees a stray byte in UTF-8 for itself, but not that a whole file was guessed at.
  const guessed = !isUtf8(bytes) && !detectEncoding(bytes).startsWith("utf-");
  const message = `The file is not Unicode, so it was read as ${detectEncoding(bytes)}. If accents look wrong, save it as UTF-8.`;
  return {
    slug,
    source: decodeText(bytes),
    doubts: guessed ? [warning("not-utf-8", message, { file: path })] : [],
  };
}
