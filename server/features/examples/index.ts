import type { Feature } from "../../platform/feature.ts";
import { loadExamples } from "./load.ts";
import { removalRoutes, starterRoutes } from "./routes.ts";

export const examples: Feature = { routes: [starterRoutes, removalRoutes], start: [loadExamples] };
