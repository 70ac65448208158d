import { readFile } from "node:fs/promises";
import { Hono } from "hono";
import { createCache } from "../../base/cache.ts";
import { projectPath } from "../../base/project.ts";
import { megabyte } from "../../base/settings.ts";
import { mediaTypeOf } from "../../formats/media-type.ts";
import { isCompressible, type Prepared, prepare, preparedSize, send } from "./send.ts";

/** Our own scripts, styles and fonts. Each name holds a hash of its content. */
export function assetRoutes(): Hono {
  const files = createCache<Prepared | undefined>(32 * megabyte, (file) => (file ? preparedSize(file) : 0));
  return new Hono().get("/assets/:name{\\w[\\w.-]*}", async (c) => {
    const name = c.req.param("name");
    const { type } = mediaTypeOf(name);
    const file = await files.get(name, () =>
      readFile(projectPath("dist/assets", name)).then(
        (bytes) => prepare(bytes, isCompressible(type)),
        () => undefined,
      ),
    );
    if (!file) return c.notFound();
    return send(c, file, name, {
      "Content-Type": type.startsWith("text/") ? `${type}; charset=utf-8` : type,
      "Cache-Control": "public, max-age=31536000, immutable",
      "Access-Control-Allow-Origin": "*",
      "X-Content-Type-Options": "nosniff",
    });
  });
}
