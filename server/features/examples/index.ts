import type { Feature } from "../../platform/feature.ts";
import { loadExamples } from "./load.ts";
import { starterRoutes } from "./routes.ts";

export const examples: Feature = { routes: [starterRoutes], start: [loadExamples] };
