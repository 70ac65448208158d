import type { User } from "../../../schemas/accounts.ts";
import { quote } from "../../base/diagnostics.ts";
import { notFound } from "../../base/refusal.ts";
import { keyFor } from "../../formats/labels.ts";
import type { Database } from "../../platform/database/tables.ts";
import { audit } from "./audit.ts";

/** False if there is one with that ID. */
export async function addGroup(
  transaction: Database,
  actor: User,
  id: string,
  name: string,
): Promise<boolean> {
  const added = await transaction
    .insertInto("reader_groups")
    .values({ id, name })
    .onConflict((conflict) => conflict.doNothing())
    .returning("id")
    .executeTakeFirst();
  if (added) await audit(transaction, actor, "group.create", name);
  return Boolean(added);
}

export async function joinGroup(
  transaction: Database,
  { group_id }: { group_id: string | null },
  user_id: string,
): Promise<void> {
  if (group_id)
    await transaction
      .insertInto("memberships")
      .values({ user_id, group_id })
      .onConflict((conflict) => conflict.doNothing())
      .execute();
}

export async function groupsOfUser(db: Database, userId: string): Promise<string[]> {
  const rows = await db
    .selectFrom("memberships")
    .select("group_id")
    .where("user_id", "=", userId)
    .orderBy("group_id")
    .execute();
  return rows.map(({ group_id }) => group_id);
}

/** The group is given by its ID or its name. */
export async function membersOf(db: Database, group: string): Promise<Set<string>> {
  const rows = await db
    .selectFrom("reader_groups")
    .leftJoin("memberships", "group_id", "id")
    .select("user_id")
    .where("id", "=", keyFor(group))
    .execute();
  if (rows.length === 0)
    throw notFound(`There is no group ${quote(group)}. An admin can make it under People.`);
  return new Set(rows.flatMap(({ user_id }) => user_id ?? []));
}
