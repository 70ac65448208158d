/** The feed and the sitemap. They list public articles only, whoever asks, since programs pass them on. */
import { type Context, Hono } from "hono";
import { createCache } from "../../base/cache.ts";
import { megabyte, publicUrl } from "../../base/settings.ts";
import { readFrontMatter } from "../../core/articles/queries.ts";
import { splitAuthors } from "../../formats/page/record.ts";
import { tag, toDocument, type Xml } from "../../formats/xml.ts";
import type { Database } from "../../platform/database/tables.ts";
import type { Feature } from "../../platform/feature.ts";
import { preparedSize, send } from "../../platform/http/send.ts";
import { type Page, toPage } from "../../platform/http/send-page.ts";
import type { Site } from "../../platform/site.ts";

const mostInFeed = 50;
/** The protocol allows 50,000 addresses, and the home page is one. */
const mostInSitemap = 49_999;

function publicArticles(db: Database) {
  return db
    .selectFrom("articles")
    .innerJoin("revisions", (join) =>
      join.onRef("article_id", "=", "id").onRef("number", "=", "live_revision"),
    )
    .where("access", "=", "public")
    .select(["slug", "revisions.created_at as updated"])
    .orderBy("published_at", "desc");
}

/** Atom, RFC 4287. */
async function writeFeed(site: Pick<Site, "db" | "settings">): Promise<Xml> {
  const home = publicUrl(site.settings);
  const rows = await publicArticles(site.db)
    .select(["address", "published_at", "front_matter"])
    .limit(mostInFeed)
    .execute();
  const entries = rows.map(({ slug, address, updated, published_at, front_matter }) => {
    const { title, description, author, lang } = readFrontMatter(front_matter, slug);
    const href = `${home}/articles/${slug}`;
    return tag(
      "entry",
      lang ? { "xml:lang": lang } : {},
      tag("id", {}, address ?? href),
      tag("title", {}, title),
      tag("link", { href }),
      tag("published", {}, published_at ?? updated),
      tag("updated", {}, updated),
      ...splitAuthors(author).map((name) => tag("author", {}, tag("name", {}, name))),
      description && tag("summary", {}, description),
    );
  });
  const { host } = new URL(home);
  return tag(
    "feed",
    { xmlns: "http://www.w3.org/2005/Atom" },
    tag("id", {}, `${home}/`),
    tag("title", {}, `Articles on ${host}`),
    tag("link", { href: `${home}/` }),
    tag("link", { rel: "self", href: `${home}/feed.xml` }),
    tag("author", {}, tag("name", {}, host)),
    tag(
      "updated",
      {},
      rows
        .map(({ updated }) => updated)
        .sort()
        .at(-1) ?? new Date(0).toISOString(),
    ),
    ...entries,
  );
}

async function writeSitemap(site: Pick<Site, "db" | "settings">): Promise<Xml> {
  const home = publicUrl(site.settings);
  const rows = await publicArticles(site.db).limit(mostInSitemap).execute();
  return tag(
    "urlset",
    { xmlns: "http://www.sitemaps.org/schemas/sitemap/0.9" },
    tag("url", {}, tag("loc", {}, `${home}/`)),
    ...rows.map(({ slug, updated }) =>
      tag("url", {}, tag("loc", {}, `${home}/articles/${slug}`), tag("lastmod", {}, updated)),
    ),
  );
}

function feedRoutes(site: Site): Hono {
  const documents = createCache<Page>(16 * megabyte, ({ body }) => preparedSize(body));
  site.changes.on("articles", documents.clear);
  const answer = (type: string, write: (site: Site) => Promise<Xml>) => async (c: Context) => {
    const page = await documents.get(type, async () => toPage(toDocument(await write(site))));
    return send(c, page.body, page.tag, {
      "Content-Type": `${type}; charset=utf-8`,
      "Cache-Control": "no-cache",
      "X-Content-Type-Options": "nosniff",
    });
  };
  return new Hono()
    .get("/feed.xml", answer("application/atom+xml", writeFeed))
    .get("/sitemap.xml", answer("application/xml", writeSitemap))
    .get("/robots.txt", (c) =>
      c.text(`User-agent: *\nDisallow: /admin\nSitemap: ${publicUrl(site.settings)}/sitemap.xml\n`),
    );
}

export const feeds: Feature = { routes: [feedRoutes] };
