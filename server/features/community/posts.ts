/** The rules that comments and feature requests share. */
import type { MiddlewareHandler } from "hono";
import type { Post } from "../../../schemas/community.ts";
import { toSafeHtml } from "../../../viewer/panels/markdown.ts";
import { notFound, Refusal } from "../../base/refusal.ts";
import { type Actor, holds, userOf } from "../../core/accounts/actor.ts";
import { timeOfId } from "../../platform/database/ids.ts";
import type { Database } from "../../platform/database/tables.ts";
import { type Env, jsonOfAtMost } from "../../platform/http/api.ts";
import { rateLimit } from "../../platform/http/rate-limit.ts";
import type { PostRow } from "./tables.ts";

export const tags = ["Community"];
export const postJson = jsonOfAtMost(32_768);

export function findBan(db: Database, userId: string): Promise<{ reason: string } | undefined> {
  return db.selectFrom("bans").select("reason").where("user_id", "=", userId).executeTakeFirst();
}

/** Goes after `allow`. Refuses those who are banned or have had their share. */
export function contributing(
  db: Database,
  what: string,
  most: number,
  seconds: number,
): MiddlewareHandler<Env> {
  const count = rateLimit(db, what, most, seconds);
  return async (c, next) => {
    const { id } = userOf(c);
    const ban = await findBan(db, id);
    if (ban)
      throw new Refusal(
        403,
        "banned",
        `A moderator has banned you from taking part${ban.reason && ` (${ban.reason})`}. You can still read, and delete what you wrote.`,
      );
    await count(id);
    await next();
  };
}

/** Edits of both kinds of post count together. */
export const editing = (db: Database): MiddlewareHandler<Env> => contributing(db, "edits", 30, 600);

export function written(body: string): Pick<PostRow, "body" | "html"> {
  return { body, html: toSafeHtml(body) };
}

export function toPost(
  row: PostRow & { name: string | null; roles: string | null },
  viewer: Actor | undefined,
): Post {
  const mine = row.user_id === viewer?.id;
  const readable = row.state === "shown" || mine || holds(viewer, "moderator");
  return {
    id: row.id,
    state: row.state,
    writer: readable ? row.name : null,
    staff: readable && (row.roles ?? "[]") !== "[]",
    mine,
    body: readable ? row.body : "",
    html: readable ? row.html : "",
    createdAt: timeOfId(row.id),
    editedAt: row.edited_at,
  };
}

export async function requirePost(
  db: Database,
  id: string,
  tables: ("comments" | "requests")[] = ["comments", "requests"],
) {
  for (const table of tables) {
    const row = await db
      .selectFrom(table)
      .select(["user_id", "state"])
      .where("id", "=", id)
      .executeTakeFirst();
    if (row && row.state !== "deleted") return { ...row, table };
  }
  throw notFound("That is no longer there. It may have been deleted.");
}

export async function requireOwn(
  db: Database,
  table: "comments" | "requests",
  id: string,
  user: Actor,
): Promise<void> {
  if ((await requirePost(db, id, [table])).user_id !== user.id)
    throw new Refusal(
      403,
      "not-yours",
      "Only the person who wrote this can change it. You can report it instead.",
    );
}
