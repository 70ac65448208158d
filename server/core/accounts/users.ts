import { randomUUID } from "node:crypto";
import type { Role, SignUp, User } from "../../../schemas/accounts.ts";
import { Refusal } from "../../base/refusal.ts";
import { takeLock } from "../../platform/database/facts.ts";
import type { Database, Tables } from "../../platform/database/tables.ts";
import { audit } from "./audit.ts";

export function toUser({ id, name, email, roles }: Tables["users"]): User {
  return { id, name, email, roles: JSON.parse(roles) };
}

export function storedRoles(roles: Role[]): string {
  return JSON.stringify([...new Set(roles)].filter((role) => role !== "reader").sort());
}

export async function findUser(db: Database, id: string): Promise<User | undefined> {
  const row = await db.selectFrom("users").selectAll().where("id", "=", id).executeTakeFirst();
  return row && toUser(row);
}

/**
 * `vouched` says that an admin chose the address. Only then may single sign-on with that address enter this
 * account: otherwise anyone could sign up in a colleague's name and wait.
 */
export async function createUser(
  db: Database,
  { name, email }: Pick<SignUp, "name" | "email">,
  passwordHash: string | undefined,
  roles: Role[],
  vouched: boolean,
): Promise<User> {
  const now = new Date().toISOString();
  const row = await db
    .insertInto("users")
    .values({
      id: randomUUID(),
      name,
      email,
      emailVerified: vouched ? 1 : 0,
      roles: storedRoles(roles),
      createdAt: now,
      updatedAt: now,
    })
    .onConflict((conflict) => conflict.doNothing())
    .returningAll()
    .executeTakeFirst();
  if (!row)
    throw new Refusal(
      409,
      "email-taken",
      "There is an account with that email address. Sign in, and then open any invitation again. An admin can give you a password-reset link.",
    );
  if (passwordHash) await setPassword(db, row.id, passwordHash);
  return toUser(row);
}

export async function renameUser(
  transaction: Database,
  actor: User,
  user: User,
  name: string,
): Promise<void> {
  await transaction.updateTable("users").set({ name }).where("id", "=", user.id).execute();
  await audit(transaction, actor, "user.rename", name, `was ${user.name}`);
}

/** Also signs the user out everywhere. */
export async function setPassword(db: Database, userId: string, password: string): Promise<void> {
  const now = new Date().toISOString();
  await db
    .insertInto("logins")
    .values({
      id: randomUUID(),
      userId,
      accountId: userId,
      providerId: "credential",
      password,
      createdAt: now,
      updatedAt: now,
    })
    .onConflict((conflict) =>
      conflict.columns(["providerId", "accountId"]).doUpdateSet({ password, updatedAt: now }),
    )
    .execute();
  await db.deleteFrom("sessions").where("userId", "=", userId).execute();
  await db.deleteFrom("links").where("user_id", "=", userId).execute();
}

export async function hasAdmin(db: Database, besides = ""): Promise<boolean> {
  return Boolean(
    await db
      .selectFrom("users")
      .select("id")
      .where("roles", "like", '%"admin"%')
      .where("id", "!=", besides)
      .executeTakeFirst(),
  );
}

/** Call it in the transaction that demotes or removes the user. */
export async function keepAnAdmin(transaction: Database, leaving: User): Promise<void> {
  await takeLock(transaction, "admins");
  if (!leaving.roles.includes("admin") || (await hasAdmin(transaction, leaving.id))) return;
  throw new Refusal(
    409,
    "last-admin",
    "That would leave the site with no admin. Make someone else an admin first.",
  );
}
