/** Serves pack files. These routes never look at cookies: the request for a frame carries the reader's. */

import { Hono } from "hono";
import { addedFolder, lateScripts } from "../../../schemas/prelude.ts";
import { createCache } from "../../base/cache.ts";
import { sha256 } from "../../base/hash.ts";
import { megabyte } from "../../base/settings.ts";
import { otherForm } from "../../formats/libraries/package.ts";
import { mediaTypeOf } from "../../formats/media-type.ts";
import { publicFileHeaders, sandboxHeaders, versionPath } from "../../formats/pack/sandbox.ts";
import { decodePath, encodePath } from "../../formats/paths.ts";
import { detectEncoding } from "../../formats/text.ts";
import { type BlobRef, readBlob, streamBlob } from "../../platform/database/blobs.ts";
import type { Database } from "../../platform/database/tables.ts";
import { packOrigin } from "../../platform/http/origin.ts";
import {
  isCompressible,
  type Prepared,
  prepare,
  preparedSize,
  type Streamed,
  send,
} from "../../platform/http/send.ts";
import { Overrun } from "../../platform/jobs/lane.ts";
import type { Site } from "../../platform/site.ts";
import { adapt, isAdapted, withScripts } from "./adapting.ts";
import type { Listing } from "./listing.ts";
import { readListing } from "./listing.ts";

interface Body {
  content: Prepared | Streamed;
  charset?: string;
}

/** Larger files are streamed from the database, uncompressed. */
const mostHeld = 32 * megabyte;

export function packFileRoutes(site: Site): Hono {
  const listings = createCache<Listing | undefined>(
    64 * megabyte,
    (listing) => 2000 + (listing?.files.size ?? 0) * 400,
  );
  site.changes.on("packs", listings.clear);
  return serveListings(site, (name, version) =>
    listings.get(versionPath(name, version), () => readListing(site.db, name, version)),
  );
}

export function serveListings(
  site: Pick<Site, "db" | "lanes" | "build" | "log" | "settings">,
  findListing: (name: string, version: string) => Promise<Listing | undefined>,
  scripts: "carried" | "apart" = "carried",
): Hono {
  const bodies = createCache<Body>(128 * megabyte, ({ content }) =>
    "bytes" in content ? preparedSize(content) : 0,
  );

  const missing = (status: number, message: string): Response =>
    new Response(message, {
      status,
      headers: {
        ...publicFileHeaders,
        "Content-Type": "text/plain; charset=utf-8",
        "Content-Security-Policy": "sandbox; default-src 'none'",
        "Cache-Control": "no-store",
      },
    });

  return new Hono()
    .options(
      "/packs/*",
      () =>
        new Response(null, {
          status: 204,
          headers: {
            ...publicFileHeaders,
            "Access-Control-Allow-Headers": "*",
            "Access-Control-Max-Age": "86400",
          },
        }),
    )
    .get("/packs/:name{[a-z0-9-]+}/:version{[0-9A-Za-z.-]+}/*", async (c) => {
      const { name, version } = c.req.param();
      const prefix = versionPath(name, version);
      const listing = await findListing(name, version);
      if (!listing) return missing(404, "There is no such pack version.");
      if (listing.status === "blocked") return missing(410, "An admin has blocked this version.");

      const wanted = decodePath(new URL(c.req.url).pathname).slice(prefix.length);
      if (wanted === "")
        return c.redirect(prefix + encodePath(listing.manifest.entry) + new URL(c.req.url).search);
      // As on static hosts, `about` also means `about.html`.
      const isAdded = wanted.startsWith(addedFolder);
      const path = listing.files.has(wanted)
        ? wanted
        : (listing.find(wanted) ?? listing.find(isAdded ? otherForm(wanted) : `${wanted}.html`));
      const file = path && listing.files.get(path);
      if (!file) return missing(404, "The pack has no such file.");

      const { type, encoding } = mediaTypeOf(path);
      const adapted = isAdapted(listing, path);
      const key = adapted ? `${prefix}${path} ${listing.createdAt}` : `${file.hash} ${type} ${encoding}`;
      const { content, charset } = await bodies.get(key, () =>
        adapted ? loadAdapted(site, listing, path, file, scripts === "carried") : load(site.db, path, file),
      );
      const headers = sandboxHeaders(packOrigin(c, site.settings), prefix, listing.granted);
      // Whatever opens as a document is asked for again each time, or a revoked grant would live on.
      const document = /html|xml/.test(type);
      const tag =
        document || adapted
          ? sha256(
              `${file.hash} ${site.build.id} ${headers["Content-Security-Policy"]} ${listing.granted.features}`,
            )
          : file.hash;
      return send(c, content, tag.slice(0, 32), {
        ...headers,
        "Content-Type": charset ? `${type}; charset=${charset}` : type,
        "Cache-Control":
          document || lateScripts.some((name) => path === addedFolder + name)
            ? "no-cache"
            : "public, max-age=31536000, immutable",
        ...(encoding && { "Content-Encoding": encoding }),
      });
    })
    .get("/packs/*", () => missing(404, "Pack files are at /packs/NAME/VERSION/PATH."));
}

async function load(db: Database, path: string, file: BlobRef): Promise<Body> {
  const { type, encoding } = mediaTypeOf(path);
  const compress = isCompressible(type) && !encoding;
  if (file.size > (compress ? mostHeld : megabyte)) {
    return { content: { size: file.size, read: (start, end) => streamBlob(db, file, start, end) } };
  }
  const bytes = await readBlob(db, file);
  // Text in a legacy encoding goes unlabelled, and so takes the label of its page.
  const unicode = compress && type.startsWith("text/") && detectEncoding(bytes) === "utf-8";
  return { content: await prepare(bytes, compress), charset: unicode ? "utf-8" : undefined };
}

async function loadAdapted(
  site: Pick<Site, "db" | "lanes" | "build" | "log">,
  listing: Listing,
  path: string,
  file: BlobRef,
  carrying: boolean,
): Promise<Body> {
  try {
    const { bytes, charset } = await adapt(site, listing, path, file);
    const carries = carrying && path === listing.manifest.entry && charset === "utf-8";
    return { content: await prepare(carries ? await withScripts(site, listing, bytes) : bytes), charset };
  } catch (error) {
    if (!(error instanceof Overrun)) throw error;
    // The headers confine it all the same.
    site.log.warn(
      { pack: listing.manifest.name, version: listing.version, path },
      "a file is too complex to adapt, and is served as uploaded",
    );
    return load(site.db, path, file);
  }
}
