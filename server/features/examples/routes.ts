import { Hono } from "hono";
import { projectPath } from "../../base/project.ts";
import { zipFolder } from "../../formats/zip/write.ts";
import { download } from "../../platform/http/api.ts";

export function starterRoutes(): Hono {
  let zip: ReturnType<typeof zipFolder> | undefined;
  return new Hono().get("/starter.zip", async (c) => {
    zip ??= zipFolder(projectPath("packs/starter"));
    return c.body(await zip, 200, download("application/zip", "cuebook-starter.zip"));
  });
}
