import { createCache } from "../../base/cache.ts";
import { megabyte } from "../../base/settings.ts";
import type { Passage } from "../../formats/passages/passages.ts";
import type { Compiler } from "./compiling.ts";
import type { LiveArticle } from "./live.ts";
import { readLiveTree } from "./live.ts";

/** Keyed by an article's random ID, so it is right for every site in the process. */
const texts = createCache<string>(32 * megabyte, (json) => 2 * json.length);

/** The live revision as plain text. */
export async function readText(
  services: Compiler,
  { article, frontMatter }: LiveArticle,
): Promise<Passage[]> {
  const { title, description } = frontMatter;
  const json = await texts.get(`${article.id} ${article.live_revision} ${title}`, async () => {
    const tree = await readLiveTree(services, article);
    return JSON.stringify(await services.lanes.articles.run("readPassages", { tree, title, description }));
  });
  return JSON.parse(json);
}
