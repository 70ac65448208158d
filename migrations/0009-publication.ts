import { type Kysely, PostgresAdapter, sql } from "kysely";
import { key, partOf, required } from "./columns.ts";

export async function up(db: Kysely<unknown>): Promise<void> {
  const { schema } = db;
  const steps = [
    schema
      .createTable("listings")
      .addColumn("article_id", "text", (column) => partOf("articles.id")(column).primaryKey())
      .addColumn("place", "text", required)
      .addColumn("listed", "integer", required)
      .addColumn("picture", "text"),
    schema.createIndex("listings_in_order").on("listings").column("place"),
    schema
      .createTable("labels")
      .addColumn("article_id", "text", partOf("articles.id"))
      .addColumn("kind", "text", required)
      .addColumn("key", "text", required)
      .addColumn("name", "text", required)
      .addColumn("position", "integer", required)
      .addPrimaryKeyConstraint("labels_key", ["article_id", "kind", "key"]),
    schema.createIndex("labels_by_key").on("labels").columns(["kind", "key"]),

    schema.createTable("reader_groups").addColumn("id", "text", key).addColumn("name", "text", required),
    schema
      .createTable("memberships")
      .addColumn("user_id", "text", partOf("users.id"))
      .addColumn("group_id", "text", partOf("reader_groups.id"))
      .addPrimaryKeyConstraint("memberships_key", ["user_id", "group_id"]),
    schema.alterTable("articles").addColumn("kept_to", "text", (column) => column.notNull().defaultTo("[]")),
    schema
      .alterTable("links")
      .addColumn("group_id", "text", (column) => column.references("reader_groups.id").onDelete("cascade")),

    schema
      .createTable("letters")
      .addColumn("id", "text", key)
      .addColumn("recipient", "text", required)
      .addColumn("letter", "text", required)
      .addColumn("attempts", "integer", required)
      .addColumn("problem", "text")
      .addColumn("due_at", "text", required)
      .addColumn("expires_at", "text", required),
    schema
      .createTable("unsubscriptions")
      .addColumn("user_id", "text", partOf("users.id"))
      .addColumn("topic", "text", required)
      .addPrimaryKeyConstraint("unsubscriptions_key", ["user_id", "topic"]),
  ];
  for (const step of steps) await step.execute();

  if (!(db.getExecutor().adapter instanceof PostgresAdapter)) return;
  const statements = [
    `create trigger notice_groups after update on articles for each row
       when (old.kept_to is distinct from new.kept_to) execute function notice_change('articles')`,
    `create trigger notice after insert or update on facts for each row
       when (new.name = 'identity') execute function notice_change('identity')`,
    `create function notice_comments() returns trigger language plpgsql as $$ begin
       perform pg_notify('cuebook', 'comments ' || coalesce(new.article_id, old.article_id)); return null; end $$`,
    "create trigger notice after insert or update of state or delete on comments for each row execute function notice_comments()",
  ];
  for (const statement of statements) await sql.raw(statement).execute(db);
}
