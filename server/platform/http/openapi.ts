import { createRequire } from "node:module";
import type { Api } from "./api.ts";

export function describeApi(app: Api): void {
  const { version } = createRequire(import.meta.url)("cuebook/package.json");
  app.openAPIRegistry.registerComponent("securitySchemes", "token", { type: "http", scheme: "bearer" });
  app.openAPIRegistry.registerComponent("securitySchemes", "session", {
    type: "apiKey",
    in: "cookie",
    name: "cuebook.session_token",
  });
  let document: object | undefined;
  app.get("/api/openapi.json", (c) => {
    document ??= app.getOpenAPI31Document({
      openapi: "3.1.0",
      info: { title: "Cuebook", version },
      security: [{ token: [] }, { session: [] }],
    });
    return c.json(document);
  });
}
