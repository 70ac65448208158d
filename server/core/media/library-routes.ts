import { createRoute } from "@hono/zod-openapi";
import { z } from "zod";
import { changeMediaSchema, type LibraryItem, librarySchema } from "../../../schemas/media.ts";
import { pagingSchema } from "../../../schemas/paging.ts";
import { notFound, Refusal } from "../../base/refusal.ts";
import { mediaPath } from "../../formats/media/address.ts";
import { canResize, sizeName } from "../../formats/media/sizes.ts";
import { dropUnusedBlobs } from "../../platform/database/blobs.ts";
import { contains } from "../../platform/database/like.ts";
import type { Database } from "../../platform/database/tables.ts";
import {
  type Api,
  createApi,
  cutPage,
  done,
  json,
  jsonBody,
  refused,
  smallJson,
} from "../../platform/http/api.ts";
import type { Site } from "../../platform/site.ts";
import { actorOf, allow } from "../accounts/actor.ts";
import { audit } from "../accounts/audit.ts";
import { findHandlers } from "./handlers.ts";
import { servedType } from "./pictures.ts";
import { findMedia, type MediaRow } from "./store.ts";

const tags = ["Media"];
const params = z.object({ name: z.string().describe("The last part of its URL.") });

async function requireMedia(db: Database, name: string): Promise<MediaRow> {
  const [media] = /^[0-9a-f]{64}/.test(name) ? await findMedia(db, [name.slice(0, 64)]) : [];
  if (!media) throw notFound("There is no such file. It may have been deleted.");
  return media;
}

/** The articles whose published or newest text names each file. */
async function findUses(db: Database, hashes: string[]): Promise<LibraryItem["articles"][]> {
  const revisions = await db
    .selectFrom("articles")
    .innerJoin("revisions", "article_id", "id")
    .select(["slug", "front_matter", "source"])
    .where((eb) =>
      eb.or([eb("number", "=", eb.ref("live_revision")), eb("number", "=", eb.ref("latest_revision"))]),
    )
    .where((eb) => eb.or(hashes.map((hash) => eb("source", "like", `%/media/${hash}%`))))
    .orderBy("slug")
    .orderBy("number")
    .execute();
  return hashes.map((hash) => {
    const using = new Map(
      revisions.filter(({ source }) => source.includes(hash)).map((one) => [one.slug, one.front_matter]),
    );
    return [...using].map(([slug, frontMatter]) => ({ slug, title: JSON.parse(frontMatter).title ?? slug }));
  });
}

export function libraryRoutes(site: Site): Api {
  const { db } = site;
  const api = createApi();

  api.openapi(
    createRoute({
      method: "get",
      path: "/api/media",
      tags,
      summary: "The library, newest first, with where each file is used",
      middleware: [allow(site, "author")],
      request: {
        query: pagingSchema.extend({
          q: z.string().max(200).default("").describe("Part of its name, alt text or type."),
        }),
      },
      responses: { 200: json(librarySchema, "One page"), ...refused },
    }),
    async (c) => {
      const { after, limit, q } = c.req.valid("query");
      const [time = "", hash = ""] = after?.replaceAll("\0", "").split(" ") ?? [];
      const found = await db
        .selectFrom("media")
        .selectAll()
        .where((eb) =>
          eb.or(["name", "alt", "type"].map((column) => contains(column, q.replaceAll("\0", "")))),
        )
        .$if(Boolean(after), (query) =>
          query.where((eb) =>
            eb.or([eb("created_at", "<", time), eb("created_at", "=", time).and("hash", "<", hash)]),
          ),
        )
        .orderBy("created_at", "desc")
        .orderBy("hash", "desc")
        .limit(limit + 1)
        .execute();
      const { rows, more } = cutPage(c, found, limit, (row) => `${row.created_at} ${row.hash}`);
      const uses = await findUses(
        db,
        rows.map((row) => row.hash),
      );
      const media: LibraryItem[] = [];
      for (const [index, row] of rows.entries()) {
        const { name, alt, size, width, height } = row;
        const [url, type] = [mediaPath(row), servedType(row.type)];
        const thumbnail = canResize(type)
          ? `/media/${row.hash}${sizeName({ width: 400, format: "webp" })}`
          : width
            ? url
            : undefined;
        const handlers = await findHandlers(db, type, url, name, alt);
        media.push({
          url,
          type,
          name,
          alt,
          size,
          width,
          height,
          thumbnail,
          handlers,
          createdAt: row.created_at,
          articles: uses[index] ?? [],
        });
      }
      return c.json({ media, more }, 200);
    },
  );

  api.openapi(
    createRoute({
      method: "patch",
      path: "/api/media/{name}",
      tags,
      summary: "Set the alt text that a picture has wherever an article gives it none",
      middleware: [allow(site, "author"), smallJson],
      request: { params, body: jsonBody(changeMediaSchema) },
      responses: done,
    }),
    async (c) => {
      const { hash } = await requireMedia(db, c.req.valid("param").name);
      const alt = c.req
        .valid("json")
        .alt.replace(/[\s\p{Cc}]+/gu, " ")
        .trim()
        .toWellFormed();
      await db.updateTable("media").set({ alt }).where("hash", "=", hash).execute();
      site.changes.emit("articles");
      return c.body(null, 204);
    },
  );

  api.openapi(
    createRoute({
      method: "delete",
      path: "/api/media/{name}",
      tags,
      summary: "Delete a file for good",
      middleware: [allow(site, "author")],
      request: {
        params,
        query: z.object({ force: z.stringbool().optional().describe("Even though an article uses it.") }),
      },
      responses: done,
    }),
    async (c) => {
      const media = await requireMedia(db, c.req.valid("param").name);
      const { logo, icon } = site.identity.current;
      if (`${logo} ${icon}`.includes(media.hash))
        throw new Refusal(
          409,
          "in-use",
          "The file is the site's logo or icon. An admin can choose another under Site.",
        );
      const [uses = []] = c.req.valid("query").force ? [] : await findUses(db, [media.hash]);
      if (uses.length > 0)
        throw new Refusal(
          409,
          "in-use",
          `The file is used in ${uses.map(({ slug }) => slug).join(", ")}. Take it out there first, or add ?force=true.`,
        );
      await site.intake(() =>
        db.transaction().execute(async (transaction) => {
          const files = await transaction
            .deleteFrom("media_files")
            .where("media", "=", media.hash)
            .returning("hash")
            .execute();
          await transaction.deleteFrom("media").where("hash", "=", media.hash).execute();
          await dropUnusedBlobs(
            transaction,
            [media, ...files].map(({ hash }) => hash),
          );
          await audit(transaction, actorOf(c), "media.delete", mediaPath(media), media.name);
        }),
      );
      site.changes.emit("articles");
      return c.body(null, 204);
    },
  );

  return api;
}
