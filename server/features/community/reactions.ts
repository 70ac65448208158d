import { sql } from "kysely";
import { type Reactions, reactionKindSchema } from "../../../schemas/community.ts";
import type { Database } from "../../platform/database/tables.ts";

/** Returns the way to look up each comment's reactions. The empty ID is the article's own. */
export async function countReactions(
  db: Database,
  articleId: string,
  commentIds: string[],
  viewerId = "",
): Promise<(commentId: string) => Reactions> {
  const rows =
    commentIds.length === 0
      ? []
      : await db
          .selectFrom("reactions")
          .select((eb) => [
            "comment_id",
            "kind",
            eb.fn.countAll().as("count"),
            sql<number>`max(case when user_id = ${viewerId} then 1 else 0 end)`.as("mine"),
          ])
          .where("article_id", "=", articleId)
          .where("comment_id", "in", commentIds)
          .groupBy(["comment_id", "kind"])
          .execute();
  return (commentId) =>
    reactionKindSchema.options.map((kind) => {
      const row = rows.find((one) => one.comment_id === commentId && one.kind === kind);
      return { kind, count: Number(row?.count ?? 0), mine: row?.mine === 1 };
    });
}
