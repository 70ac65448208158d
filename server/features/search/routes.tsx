// biome-ignore-all lint/suspicious/noArrayIndexKey: the page is rendered once, on the server.

import { createRoute } from "@hono/zod-openapi";
import type { Context } from "hono";
import type { ReactNode } from "react";
import { z } from "zod";
import { type Hit, hitSchema, offsetSchema } from "../../../schemas/community.ts";
import { moreSchema } from "../../../schemas/paging.ts";
import { say } from "../../../viewer/stage/words.ts";
import { identify } from "../../core/accounts/actor.ts";
import { readerOf } from "../../core/articles/audience.ts";
import { inLanguage } from "../../formats/language.ts";
import { Shell, toHtml } from "../../formats/page/shell.tsx";
import { type Api, createApi, json, refused } from "../../platform/http/api.ts";
import { clientAddress, rateLimit } from "../../platform/http/rate-limit.ts";
import { pageHeaders } from "../../platform/http/send-page.ts";
import type { Site } from "../../platform/site.ts";
import { createSearch } from "./search.ts";

const perPage = 10;

export function searchRoutes(site: Site): Api {
  const api = createApi();
  const searchArticles = createSearch(site);
  const countSearch = rateLimit(site.db, "searches", 300, 60);

  async function search(c: Context, query: string, offset: number): Promise<{ hits: Hit[]; more: string }> {
    const actor = await identify(site, c);
    await countSearch(actor?.id ?? clientAddress(c, site.settings));
    const reader = await readerOf(site.db, actor);
    const { hits, more } = await searchArticles({ query, reader, offset, limit: perPage });
    const next = new URLSearchParams({ q: query, after: String(offset + perPage) });
    return { hits, more: more ? `${c.req.path}?${next}` : "" };
  }

  api.openapi(
    createRoute({
      method: "get",
      path: "/api/search",
      tags: ["Community"],
      summary: "Search the articles that one may read, best first",
      security: [],
      request: { query: z.object({ q: z.string().max(200), after: offsetSchema }) },
      responses: {
        200: json(z.object({ hits: z.array(hitSchema), more: moreSchema }), "One page"),
        ...refused,
      },
    }),
    async (c) => c.json(await search(c, c.req.valid("query").q, c.req.valid("query").after), 200),
  );

  api.get("/search", async (c) => {
    const query = c.req.query("q")?.slice(0, 200).trim() ?? "";
    const found = await search(c, query, offsetSchema.catch(0).parse(c.req.query("after")));
    const identity = site.identity.current;
    const page = (
      <Shell
        identity={identity}
        path="/search"
        assets={site.build.assets}
        title={`${query || inLanguage(identity.language, () => say("Search"))} · ${identity.name}`}
        head={<meta name="robots" content="noindex" />}
      >
        <Results query={query} {...found} />
      </Shell>
    );
    return c.body(
      toHtml(page, identity.language),
      200,
      pageHeaders(site.settings, c, { private: true }) as Record<string, string>,
    );
  });

  return api;
}

function Results({ query, hits, more }: { query: string; hits: Hit[]; more: string }): ReactNode {
  return (
    <div className="cb-message cb-title cb-results">
      <h1>{say("Search")}</h1>
      <search>
        <form action="/search">
          <input
            type="search"
            name="q"
            aria-label={say("Words to find")}
            defaultValue={query}
            maxLength={200}
            required
          />
          <button type="submit">{say("Search")}</button>
        </form>
      </search>
      {query && hits.length === 0 && (
        <p className="cb-lede">
          {say("No article has all of those words. Try fewer, or only the start of one.")}
        </p>
      )}
      <ol className="cb-list">
        {hits.map(({ slug, title, anchor, snippet }) => (
          <li key={slug}>
            <div>
              <h2>
                <a href={`/articles/${slug}#${encodeURIComponent(anchor)}`}>{title}</a>
              </h2>
              <p>
                {snippet.map(({ text, match }, index) => (match ? <mark key={index}>{text}</mark> : text))}
              </p>
            </div>
          </li>
        ))}
      </ol>
      {more && <a href={more}>{say("More results")}</a>}
    </div>
  );
}
