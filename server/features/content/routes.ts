import { open } from "node:fs/promises";
import { createRoute } from "@hono/zod-openapi";
import { z } from "zod";
import { contentSchema, type PushResult, pushResultSchema, pushSchema } from "../../../schemas/content.ts";
import { describeIssue, error } from "../../base/diagnostics.ts";
import { invalid, notFound, pastLimit, Refusal } from "../../base/refusal.ts";
import { megabyte } from "../../base/settings.ts";
import { type Actor, actorOf, allow } from "../../core/accounts/actor.ts";
import { streamBlob } from "../../platform/database/blobs.ts";
import { type Api, createApi, download, json, refused } from "../../platform/http/api.ts";
import { send } from "../../platform/http/send.ts";
import { createSpool } from "../../platform/http/spool.ts";
import type { Site } from "../../platform/site.ts";
import { applyPush } from "./push.ts";
import { readContent } from "./read.ts";

const tags = ["Content"];
const mostJsonBytes = 256 * megabyte;

export function contentRoutes(site: Site): Api {
  const { db } = site;
  const api = createApi();
  const admin = allow(site, "admin");
  // A push may hold a whole site. The operator's limit is for each pack and file in it.
  const spool = createSpool({ ...site.settings, CUEBOOK_MAX_UPLOAD_MB: 2000 });

  api.openapi(
    createRoute({
      method: "get",
      path: "/api/content",
      tags,
      summary: "Every article, pack version and media file, for `cuebook pull`",
      middleware: [admin],
      responses: { 200: json(contentSchema, "The content"), ...refused },
    }),
    async (c) => c.json(await db.transaction().execute(readContent), 200),
  );

  api.openapi(
    createRoute({
      method: "get",
      path: "/api/content/files/{hash}",
      tags,
      summary: "A stored file, as it was uploaded",
      middleware: [admin],
      request: { params: z.object({ hash: z.string() }) },
      responses: { 200: { description: "Its bytes" }, ...refused },
    }),
    async (c) => {
      const blob = await db
        .selectFrom("blobs")
        .selectAll()
        .where("hash", "=", c.req.valid("param").hash)
        .executeTakeFirst();
      const linking = await db
        .selectFrom("linkings")
        .select("linking")
        .where("hash", "=", c.req.valid("param").hash)
        .executeTakeFirst();
      if (linking) return c.body(linking.linking, 200, download("application/json", "libraries.json"));
      if (!blob) throw notFound("There is no such file. It may just have been deleted; pull again.");
      const body = {
        size: blob.size,
        read: (start: number, end: number) => streamBlob(db, blob, start, end),
      };
      return send(c, body, blob.hash, {
        ...download("application/octet-stream", blob.hash),
        "Cache-Control": "no-store",
      });
    },
  );

  api.openAPIRegistry.registerPath({
    method: "post",
    path: "/api/content",
    tags,
    summary: "Apply a set of changes, all or none, for `cuebook push`",
    description:
      "The body is one line of JSON that lists the changes, and then the bytes of each library, ZIP and media file.",
    request: {
      body: { content: { "application/octet-stream": { schema: z.string().meta({ format: "binary" }) } } },
    },
    responses: { 200: json(pushResultSchema, "Applied"), ...refused },
  });
  api.post("/api/content", admin, async (c) =>
    c.json(await spool(c, ({ path }) => takePush(site, actorOf(c), path))),
  );

  return api;
}

async function takePush(site: Site, actor: Actor, path: string): Promise<PushResult> {
  const malformed = new Refusal(
    422,
    "bad-push",
    "The body is not a whole push. Send it with `cuebook push`.",
  );
  const file = await open(path);
  const read = async (position: number, size: number): Promise<Buffer> => {
    const { buffer, bytesRead } = await file.read(Buffer.alloc(size), 0, size, position);
    return buffer.subarray(0, bytesRead);
  };
  try {
    const { size: total } = await file.stat();
    const head = await read(0, Math.min(total, mostJsonBytes));
    let position = head.indexOf("\n") + 1;
    const line = await new Response(head.toString("utf8", 0, position))
      .json()
      .catch(() => Promise.reject(malformed));
    const { data: push, error: faults } = pushSchema.safeParse(line, { reportInput: true });
    if (!push)
      throw invalid(
        "bad-push",
        "The push",
        faults.issues.map((issue) => error("bad-push", describeIssue(issue))),
      );
    if (
      [...push.libraries, ...push.versions, ...push.media].reduce((sum, { size }) => sum + size, position) !==
      total
    )
      throw malformed;

    return await applyPush(site, actor, push, async (size, limit = "CUEBOOK_MAX_UPLOAD_MB") => {
      position += size;
      if (size > site.settings[limit] * megabyte) throw pastLimit("It is past", limit, site.settings);
      return read(position - size, size);
    });
  } finally {
    await file.close();
  }
}
