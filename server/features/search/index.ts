import type { Feature } from "../../platform/feature.ts";
import { startIndexing } from "./indexing.ts";
import { searchRoutes } from "./routes.tsx";

export const search: Feature = { routes: [searchRoutes], start: [startIndexing] };
