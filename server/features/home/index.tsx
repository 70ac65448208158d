/** The home page, and the pages of tags, authors and series. */

import { createRoute } from "@hono/zod-openapi";
import type { Context } from "hono";
import { z } from "zod";
import type { Identity } from "../../../schemas/site.ts";
import { identityChangeSchema } from "../../../schemas/site.ts";
import { createCache } from "../../base/cache.ts";
import { megabyte, publicUrl } from "../../base/settings.ts";
import { allow, identify } from "../../core/accounts/actor.ts";
import { readerOf } from "../../core/articles/audience.ts";
import { requireLabel } from "../../core/articles/listing.ts";
import type { Label } from "../../formats/labels.ts";
import { labelKinds } from "../../formats/labels.ts";
import { toHtml } from "../../formats/page/shell.tsx";
import type { Feature } from "../../platform/feature.ts";
import { type Api, createApi, json, jsonBody, jsonOfAtMost, refused } from "../../platform/http/api.ts";
import { preparedSize } from "../../platform/http/send.ts";
import { type Page, sendPage, toPage } from "../../platform/http/send-page.ts";
import type { Site } from "../../platform/site.ts";
import { listPublished, type Wanted } from "./listing.ts";
import { ListPage } from "./page.tsx";

async function renderList(site: Site, identity: Identity, wanted: Wanted): Promise<Uint8Array<ArrayBuffer>> {
  const listing = await listPublished(site, wanted, identity.featured);
  return toHtml(
    <ListPage
      assets={site.build.assets}
      identity={identity}
      home={publicUrl(site.settings)}
      {...wanted}
      {...listing}
    />,
    identity.language,
  );
}

function listRoutes(site: Site): Api {
  const api = createApi();
  const pages = createCache<Page>(4 * megabyte, ({ body }) => preparedSize(body));
  site.changes.on("packs", pages.clear).on("articles", pages.clear);

  async function answer(c: Context, kind?: Label["kind"]): Promise<Response> {
    const reader = await readerOf(site.db, await identify(site, c));
    const [name = "", after] = [c.req.param("name"), c.req.query("after")?.slice(0, 80)];
    const page = await pages.get(JSON.stringify([reader, kind, name, after]), async () => {
      const label = kind && (await requireLabel(site.db, reader, kind, name));
      return toPage(await renderList(site, site.identity.current, { reader, label, after }));
    });
    return sendPage(site.settings, c, page, { private: true });
  }
  api.get("/", (c) => answer(c));
  for (const kind of labelKinds) api.get(`/${kind}/:name`, (c) => answer(c, kind));

  return api.openapi(
    createRoute({
      method: "post",
      path: "/api/site/preview",
      tags: ["Site"],
      summary: "The home page as a change would make it; nothing is stored",
      middleware: [allow(site, "admin"), jsonOfAtMost(65_536)],
      request: { body: jsonBody(identityChangeSchema) },
      responses: { 200: json(z.object({ html: z.string() }), "For a stranger"), ...refused },
    }),
    async (c) => {
      const html = await renderList(
        site,
        { ...site.identity.current, ...c.req.valid("json") },
        { reader: "stranger" },
      );
      return c.json({ html: new TextDecoder().decode(html) }, 200);
    },
  );
}

export const home: Feature = { routes: [listRoutes] };
