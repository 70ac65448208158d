/** The manual, served by the site that it describes, and drawn by the same compiler as any article. */
import { readFile } from "node:fs/promises";
import { Hono } from "hono";
import type { ReactNode } from "react";
import { createCache } from "../../base/cache.ts";
import { projectPath } from "../../base/project.ts";
import { notFound } from "../../base/refusal.ts";
import { megabyte } from "../../base/settings.ts";
import { checkOutline } from "../../core/articles/checks.ts";
import { compileInLane } from "../../core/articles/compiling.ts";
import { toRenderInput } from "../../core/articles/live.ts";
import { ArticlePage } from "../../formats/page/article.tsx";
import { renderArticle } from "../../formats/page/render.tsx";
import { Shell, toHtml } from "../../formats/page/shell.tsx";
import type { Feature } from "../../platform/feature.ts";
import { preparedSize } from "../../platform/http/send.ts";
import { type Page, pageHeaders, sendPage, toPage } from "../../platform/http/send-page.ts";
import type { Site } from "../../platform/site.ts";
import { explanations, findInManual } from "./find.ts";
import { readManual } from "./pages.ts";

function Finder({ query }: { query?: string }): ReactNode {
  return (
    <search className="cb-results cb-finder cb-screen-only">
      <form action="/manual/search">
        <a href="/manual">All pages</a>
        <input
          type="search"
          name="q"
          aria-label="Words to find in the manual"
          defaultValue={query}
          maxLength={200}
          required
        />
        <button type="submit">Search the manual</button>
      </form>
    </search>
  );
}

async function drawPage(site: Site, path: string, source: string): Promise<Page> {
  const slug = "manual";
  const { outline, tree, frontMatter } = await compileInLane(site, { slug, source }, site.lanes.previews);
  if (!outline) throw new Error("A page of the manual took too long to compile.");
  const { visuals } = await checkOutline(site, slug, outline, []);
  const input = await toRenderInput(
    site,
    { slug, tree, visuals, outline, frontMatter: { title: frontMatter.title ?? "Manual", lang: "en" } },
    "preview",
  );
  return toPage(renderArticle(input, (props) => <ArticlePage {...props} path={path} lead={<Finder />} />));
}

function manualRoutes(site: Site): Hono {
  const drawn = createCache<Page>(16 * megabyte, ({ body }) => preparedSize(body));
  site.changes.on("articles", drawn.clear);
  let reading: Promise<Map<string, string>> | undefined;
  const pages = (): Promise<Map<string, string>> => {
    reading ??= readManual();
    return reading;
  };

  return new Hono().on("GET", ["/manual", "/manual/*"], async (c) => {
    const { path } = c.req;
    const source = (await pages()).get(path.replace(/\/$/, ""));
    if (source) return sendPage(site.settings, c, await drawn.get(path, () => drawPage(site, path, source)));

    const [, code] = /^\/manual\/diagnostics\/(.*)/.exec(path) ?? [];
    if (code) return c.redirect(`/manual/${explanations.find(([pattern]) => pattern.test(code))?.[1]}`);

    const [, name, type] = /^\/manual\/(pictures\/[\w-]+\.(webp|png))$/.exec(path) ?? [];
    const picture = name && (await readFile(projectPath("docs", name)).catch(() => undefined));
    if (picture)
      return c.body(new Uint8Array(picture), 200, {
        "Content-Type": `image/${type}`,
        "Cache-Control": "max-age=3600",
      });
    if (path !== "/manual/search")
      throw notFound("The manual has no such page. Its contents are at /manual.");

    const query = c.req.query("q")?.slice(0, 200) ?? "";
    const found = findInManual(await pages(), query);
    const results = (
      <Shell
        assets={site.build.assets}
        identity={site.identity.current}
        lang="en"
        title={`${query} · Manual`}
        head={<meta name="robots" content="noindex" />}
      >
        <div className="cb-message cb-title cb-results">
          <h1>Manual</h1>
          <Finder query={query} />
          {found.length === 0 && <p className="cb-lede">No section has all of those words. Try fewer.</p>}
          <ol className="cb-list">
            {found.map(({ href, title, excerpt }) => (
              <li key={href}>
                <div>
                  <h2>
                    <a href={href}>{title}</a>
                  </h2>
                  <p>{excerpt}</p>
                </div>
              </li>
            ))}
          </ol>
        </div>
      </Shell>
    );
    return c.body(toHtml(results), 200, pageHeaders(site.settings, c) as Record<string, string>);
  });
}

export const manual: Feature = { routes: [manualRoutes] };
