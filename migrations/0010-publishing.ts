import type { Kysely } from "kysely";
import { key, partOf, required } from "./columns.ts";

export async function up({ schema }: Kysely<unknown>): Promise<void> {
  for (const column of ["created_by", "scheduled_at", "binned_at", "review_asked_at"])
    await schema.alterTable("articles").addColumn(column, "text").execute();
  for (const column of ["scheduled_revision", "binned_revision"])
    await schema.alterTable("articles").addColumn(column, "integer").execute();
  await schema
    .createTable("preview_links")
    .addColumn("hash", "text", key)
    .addColumn("article_id", "text", partOf("articles.id"))
    .addColumn("created_by", "text", required)
    .addColumn("expires_at", "text", required)
    .execute();
  await schema
    .createTable("draft_notes")
    .addColumn("id", "text", key)
    .addColumn("article_id", "text", partOf("articles.id"))
    .addColumn("author", "text", required)
    .addColumn("quote", "text", required)
    .addColumn("prefix", "text", required)
    .addColumn("body", "text", required)
    .addColumn("created_at", "text", required)
    .execute();
  await schema
    .createTable("editors")
    .addColumn("tab", "text", key)
    .addColumn("article_id", "text", partOf("articles.id"))
    .addColumn("name", "text", required)
    .addColumn("seen_at", "text", required)
    .execute();
  for (const [table, column] of [
    ["articles", "scheduled_at"],
    ["articles", "binned_at"],
    ["preview_links", "article_id"],
    ["draft_notes", "article_id"],
  ] as const)
    await schema.createIndex(`${table}_by_${column}`).on(table).column(column).execute();
}
