/** One-time links, which are mailed, or passed on by an admin. A group's works until it expires. Only hashes are stored. */

import { randomBytes } from "node:crypto";
import type { Link } from "../../../schemas/accounts.ts";
import { sha256 } from "../../base/hash.ts";
import { Refusal } from "../../base/refusal.ts";
import { publicUrl } from "../../base/settings.ts";
import type { Database, Tables } from "../../platform/database/tables.ts";
import type { Site } from "../../platform/site.ts";
import { audit } from "./audit.ts";
import { joinGroup } from "./groups.ts";
import { findUser, hasAdmin, storedRoles } from "./users.ts";

const days: Record<Link["kind"], number> = { setup: 7, invitation: 7, reset: 1, proof: 1, group: 30 };

export function toLink({ hash, kind, email, roles, expires_at }: Tables["links"]): Link {
  return { id: hash, kind, email, roles: JSON.parse(roles), expiresAt: expires_at };
}

export async function createLink(
  { db, settings }: Pick<Site, "db" | "settings">,
  {
    kind,
    email,
    roles,
    userId,
    groupId,
  }: Pick<Link, "kind" | "roles"> & { email?: string; userId?: string; groupId?: string },
): Promise<Link> {
  const secret = randomBytes(24).toString("base64url");
  const expires_at = new Date(Date.now() + days[kind] * 86_400_000).toISOString();
  const row = {
    hash: sha256(secret),
    kind,
    email: email ?? null,
    roles: storedRoles(roles),
    user_id: userId ?? null,
    group_id: groupId ?? null,
    expires_at,
  };
  await db.insertInto("links").values(row).execute();
  // In the fragment, the secret reaches no log and no Referer.
  return { ...toLink(row), url: `${publicUrl(settings)}/admin/join#${secret}` };
}

/** While there is no admin, each start prints a link. All of them end when one is used. */
export async function renewSetupLink(site: Pick<Site, "db" | "settings">): Promise<string | undefined> {
  return (await hasAdmin(site.db))
    ? undefined
    : (await createLink(site, { kind: "setup", roles: ["admin"] })).url;
}

function spent(): Refusal {
  return new Refusal(
    410,
    "link-spent",
    "This link has been used, or has expired. Ask an admin for a new one.",
  );
}

export async function findLink(db: Database, secret: string): Promise<Tables["links"]> {
  const row = await db
    .selectFrom("links")
    .selectAll()
    .where("hash", "=", sha256(secret))
    .where("expires_at", ">", new Date().toISOString())
    .executeTakeFirst();
  if (!row || (row.kind === "setup" && (await hasAdmin(db)))) throw spent();
  return row;
}

export function invitationsOf(db: Database, email: string): Promise<Tables["links"][]> {
  return db
    .selectFrom("links")
    .selectAll()
    .where((eb) => eb.and({ kind: "invitation", email }))
    .where("expires_at", ">", new Date().toISOString())
    .execute();
}

/** Its letter goes too, if that is still waiting. */
export async function revokeLink(transaction: Database, hash: string): Promise<void> {
  const link = await transaction
    .deleteFrom("links")
    .where("hash", "=", hash)
    .returningAll()
    .executeTakeFirst();
  if (link?.email)
    await transaction
      .deleteFrom("letters")
      .where((eb) => eb.and({ recipient: link.email ?? "", expires_at: link.expires_at }))
      .execute();
}

/** Call it in the transaction that acts on the link, so that a failure leaves the link usable. */
export async function spendLink(transaction: Database, { hash, kind }: Tables["links"]): Promise<void> {
  if (kind === "group") return;
  const gone = await transaction
    .deleteFrom("links")
    .where((eb) => (kind === "setup" ? eb("kind", "=", kind) : eb("hash", "=", hash)))
    .returning("hash")
    .execute();
  if (!gone.some((row) => row.hash === hash)) throw spent();
}

/** Gives an account that exists already what an invitation would have given a new one. */
export async function acceptLink(
  transaction: Database,
  link: Tables["links"],
  userId: string,
): Promise<void> {
  await spendLink(transaction, link);
  const user = await findUser(transaction, userId);
  if (!user) return;
  const { roles } = toLink(link);
  await transaction
    .updateTable("users")
    .set({ roles: storedRoles([...user.roles, ...roles]), ...(link.email !== null && { emailVerified: 1 }) })
    .where("id", "=", userId)
    .execute();
  await joinGroup(transaction, link, userId);
  await audit(transaction, user, "user.join", user.name, link.group_id ?? (roles.join(", ") || "reader"));
}
