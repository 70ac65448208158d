import { notFound, Refusal } from "../base/refusal.ts";
import { groupRoutes } from "../core/accounts/group-routes.ts";
import { mailRoutes } from "../core/accounts/mail-routes.tsx";
import { ownDataRoutes } from "../core/accounts/own-data-routes.ts";
import { sessionRoutes } from "../core/accounts/session-routes.ts";
import { tokenRoutes } from "../core/accounts/token-routes.ts";
import { userRoutes } from "../core/accounts/user-routes.ts";
import { editingRoutes } from "../core/articles/editing-routes.ts";
import { articlePageRoutes } from "../core/articles/page-routes.ts";
import { articleRoutes } from "../core/articles/routes.ts";
import { identityRoutes } from "../core/identity/routes.ts";
import { mediaFileRoutes, mediaRoutes } from "../core/media/routes.ts";
import { packFileRoutes } from "../core/packs/file-routes.ts";
import { packRoutes } from "../core/packs/routes.ts";
import { versionRoutes } from "../core/packs/version-routes.ts";
import { type Api, createApi } from "../platform/http/api.ts";
import { assetRoutes } from "../platform/http/asset-routes.ts";
import { answerError } from "../platform/http/errors.ts";
import { refuseFraming } from "../platform/http/framing.ts";
import { describeApi } from "../platform/http/openapi.ts";
import { refuseCrossSiteWrites, requestOrigin } from "../platform/http/origin.ts";
import type { Site } from "../platform/site.ts";
import * as features from "./features.ts";
import { operatingRoutes } from "./operating-routes.ts";

const core = [
  packFileRoutes,
  articlePageRoutes,
  assetRoutes,
  mediaFileRoutes,
  packRoutes,
  versionRoutes,
  articleRoutes,
  editingRoutes,
  mediaRoutes,
  sessionRoutes,
  userRoutes,
  tokenRoutes,
  ownDataRoutes,
  groupRoutes,
  mailRoutes,
  identityRoutes,
  operatingRoutes,
];

export function composeApp(site: Site): Api {
  const app = createApi();
  app.onError((error, c) => answerError(site, c, error));
  app.notFound((c) => answerError(site, c, notFound("There is nothing at this address.")));

  app.use(refuseFraming);
  app.use("/api/*", refuseCrossSiteWrites(site.settings), (c, next) => {
    requestOrigin(c);
    if (c.req.url.includes("%00"))
      throw new Refusal(400, "bad-request", "The address holds a NUL character. Remove it.");
    c.header("Cache-Control", "no-store");
    c.header("X-Content-Type-Options", "nosniff");
    return next();
  });

  for (const routes of core) app.route("/", routes(site) as Api);
  for (const { routes = [] } of Object.values(features))
    for (const make of routes) app.route("/", make(site, app.fetch) as Api);
  describeApi(app);
  return app;
}
