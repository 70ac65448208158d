import { type Context, Hono } from "hono";
import { z } from "zod";
import { mediaSchema } from "../../../schemas/media.ts";
import { createCache } from "../../base/cache.ts";
import { notFound } from "../../base/refusal.ts";
import { megabyte } from "../../base/settings.ts";
import { mediaPath } from "../../formats/media/address.ts";
import { mayHoldMetadata } from "../../formats/media/metadata.ts";
import { readSize, type Size, sizeName } from "../../formats/media/sizes.ts";
import { mediaTypeOf } from "../../formats/media-type.ts";
import { publicFileHeaders } from "../../formats/pack/sandbox.ts";
import { decodePath } from "../../formats/paths.ts";
import { detectEncoding } from "../../formats/text.ts";
import { type BlobRef, readBlob, streamBlob } from "../../platform/database/blobs.ts";
import type { Database } from "../../platform/database/tables.ts";
import { type Api, createApi, json, refused, uploadBody } from "../../platform/http/api.ts";
import {
  type HeaderMap,
  isCompressible,
  type Prepared,
  prepare,
  preparedSize,
  send,
} from "../../platform/http/send.ts";
import type { Site } from "../../platform/site.ts";
import { actorOf, allow } from "../accounts/actor.ts";
import { findHandlers } from "./handlers.ts";
import { libraryRoutes } from "./library-routes.ts";
import { readPicture, servedType } from "./pictures.ts";
import { findMedia, uploadMedia } from "./store.ts";

export function mediaRoutes(site: Site): Api {
  const api = createApi();
  api.openAPIRegistry.registerPath({
    method: "post",
    path: "/api/media",
    tags: ["Media"],
    summary: "Upload a file for articles and packs to show",
    request: {
      query: z.object({
        name: z.string().optional().describe("Its name in the library, and its suggested alt text."),
      }),
      body: uploadBody("application/octet-stream"),
    },
    responses: { 201: json(mediaSchema, "Stored"), ...refused },
  });
  api.post("/api/media", allow(site, "author", "developer", "contributor"), async (c) => {
    const media = await site.spool(c, (file) => uploadMedia(site, actorOf(c), file, c.req.query("name")));
    const [url, type] = [mediaPath(media), servedType(media.type)];
    return c.json(
      { url, type, handlers: await findHandlers(site.db, type, url, c.req.query("name") ?? "") },
      201,
    );
  });
  return api.route("/", libraryRoutes(site));
}

/** Whatever a browser would open as a page is a download. */
function disposition({ type, name }: { type: string; name?: string }): HeaderMap {
  if (name === undefined || /^(?:image|audio|video)\//.test(type)) return {};
  const encoded = encodeURIComponent(name).replace(
    /['()*]/g,
    (sign) => `%${sign.charCodeAt(0).toString(16)}`,
  );
  return { "Content-Disposition": name ? `attachment; filename*=UTF-8''${encoded}` : "attachment" };
}

export function mediaFileRoutes(site: Site): Hono {
  const { db } = site;
  const bodies = createCache<Prepared & { type?: string }>(32 * megabyte, preparedSize);
  const charsets = createCache<string>(megabyte, () => 100);
  const sendMedia = async (
    c: Context,
    media: (BlobRef & { type: string; name?: string }) | undefined,
    size?: Size,
  ): Promise<Response> => {
    if (!media) throw notFound("There is no such file.");
    const compress = isCompressible(media.type);
    const tag =
      media.hash.slice(0, 32) + (mayHoldMetadata(media.type) ? (size ? sizeName(size) : ".clean") : "");
    const body = mayHoldMetadata(media.type)
      ? await bodies.get(tag, () => readPicture(site, media, size))
      : media.size > (compress ? 8 : 1) * megabyte
        ? { size: media.size, read: (start: number, end: number) => streamBlob(db, media, start, end) }
        : await bodies.get(media.hash, async () => prepare(await readBlob(db, media), compress));
    return send(c, body, tag, {
      ...publicFileHeaders,
      ...disposition(media),
      "Content-Type": /^text\/|bibtex$/.test(media.type)
        ? `${media.type}; charset=${await charsets.get(media.hash, () => readCharset(db, media))}`
        : ("type" in body && body.type) || media.type,
      // Opened on its own, an SVG or HTML file has no origin, no script and no network.
      "Content-Security-Policy":
        "sandbox; default-src 'none'; style-src 'unsafe-inline'; img-src data:; font-src data:; form-action 'none'",
      "Cache-Control": "public, max-age=31536000, immutable",
    });
  };
  return new Hono()
    .get("/media/:name{[0-9a-f]{64}[.a-z0-9]*}", async (c) =>
      sendMedia(
        c,
        (await findMedia(db, [c.req.param("name").slice(0, 64)]))[0],
        readSize(c.req.param("name")),
      ),
    )
    .get("/media/:name{[0-9a-f]{64}}/*", async (c) => {
      const path = decodePath(new URL(c.req.url).pathname)
        .slice("/media//".length + 64)
        .normalize("NFC")
        .replaceAll("\0", "");
      const file = await db
        .selectFrom("media_files")
        .select(["hash", "size"])
        .where("media", "=", c.req.param("name"))
        .where("path", "=", path)
        .executeTakeFirst();
      return sendMedia(c, file && { ...file, type: mediaTypeOf(path).type });
    });
}

/** Without it, a browser shows UTF-8 text in its own country's code page. */
async function readCharset(db: Database, blob: BlobRef): Promise<string> {
  if (blob.size <= 8 * megabyte) return detectEncoding(await readBlob(db, blob));
  for await (const start of streamBlob(db, blob, 0, megabyte))
    return detectEncoding(start.subarray(0, start.findLastIndex((byte) => byte < 0x80) + 1));
  return "utf-8";
}
