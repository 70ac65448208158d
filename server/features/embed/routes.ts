import { readFile } from "node:fs/promises";
import { Hono } from "hono";
import { cors } from "hono/cors";
import { createCache } from "../../base/cache.ts";
import { quote } from "../../base/diagnostics.ts";
import { projectPath } from "../../base/project.ts";
import { notFound, Refusal } from "../../base/refusal.ts";
import { megabyte, publicUrl } from "../../base/settings.ts";
import { type Edition, liveEdition } from "../../core/articles/edition.ts";
import { toPlacements } from "../../core/articles/live.ts";
import { publicFileHeaders } from "../../formats/pack/sandbox.ts";
import type { RenderedWidget } from "../../formats/page/widget.tsx";
import { requestOrigin } from "../../platform/http/origin.ts";
import { type Prepared, prepare, preparedSize, send } from "../../platform/http/send.ts";
import { type Page, sendPage, toPage } from "../../platform/http/send-page.ts";
import type { Site } from "../../platform/site.ts";
import { describeWidget, readWanted, widgetPattern } from "./oembed.ts";

export function embedRoutes(site: Site): Hono {
  const widgets = createCache<{ rendered: RenderedWidget; page: Page } | undefined>(32 * megabyte, (found) =>
    found ? preparedSize(found.page.body) : 0,
  );
  let script: Promise<Prepared> | undefined;

  async function requireWidget(
    edition: Edition,
    widget: string,
  ): Promise<{ rendered: RenderedWidget; page: Page }> {
    const { visuals, widgets: others } = edition.outline;
    const listed =
      widgetPattern.test(widget) && [...visuals, ...others].some(({ id }) => id === widget.split("-")[0]);
    const found =
      listed &&
      (await widgets.get(`${edition.key} ${widget}`, async () => {
        const rendered = await site.lanes.pages.run("renderWidget", {
          input: await edition.toInput("export"),
          widget,
        });
        return rendered && { rendered, page: await toPage(rendered.html) };
      }));
    if (found) return found;
    throw notFound(
      `The article has no widget ${quote(widget)}. "Copy link" under a figure gives its ID, such as ww_0.`,
    );
  }

  return new Hono()
    .get("/embed.js", async (c) => {
      script ??= readFile(projectPath("dist/portable/embed.js")).then((bytes) => prepare(bytes));
      return send(c, await script, site.build.id, {
        ...publicFileHeaders,
        "Content-Type": "text/javascript; charset=utf-8",
        "Cache-Control": "public, max-age=300",
      });
    })
    .get("/embed/:slug/:widget", async (c) => {
      const edition = await liveEdition(site, c, c.req.param("slug"));
      const { page } = await requireWidget(edition, c.req.param("widget"));
      return sendPage(site.settings, c, page, { private: !edition.isPublic, framedBy: "*" });
    })
    .get("/oembed", cors(), async (c) => {
      const home = publicUrl(site.settings);
      const wanted = readWanted(c.req.query(), [home, requestOrigin(c)]);
      const edition = await liveEdition(site, c, wanted.slug);
      const { article, frontMatter, outline, visuals } = edition;
      const about = {
        version: "1.0",
        title: frontMatter.title,
        author_name: frontMatter.author,
        provider_name: site.identity.current.name,
        provider_url: `${home}/`,
      };
      c.header("Cache-Control", edition.isPublic ? "no-cache" : "private, no-cache");
      const widget = wanted.widget ?? outline.visuals[0]?.id ?? "";
      // An article may have no visual, or none that stands on its own.
      const found = await requireWidget(edition, widget).catch((error) => {
        if (wanted.widget || !(error instanceof Refusal)) throw error;
      });
      if (!found) return c.json({ ...about, type: "link" });
      const placement = toPlacements(site.settings, visuals)[widget.split("-")[0] ?? ""];
      const src = `${home}/embed/${article.slug}/${widget}`;
      return c.json({ ...about, type: "rich", ...describeWidget(src, found.rendered, wanted, placement) });
    });
}
