import type { Time } from "../../platform/database/tables.ts";
import type { Feature } from "../../platform/feature.ts";
import { repeat } from "../../platform/housekeeping.ts";
import { binRoutes, emptyBin } from "./bin.ts";
import { previewLinkRoutes } from "./preview-links.ts";
import { publishDue } from "./schedule.ts";
import { togetherRoutes } from "./together.ts";

/** The ways to readers and back that are not a plain save: previews, notes, review, schedules and the bin. */
declare module "../../platform/database/tables.ts" {
  interface Tables {
    preview_links: { hash: string; article_id: string; created_by: string; expires_at: Time };
    draft_notes: {
      id: string;
      article_id: string;
      author: string;
      quote: string;
      prefix: string;
      body: string;
      created_at: Time;
    };
    /** The browser tabs that have an article open in the editor. */
    editors: { tab: string; article_id: string; name: string; seen_at: Time };
  }
}

export const publishing: Feature = {
  routes: [previewLinkRoutes, togetherRoutes, binRoutes],
  start: [
    (site) => repeat(site.log, 1, () => publishDue(site)),
    (site) => repeat(site.log, 3600, () => emptyBin(site)),
  ],
};
