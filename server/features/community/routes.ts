import type { Site } from "../../app/open.ts";
import { ownDataRoutes } from "../../core/accounts/own-data-routes.ts";
import { type Api, createApi } from "../../platform/http/api.ts";
import { bookmarkRoutes } from "./bookmark-routes.ts";
import { commentRoutes } from "./comment-routes.ts";
import { moderationRoutes } from "./moderation-routes.ts";
import { requestRoutes } from "./request-routes.ts";

const groups = [commentRoutes, bookmarkRoutes, requestRoutes, moderationRoutes, ownDataRoutes];

export function communityRoutes(site: Site): Api {
  const api = createApi();
  for (const routes of groups) api.route("/", routes(site));
  return api;
}
