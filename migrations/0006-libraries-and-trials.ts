import type { Kysely } from "kysely";
import { key, partOf, required, to } from "./columns.ts";

export async function up({ schema }: Kysely<unknown>): Promise<void> {
  await schema
    .createTable("libraries")
    .addColumn("hash", "text", key)
    .addColumn("name", "text", required)
    .addColumn("version", "text", required)
    .addColumn("size", "integer", required)
    .execute();
  await schema
    .createTable("library_files")
    .addColumn("library", "text", partOf("libraries.hash"))
    .addColumn("path", "text", required)
    .addColumn("hash", "text", to("blobs.hash"))
    .addColumn("size", "integer", required)
    .addPrimaryKeyConstraint("library_files_key", ["library", "path"])
    .execute();
  await schema
    .createTable("linkings")
    .addColumn("hash", "text", key)
    .addColumn("recipe", "text", required)
    .addColumn("linking", "text", required)
    .execute();
  await schema
    .createTable("linking_parts")
    .addColumn("linking", "text", partOf("linkings.hash"))
    .addColumn("hash", "text", to("blobs.hash"))
    .addPrimaryKeyConstraint("linking_parts_key", ["linking", "hash"])
    .execute();
  for (const column of ["linking", "picture"])
    await schema.alterTable("pack_versions").addColumn(column, "text").execute();
  await schema
    .createTable("pack_notes")
    .addColumn("pack", "text", required)
    .addColumn("version", "text", required)
    .addColumn("kind", "text", required)
    .addColumn("text", "text", required)
    .addColumn("readers", "integer", required)
    .addPrimaryKeyConstraint("pack_notes_key", ["pack", "version", "kind", "text"])
    .execute();
  for (const [table, column] of [
    ["libraries", "name"],
    ["library_files", "hash"],
    ["linkings", "recipe"],
    ["linking_parts", "hash"],
    ["pack_versions", "linking"],
    ["pack_versions", "picture"],
  ] as const)
    await schema.createIndex(`${table}_by_${column}`).on(table).column(column).execute();
  await schema
    .createTable("trials")
    .addColumn("pack", "text", required)
    .addColumn("version", "text", required)
    .addColumn("due_at", "text")
    .addColumn("outcome", "text")
    .addPrimaryKeyConstraint("trials_key", ["pack", "version"])
    .execute();
  await schema.createIndex("trials_by_due_at").on("trials").column("due_at").execute();
}
