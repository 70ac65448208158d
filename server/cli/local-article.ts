import { readFile } from "node:fs/promises";
import { slugSchema } from "../../schemas/articles.ts";
import { decodeText } from "../formats/text.ts";
import { Failure } from "./failure.ts";
import { slugOf } from "./sources.ts";

export async function readArticle(path: string): Promise<{ slug: string; source: string }> {
  const slug = slugOf(path);
  if (!slugSchema.safeParse(slug).success)
    throw new Failure(
      "invalid",
      `"${slug}" cannot be an article's slug. Name the file in lower-case letters, digits and hyphens, such as how-gps-works.mdx.`,
    );
  return { slug, source: decodeText(await readFile(path)) };
}
