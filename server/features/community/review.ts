/** The comments and requests that moderators look through, as one list. */
import type { Review } from "../../../schemas/community.ts";
import type { Actor } from "../../core/accounts/actor.ts";
import type { Database } from "../../platform/database/tables.ts";
import { toPost } from "./posts.ts";

interface Listing {
  show: "reported" | "hidden" | "all";
  after?: string;
  limit: number;
}

/** Newest first. */
export async function listForReview(
  db: Database,
  moderator: Actor,
  { show, after, limit }: Listing,
): Promise<Review[]> {
  const pick = (table: "comments" | "requests") =>
    db
      .selectFrom(table)
      .select("id")
      .where("state", "in", show === "hidden" ? ["hidden"] : ["shown", "hidden"])
      .$if(show === "reported", (query) => query.where("id", "in", db.selectFrom("flags").select("post_id")))
      .$if(Boolean(after), (query) => query.where("id", "<", after ?? ""))
      .orderBy("id", "desc")
      .limit(limit);
  const comments = await db
    .selectFrom("comments")
    .innerJoin("articles", "articles.id", "article_id")
    .leftJoin("users", "users.id", "user_id")
    .selectAll("comments")
    .select(["name", "roles", "slug"])
    .where("comments.id", "in", pick("comments"))
    .execute();
  const requests = await db
    .selectFrom("requests")
    .leftJoin("users", "users.id", "user_id")
    .selectAll("requests")
    .select(["name", "roles"])
    .where("requests.id", "in", pick("requests"))
    .execute();
  const rows = [...comments, ...requests].sort((a, b) => (a.id < b.id ? 1 : -1)).slice(0, limit);
  if (rows.length === 0) return [];
  const flags = await db
    .selectFrom("flags")
    .selectAll()
    .where(
      "post_id",
      "in",
      rows.map(({ id }) => id),
    )
    .execute();
  return rows.map((row) => ({
    ...toPost(row, moderator),
    writerId: row.user_id,
    title: "title" in row ? row.title : null,
    article: "slug" in row ? row.slug : null,
    reasons: flags.filter(({ post_id }) => post_id === row.id).map(({ reason }) => reason),
  }));
}
