import type { Kysely } from "kysely";
import { key, partOf, required } from "./columns.ts";

export async function up({ schema }: Kysely<unknown>): Promise<void> {
  await schema
    .createTable("answers")
    .addColumn("id", "text", key)
    .addColumn("article_id", "text", partOf("articles.id"))
    .addColumn("reader", "text", required)
    .addColumn("widget", "text", required)
    .addColumn("number", "integer", required)
    .addColumn("revision", "integer", required)
    .addColumn("key_hash", "text", required)
    .addColumn("answer", "text", required)
    .addColumn("millionths", "integer", required)
    .addColumn("answered_at", "text", required)
    .addUniqueConstraint("answers_in_turn", ["article_id", "reader", "widget", "number"])
    .execute();
  await schema.createIndex("answers_by_reader").on("answers").columns(["reader", "id"]).execute();
  await schema.createIndex("answers_by_time").on("answers").column("answered_at").execute();
}
