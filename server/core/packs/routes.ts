import { createRoute } from "@hono/zod-openapi";
import { cors } from "hono/cors";
import { z } from "zod";
import { manifestSchema } from "../../../schemas/manifest.ts";
import {
  type PackSummary,
  packListSchema,
  packSchema,
  placementSchema,
  uploadResultSchema,
} from "../../../schemas/packs.ts";
import { pagingSchema } from "../../../schemas/paging.ts";
import { quote } from "../../base/diagnostics.ts";
import { notFound } from "../../base/refusal.ts";
import { packBase } from "../../base/settings.ts";
import { type Api, createApi, cutPage, json, refused } from "../../platform/http/api.ts";
import { packOrigin } from "../../platform/http/origin.ts";
import type { Site } from "../../platform/site.ts";
import { actorOf, allow } from "../accounts/actor.ts";
import { packUpload, uploadPack } from "./upload.ts";
import { listVersions, resolveVersion, toPlacement } from "./versions.ts";

const tags = ["Packs"];
const params = z.object({ name: z.string() });

export function packRoutes(site: Site): Api {
  const { db, settings } = site;
  const api = createApi();

  api.openAPIRegistry.registerPath({
    method: "post",
    path: "/api/packs",
    tags,
    summary: "Upload a version of a pack",
    request: packUpload,
    responses: {
      201: json(uploadResultSchema, "Stored"),
      200: json(uploadResultSchema, "Those same files were already there"),
      ...refused,
    },
  });
  api.post("/api/packs", allow(site, "developer"), async (c) => {
    const given = { name: c.req.query("name"), version: c.req.query("version") };
    const { created, ...result } = await site.spool(c, (zip) => uploadPack(site, actorOf(c), zip, given));
    return c.json(result, created ? 201 : 200);
  });

  api.openapi(
    createRoute({
      method: "get",
      path: "/api/packs",
      tags,
      summary: "List packs by name",
      middleware: [allow(site, "developer", "author", "contributor")],
      request: {
        query: pagingSchema.extend({ q: z.string().max(64).optional().describe("Part of a name.") }),
      },
      responses: { 200: json(packListSchema, "One page"), ...refused },
    }),
    async (c) => {
      const { after = "", limit, q = "" } = c.req.valid("query");
      const found = await db
        .selectFrom("pack_versions")
        .select("pack")
        .distinct()
        .where("status", "!=", "deleted")
        .where("pack", ">", after)
        .where("pack", "like", `%${q.toLowerCase().replace(/[^a-z0-9]+/g, "-")}%`)
        .orderBy("pack")
        .limit(limit + 1)
        .execute();
      const { rows, more } = cutPage(c, found, limit, ({ pack }) => pack);
      const packs: PackSummary[] = [];
      for (const { pack: name } of rows) {
        const versions = await listVersions(db, name);
        const latest = resolveVersion(versions);
        const manifest = (latest ?? versions[0])?.manifest;
        const snapshot = latest && toPlacement(latest, packBase(settings)).snapshot;
        if (manifest) packs.push({ name, latest: latest?.version ?? null, manifest, snapshot });
      }
      return c.json({ packs, more }, 200);
    },
  );

  api.openapi(
    createRoute({
      method: "get",
      path: "/api/packs/{name}",
      tags,
      summary: "A pack and its versions",
      security: [],
      middleware: [cors()],
      request: { params },
      responses: { 200: json(packSchema, "The pack"), ...refused },
    }),
    async (c) => {
      const { name } = c.req.valid("param");
      const versions = await listVersions(db, name);
      if (versions.length === 0) throw notFound(`There is no pack named ${quote(name)}.`);
      return c.json({ name, latest: resolveVersion(versions)?.version ?? null, versions }, 200);
    },
  );

  api.openapi(
    createRoute({
      method: "get",
      path: "/api/packs/{name}/placement",
      tags,
      summary: "What a page needs to show a pack",
      security: [],
      middleware: [cors()],
      request: {
        params,
        query: z.object({ version: z.string().max(200).optional().describe("Exact, or a range.") }),
      },
      responses: { 200: json(placementSchema, "The version that fits"), ...refused },
    }),
    async (c) => {
      const { name } = c.req.valid("param");
      const { version } = c.req.valid("query");
      const found = resolveVersion(await listVersions(db, name), version);
      if (!found) throw notFound(`No version of ${quote(name)} fits ${quote(version ?? "latest")}.`);
      return c.json(toPlacement(found, packOrigin(c, settings)), 200);
    },
  );

  const { $ref: _, $defs, ...dialect } = z.toJSONSchema(manifestSchema, { io: "input" });
  const { Manifest: root, ...definitions } = $defs ?? {};
  api.get("/schemas/manifest.json", cors(), (c) =>
    c.json({ ...dialect, ...(root as object), $defs: definitions }),
  );

  return api;
}
