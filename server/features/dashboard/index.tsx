/** The two pages behind the dashboard. They hold no data: all of that comes through the API. */

import { Hono } from "hono";
import { FenceScript, Shell, toHtml } from "../../formats/page/shell.tsx";
import type { Feature } from "../../platform/feature.ts";
import { dashboardPage } from "../../platform/http/dashboard-page.tsx";
import { sendPage, toPage } from "../../platform/http/send-page.ts";
import type { Site } from "../../platform/site.ts";

function adminRoutes(site: Site): Hono {
  const { assets } = site.build;
  const dashboard = dashboardPage(assets, "Dashboard · Cuebook", "admin.js");
  const preview = toPage(
    toHtml(
      <Shell
        assets={assets}
        title="Preview"
        previewing
        fonts={["source-serif-4-latin-400-italic", "source-serif-4-latin-600-normal"]}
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
    .get("/admin/preview", async (c) => sendPage(site.settings, c, await preview, { framedBy: "'self'" }))
    .on("GET", ["/admin", "/admin/*"], async (c) =>
      sendPage(site.settings, c, await dashboard, { frames: "/admin/preview", fetchesPictures: true }),
    );
}

export const dashboard: Feature = { routes: [adminRoutes] };
