/** The two pages behind the dashboard. They hold no data: all of that comes through the API. */

import { Hono } from "hono";
import { createCache } from "../../base/cache.ts";
import { megabyte } from "../../base/settings.ts";
import { FenceScript, Shell, toHtml } from "../../formats/page/shell.tsx";
import type { Feature } from "../../platform/feature.ts";
import { dashboardPage } from "../../platform/http/dashboard-page.tsx";
import { preparedSize } from "../../platform/http/send.ts";
import { type Page, sendPage, toPage } from "../../platform/http/send-page.ts";
import type { Site } from "../../platform/site.ts";

function adminRoutes(site: Site): Hono {
  const { assets } = site.build;
  const pages = createCache<Page>(megabyte, ({ body }) => preparedSize(body));
  site.changes.on("articles", pages.clear);
  const dashboard = (identity = site.identity.current): Promise<Page> =>
    dashboardPage(assets, `Dashboard · ${identity.name}`, "admin.js", identity);
  const preview = (): Promise<Page> =>
    toPage(
      toHtml(
        <Shell
          assets={assets}
          identity={site.identity.current}
          title="Preview"
          previewing
          fonts="article"
          head={
            <>
              <link rel="stylesheet" href={assets["katex.css"]} />
              <FenceScript assets={assets} />
            </>
          }
        >
          <article />
        </Shell>,
      ),
    );
  return new Hono()
    .get("/admin/preview", async (c) =>
      sendPage(site.settings, c, await pages.get("preview", preview), { framedBy: "'self'" }),
    )
    .on("GET", ["/admin", "/admin/*"], async (c) =>
      sendPage(site.settings, c, await pages.get("dashboard", dashboard), {
        frames: "/admin/preview",
        fetchesPictures: true,
      }),
    );
}

export const dashboard: Feature = { routes: [adminRoutes] };
