import type { Feature } from "../../platform/feature.ts";
import { assistantRoutes } from "./routes.ts";

export const assistant: Feature = { routes: [assistantRoutes] };
