import { createRoute } from "@hono/zod-openapi";
import { allow } from "../core/accounts/actor.ts";
import type { Api } from "../platform/http/api.ts";
import { createApi, refused } from "../platform/http/api.ts";
import type { Site } from "../platform/site.ts";

export function operatingRoutes(site: Site): Api {
  const api = createApi();
  api.get("/healthz", async (c) => {
    await site.db.selectFrom("facts").select("name").limit(1).execute();
    return c.json({ status: "ok" });
  });
  return api.openapi(
    createRoute({
      method: "get",
      path: "/api/metrics",
      tags: ["Operating"],
      summary: "This server's figures, for Prometheus",
      middleware: [allow(site, "admin")],
      responses: { 200: { description: "In the text format" }, ...refused },
    }),
    async (c) =>
      c.body(await site.metrics.read(), 200, { "Content-Type": "text/plain; version=0.0.4; charset=utf-8" }),
  );
}
