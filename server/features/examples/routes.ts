import { createRoute } from "@hono/zod-openapi";
import { Hono } from "hono";
import { projectPath } from "../../base/project.ts";
import { actorOf, allow, operator } from "../../core/accounts/actor.ts";
import { deleteArticle } from "../../core/articles/manage.ts";
import { findArticle, requireRevision } from "../../core/articles/queries.ts";
import { zipFolder } from "../../formats/zip/write.ts";
import type { Api } from "../../platform/http/api.ts";
import { createApi, done, download } from "../../platform/http/api.ts";
import type { Site } from "../../platform/site.ts";
import { listExamples } from "./load.ts";

export function starterRoutes(): Hono {
  let zip: ReturnType<typeof zipFolder> | undefined;
  return new Hono().get("/starter.zip", async (c) => {
    zip ??= zipFolder(projectPath("packs/starter"));
    return c.body(await zip, 200, download("application/zip", "cuebook-starter.zip"));
  });
}

export function removalRoutes(site: Site): Api {
  return createApi().openapi(
    createRoute({
      method: "delete",
      path: "/api/examples",
      tags: ["Site"],
      summary: "Move the example articles that nobody has edited to the bin",
      middleware: [allow(site, "admin")],
      responses: done,
    }),
    async (c) => {
      for (const slug of await listExamples()) {
        const article = await findArticle(site.db, slug);
        if (
          article?.latest_revision === 1 &&
          (await requireRevision(site.db, article, 1)).saved_by === operator.name
        )
          await deleteArticle(site, actorOf(c), slug);
      }
      return c.body(null, 204);
    },
  );
}
