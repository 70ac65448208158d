import type { Feature } from "../../platform/feature.ts";
import { embedRoutes } from "./routes.ts";

export const embed: Feature = { routes: [embedRoutes] };
