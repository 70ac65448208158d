import { Hono } from "hono";
import { createCache } from "../../base/cache.ts";
import { megabyte } from "../../base/settings.ts";
import { preparedSize } from "../../platform/http/send.ts";
import { type Page, sendPage, toPage } from "../../platform/http/send-page.ts";
import type { Site } from "../../platform/site.ts";
import { admitReader, findLive, readLiveTree, toRenderInput } from "./live.ts";
import { findOnward } from "./onward.ts";
import type { ArticleRow } from "./queries.ts";

type Rendered = { article: ArticleRow; page: Page } | undefined;

export function articlePageRoutes(site: Site): Hono {
  const pages = createCache<Rendered>(64 * megabyte, (rendered) =>
    rendered ? preparedSize(rendered.page.body) : 0,
  );
  site.changes.on("packs", pages.clear).on("articles", pages.clear);
  site.changes.on("comments", (id) => pages.drop((rendered) => !id || rendered?.article.id === id));

  async function render(slug: string, view: "read" | "print"): Promise<Rendered> {
    const live = await findLive(site.db, slug);
    if (!live) return undefined;
    const { article } = live;
    const input = await toRenderInput(
      site,
      { ...live, slug: article.slug, tree: await readLiveTree(site, article) },
      view,
    );
    const onward = view === "read" ? await findOnward(site, article) : undefined;
    return { article, page: await toPage(await site.lanes.pages.run("renderArticle", { ...input, onward })) };
  }

  return new Hono().get("/articles/:slug", async (c) => {
    const slug = c.req.param("slug");
    const view = ["true", "1", ""].includes(c.req.query("print") ?? "false") ? "print" : "read";
    const { article, page } = await admitReader(
      site,
      c,
      await pages.get(`${view} ${slug}`, () => render(slug, view)),
    );
    if (article.slug !== slug) {
      // Browsers keep a 301 for ever unless told not to, and the article may get its old slug back.
      c.header("Cache-Control", "no-cache");
      return c.redirect(`/articles/${article.slug}${new URL(c.req.url).search}`, 301);
    }
    return sendPage(site.settings, c, page, { private: article.access !== "public" });
  });
}
