/** A feature is its folder and its line here. */
export { assistant } from "../features/assistant/index.ts";
export { community } from "../features/community/index.ts";
export { content } from "../features/content/index.ts";
export { dashboard } from "../features/dashboard/index.tsx";
export { embed } from "../features/embed/index.ts";
export { examples } from "../features/examples/index.ts";
export { exporting } from "../features/export/index.ts";
export { feeds } from "../features/feeds/index.ts";
export { home } from "../features/home/index.tsx";
export { imports } from "../features/imports/index.ts";
export { live } from "../features/live/index.ts";
export { manual } from "../features/manual/index.tsx";
export { publishing } from "../features/publishing/index.ts";
export { search } from "../features/search/index.ts";
export { state } from "../features/state/index.ts";
export { statements } from "../features/statements/index.ts";
export { trials } from "../features/trials/index.ts";
