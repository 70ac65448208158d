import type { Database } from "../../platform/database/tables.ts";

/** A comment with replies leaves an empty place for them to hang from, which goes with the last of them. */
export async function eraseComment(transaction: Database, id: string): Promise<void> {
  const erased = await transaction
    .updateTable("comments")
    .set({ state: "deleted", user_id: null, body: "", html: "", edited_at: null })
    .where("id", "=", id)
    .returning("article_id")
    .executeTakeFirst();
  if (!erased) return;
  await transaction.deleteFrom("flags").where("post_id", "=", id).execute();
  await transaction
    .deleteFrom("reactions")
    .where("article_id", "=", erased.article_id)
    .where("comment_id", "=", id)
    .execute();
  for (let next: string | null | undefined = id; next; ) {
    const replies = transaction.selectFrom("comments").select("id").where("parent_id", "=", next);
    const gone: { parent_id: string | null } | undefined = await transaction
      .deleteFrom("comments")
      .where("id", "=", next)
      .where("state", "=", "deleted")
      .where((eb) => eb.not(eb.exists(replies)))
      .returning("parent_id")
      .executeTakeFirst();
    next = gone?.parent_id;
  }
}

export async function eraseRequest(transaction: Database, id: string): Promise<void> {
  await transaction.deleteFrom("flags").where("post_id", "=", id).execute();
  await transaction.deleteFrom("requests").where("id", "=", id).execute();
}

/** All that a person has written, saved or voted for. A ban stays. */
export async function eraseContributions(transaction: Database, userId: string): Promise<void> {
  const idsIn = (table: "comments" | "requests") =>
    transaction.selectFrom(table).select("id").where("user_id", "=", userId).execute();
  for (const { id } of await idsIn("comments")) await eraseComment(transaction, id);
  for (const { id } of await idsIn("requests")) await eraseRequest(transaction, id);
  for (const table of ["reactions", "votes", "bookmarks", "flags"] as const)
    await transaction.deleteFrom(table).where("user_id", "=", userId).execute();
}
