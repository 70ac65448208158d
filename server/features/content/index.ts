import type { Feature } from "../../platform/feature.ts";
import { contentRoutes } from "./routes.ts";

export const content: Feature = { routes: [contentRoutes] };
