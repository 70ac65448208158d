import type { Post, ReactionKind, RequestStatus } from "../../../schemas/community.ts";

export interface PostRow {
  id: string;
  user_id: string | null;
  body: string;
  html: string;
  state: Post["state"];
  edited_at: string | null;
}

declare module "../../platform/database/tables.ts" {
  interface Tables {
    comments: PostRow & {
      article_id: string;
      /** The ID of the thread's first comment. */
      thread_id: string;
      parent_id: string | null;
      /** What it was written about, and where that is in the revision `placed_in`. Both are JSON. */
      target: string | null;
      place: string | null;
      placed_in: number;
    };
    requests: PostRow & { title: string; status: RequestStatus };
    votes: { request_id: string; user_id: string };
    /** `comment_id` is empty for a reaction to the article. */
    reactions: { article_id: string; comment_id: string; kind: ReactionKind; user_id: string };
    bookmarks: { user_id: string; article_id: string; id: string; anchor: string; finished: 0 | 1 };
    /** Readers' reports of a comment or a request, until a moderator has looked. */
    flags: { post_id: string; user_id: string; reason: string };
    bans: { user_id: string; reason: string };
  }
}
