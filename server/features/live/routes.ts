import { createRoute } from "@hono/zod-openapi";
import { z } from "zod";
import { notFound } from "../../base/refusal.ts";
import { type Api, createApi, refused, slugParams } from "../../platform/http/api.ts";
import type { Site } from "../../platform/site.ts";

export function liveRoutes({ db }: Site): Api {
  return createApi().openapi(
    createRoute({
      method: "get",
      path: "/api/articles/{slug}/files/{id}",
      tags: ["Reader state"],
      summary: "A file that a handler made; only its reader was given the address",
      security: [],
      request: { params: slugParams.extend({ id: z.string() }) },
      responses: { 200: { description: "The file" }, ...refused },
    }),
    async (c) => {
      const file = await db
        .selectFrom("live_files")
        .selectAll()
        .where("id", "=", c.req.valid("param").id)
        .where("expires_at", ">", new Date().toISOString())
        .executeTakeFirst();
      if (!file) throw notFound("This file has expired. Ask the article for it again.");
      const name = encodeURIComponent(file.name.toWellFormed()).replace(/['()*]/g, "_");
      return c.body(new Uint8Array(file.bytes), 200, {
        "Content-Type": /^[\w.+-]+\/[\w.+-]+$/.test(file.type) ? file.type : "application/octet-stream",
        "Content-Disposition": `attachment; filename*=UTF-8''${name}`,
        "Content-Security-Policy": "sandbox; default-src 'none'; style-src 'unsafe-inline'",
      });
    },
  );
}
