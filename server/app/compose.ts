import { notFound, Refusal } from "../base/refusal.ts";
import { sessionRoutes } from "../core/accounts/session-routes.ts";
import { tokenRoutes } from "../core/accounts/token-routes.ts";
import { userRoutes } from "../core/accounts/user-routes.ts";
import { editingRoutes } from "../core/articles/editing-routes.ts";
import { articlePageRoutes } from "../core/articles/page-routes.ts";
import { articleRoutes } from "../core/articles/routes.ts";
import { mediaFileRoutes, mediaRoutes } from "../core/media/routes.ts";
import { packFileRoutes } from "../core/packs/file-routes.ts";
import { packRoutes } from "../core/packs/routes.ts";
import { versionRoutes } from "../core/packs/version-routes.ts";
import { assistantRoutes } from "../features/assistant/routes.ts";
import { communityRoutes } from "../features/community/routes.ts";
import { contentRoutes } from "../features/content/routes.ts";
import { adminRoutes } from "../features/dashboard/index.tsx";
import { embedRoutes } from "../features/embed/routes.ts";
import { starterRoutes } from "../features/examples/routes.ts";
import { exportRoutes } from "../features/export/routes.ts";
import { feedRoutes } from "../features/feeds/index.ts";
import { homeRoutes } from "../features/home/index.tsx";
import { liveRoutes } from "../features/live/routes.ts";
import { searchRoutes } from "../features/search/routes.tsx";
import { stateRoutes } from "../features/state/routes.ts";
import { statementRoutes } from "../features/statements/routes.ts";
import { type Api, createApi } from "../platform/http/api.ts";
import { assetRoutes } from "../platform/http/asset-routes.ts";
import { answerError } from "../platform/http/errors.ts";
import { refuseFraming } from "../platform/http/framing.ts";
import { metricsRoutes } from "../platform/http/metrics.ts";
import { describeApi } from "../platform/http/openapi.ts";
import { refuseCrossSiteWrites, requestOrigin } from "../platform/http/origin.ts";
import type { Site } from "./open.ts";

const pages = [
  packFileRoutes,
  articlePageRoutes,
  assetRoutes,
  mediaFileRoutes,
  embedRoutes,
  feedRoutes,
  homeRoutes,
  starterRoutes,
  adminRoutes,
];
const apis = [
  packRoutes,
  versionRoutes,
  articleRoutes,
  editingRoutes,
  mediaRoutes,
  statementRoutes,
  stateRoutes,
  liveRoutes,
  metricsRoutes,
  communityRoutes,
  searchRoutes,
  assistantRoutes,
  sessionRoutes,
  userRoutes,
  tokenRoutes,
  contentRoutes,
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

  app.get("/healthz", async (c) => {
    await site.db.selectFrom("facts").select("name").limit(1).execute();
    return c.json({ status: "ok" });
  });
  for (const routes of pages) app.route("/", routes(site));
  for (const routes of apis) app.route("/", routes(site));
  app.route("/", exportRoutes(site, app.fetch));
  describeApi(app);
  return app;
}
