import { timeOfId } from "../../platform/database/ids.ts";
import type { Database } from "../../platform/database/tables.ts";
import { findBan } from "./posts.ts";

export async function readContributions(db: Database, id: string): Promise<object> {
  const dated = <Row extends { id: string }>(rows: Row[]) =>
    rows.map((row) => ({ ...row, createdAt: timeOfId(row.id) }));
  const comments = await db
    .selectFrom("comments")
    .innerJoin("articles", "articles.id", "article_id")
    .select([
      "comments.id",
      "slug as article",
      "parent_id as parent",
      "target",
      "body",
      "state",
      "edited_at as editedAt",
    ])
    .where("user_id", "=", id)
    .orderBy("comments.id")
    .execute();
  return {
    ban: (await findBan(db, id)) ?? null,
    comments: dated(comments).map((comment) => ({
      ...comment,
      target: JSON.parse(comment.target ?? "null"),
    })),
    requests: dated(
      await db
        .selectFrom("requests")
        .select(["id", "title", "body", "status", "state"])
        .where("user_id", "=", id)
        .execute(),
    ),
    votes: await db.selectFrom("votes").select("request_id as request").where("user_id", "=", id).execute(),
    reports: await db
      .selectFrom("flags")
      .select(["post_id as post", "reason"])
      .where("user_id", "=", id)
      .execute(),
    reactions: await db
      .selectFrom("reactions")
      .innerJoin("articles", "articles.id", "article_id")
      .select(["slug as article", "comment_id as comment", "kind"])
      .where("user_id", "=", id)
      .execute(),
    bookmarks: await db
      .selectFrom("bookmarks")
      .innerJoin("articles", "articles.id", "article_id")
      .select(["slug as article", "anchor", "finished"])
      .where("user_id", "=", id)
      .execute(),
  };
}
