import { quote } from "../../base/diagnostics.ts";
import { Refusal } from "../../base/refusal.ts";
import type { Database } from "../../platform/database/tables.ts";
import { type Actor, holds } from "../accounts/actor.ts";

export function listOwners(db: Database, pack: string): Promise<{ id: string; name: string }[]> {
  return db
    .selectFrom("pack_owners")
    .innerJoin("users", "users.id", "user_id")
    .select(["id", "name"])
    .where("pack", "=", pack)
    .orderBy("name")
    .execute();
}

export async function isOwner(db: Database, actor: Actor, pack: string): Promise<boolean> {
  return holds(actor, "admin") || (await listOwners(db, pack)).some(({ id }) => id === actor.id);
}

export async function requireOwner(db: Database, actor: Actor, pack: string): Promise<void> {
  if (await isOwner(db, actor, pack)) return;
  throw new Refusal(
    403,
    "not-owner",
    `The pack ${quote(pack)} belongs to someone else. Choose another name, or ask one of its owners to add you.`,
  );
}
