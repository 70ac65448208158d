import type { EventEmitter } from "node:events";

/** Says, after a commit, what caches must forget. */
export type Changes = EventEmitter<{
  packs: [];
  articles: [];
  live: [id?: string];
  identity: [];
  comments: [articleId?: string];
}>;
