import type { Feature } from "../../platform/feature.ts";
import { bookmarkRoutes } from "./bookmark-routes.ts";
import { commentRoutes } from "./comment-routes.ts";
import { countComments } from "./comments.ts";
import { readContributions } from "./contributions.ts";
import { eraseContributions } from "./erase.ts";
import { moderationRoutes } from "./moderation-routes.ts";
import { requestRoutes } from "./request-routes.ts";

export const community: Feature = {
  routes: [commentRoutes, bookmarkRoutes, requestRoutes, moderationRoutes],
  countComments,
  readAccount: readContributions,
  eraseAccount: eraseContributions,
};
