import { Hono } from "hono";
import type { ReactNode } from "react";
import type { Assets } from "../../base/build.ts";
import { createCache } from "../../base/cache.ts";
import { megabyte } from "../../base/settings.ts";
import { identify } from "../../core/accounts/actor.ts";
import { Day, Shell, toHtml } from "../../formats/page/shell.tsx";
import type { Feature } from "../../platform/feature.ts";
import { preparedSize } from "../../platform/http/send.ts";
import { type Page, sendPage, toPage } from "../../platform/http/send-page.ts";
import type { Site } from "../../platform/site.ts";
import { type Listed, listPublished } from "./listing.ts";

const perPage = 20;

function homeRoutes(site: Site): Hono {
  const pages = createCache<Page>(4 * megabyte, ({ body }) => preparedSize(body));
  site.changes.on("packs", pages.clear).on("articles", pages.clear);
  return new Hono().get("/", async (c) => {
    const members = Boolean(await identify(site, c));
    const after = c.req.query("after")?.slice(0, 80);
    const page = await pages.get(`${members} ${after ?? ""}`, async () => {
      const articles = await listPublished(site, { members, after, limit: perPage + 1 });
      return toPage(toHtml(<Home assets={site.build.assets} articles={articles} signedIn={members} />));
    });
    return sendPage(site.settings, c, page, { private: true });
  });
}

function Home({
  assets,
  articles,
  signedIn,
}: {
  assets: Assets;
  articles: Listed[];
  signedIn: boolean;
}): ReactNode {
  const older = articles.length > perPage && articles[perPage - 1]?.cursor;
  return (
    <Shell
      assets={assets}
      title="Cuebook"
      description="Interactive articles"
      links={
        <>
          <a href="/search">Search</a>
          <a href="/admin">{signedIn ? "Dashboard" : "Sign in"}</a>
        </>
      }
    >
      <div className="cb-home">
        <header className="cb-title">
          <h1>Articles</h1>
          <p className="cb-lede">
            {articles.length > 0
              ? "Explanations whose pictures move as you read."
              : "Nothing has been published here yet."}
          </p>
        </header>
        <ul className="cb-list">
          {articles
            .slice(0, perPage)
            .map(({ slug, title, description, author, date, publishedAt, access, lang, snapshot }) => (
              <li key={slug} lang={lang}>
                <div>
                  <small>
                    <Day date={date ?? publishedAt} />
                    {author && ` · ${author}`}
                    {access === "members" && " · Members"}
                  </small>
                  <h2>
                    <a href={`/articles/${slug}`}>{title}</a>
                  </h2>
                  {description && <p>{description}</p>}
                </div>
                {snapshot && <img src={snapshot} alt="" loading="lazy" />}
              </li>
            ))}
        </ul>
        {older && <a href={`/?after=${encodeURIComponent(older)}`}>Older articles</a>}
      </div>
    </Shell>
  );
}

export const home: Feature = { routes: [homeRoutes] };
