/** The feed and the sitemap. They list public articles only, whoever asks, since programs pass them on. */

import { type Context, Hono } from "hono";
import { ownName } from "../../../schemas/site.ts";
import { dayOf } from "../../../viewer/components/article-date.ts";
import { say } from "../../../viewer/stage/words.ts";
import { createCache } from "../../base/cache.ts";
import { megabyte, publicUrl } from "../../base/settings.ts";
import { readableBy } from "../../core/articles/audience.ts";
import { requireLabel, selectListed, selectPublished } from "../../core/articles/listing.ts";
import { readFrontMatter } from "../../core/articles/queries.ts";
import { splitAuthors } from "../../formats/byline.ts";
import type { Label } from "../../formats/labels.ts";
import { labelKinds, labelPath } from "../../formats/labels.ts";
import { inLanguage } from "../../formats/language.ts";
import { tag, toDocument, type Xml } from "../../formats/xml.ts";
import type { Feature } from "../../platform/feature.ts";
import { preparedSize, send } from "../../platform/http/send.ts";
import { type Page, toPage } from "../../platform/http/send-page.ts";
import type { Site } from "../../platform/site.ts";

const mostInFeed = 50;
/** The protocol allows 50,000 addresses, and the home page is one. */
const mostInSitemap = 49_999;

/** Atom, RFC 4287. */
async function writeFeed(site: Pick<Site, "db" | "settings" | "identity">, label?: Label): Promise<Xml> {
  const home = publicUrl(site.settings);
  const rows = await selectListed(site.db, ["stranger"], ...(label ? [label] : []))
    .select(["slug", "revisions.created_at as updated", "address", "published_at", "front_matter"])
    .orderBy("place", "desc")
    .limit(mostInFeed)
    .execute();
  const entries = rows.map(({ slug, address, updated, published_at, front_matter }) => {
    const { title, description, author, date, lang, tags = [] } = readFrontMatter(front_matter, slug);
    const href = `${home}/articles/${slug}`;
    // An article that was written elsewhere first keeps its own date.
    const [here, own] = [published_at ?? updated, new Date(`${dayOf({ date, lang })}T12:00Z`).toJSON()];
    return tag(
      "entry",
      lang ? { "xml:lang": lang } : {},
      tag("id", {}, address ?? href),
      tag("title", {}, title),
      tag("link", { href }),
      tag("published", {}, own && own < here.slice(0, 10) ? own : here),
      tag("updated", {}, updated),
      ...splitAuthors(author).map((name) => tag("author", {}, tag("name", {}, name))),
      ...tags.map((term) => tag("category", { term })),
      description && tag("summary", {}, description),
    );
  });
  const { host } = new URL(home);
  const identity = site.identity.current;
  const { description, logo, icon, language } = identity;
  const title = ownName(identity) ?? inLanguage(language, () => say("Articles on {host}", { host }));
  const page = label ? home + labelPath(label) : home;
  return tag(
    "feed",
    { xmlns: "http://www.w3.org/2005/Atom", "xml:lang": language },
    tag("id", {}, label ? page : `${home}/`),
    tag("title", {}, label ? `${label.name} · ${title}` : title),
    description && tag("subtitle", {}, description),
    icon ? tag("icon", {}, home + icon) : "",
    logo ? tag("logo", {}, home + logo) : "",
    tag("link", { href: label ? page : `${home}/` }),
    tag("link", { rel: "self", href: `${page}/feed.xml` }),
    tag("author", {}, tag("name", {}, ownName(identity) ?? host)),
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
  const rows = await selectPublished(site.db)
    .where(readableBy("stranger"))
    .select(["slug", "revisions.created_at as updated"])
    .orderBy("published_at", "desc")
    .limit(mostInSitemap)
    .execute();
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
  const answer = (type: string, write: (c: Context) => Promise<Xml>) => async (c: Context) => {
    const page = await documents.get(c.req.path, async () => toPage(toDocument(await write(c))));
    return send(c, page.body, page.tag, {
      "Content-Type": `${type}; charset=utf-8`,
      "Cache-Control": "no-cache",
      "X-Content-Type-Options": "nosniff",
    });
  };
  const routes = new Hono();
  for (const kind of labelKinds)
    routes.get(
      `/${kind}/:name/feed.xml`,
      answer("application/atom+xml", async (c) =>
        writeFeed(site, await requireLabel(site.db, "stranger", kind, c.req.param("name") ?? "")),
      ),
    );
  return routes
    .get(
      "/feed.xml",
      answer("application/atom+xml", () => writeFeed(site)),
    )
    .get(
      "/sitemap.xml",
      answer("application/xml", () => writeSitemap(site)),
    )
    .get("/robots.txt", (c) =>
      c.text(
        `User-agent: *\nDisallow: /admin\nDisallow: /manual\nSitemap: ${publicUrl(site.settings)}/sitemap.xml\n`,
      ),
    );
}

export const feeds: Feature = { routes: [feedRoutes] };
