/** Which account a person whom the provider has vouched for may enter. */
import { randomUUID } from "node:crypto";
import { emailSchema } from "../../../../schemas/accounts.ts";
import { takeLock } from "../../../platform/database/facts.ts";
import type { Database, Tables } from "../../../platform/database/tables.ts";
import { acceptLink, invitationsOf } from "../links.ts";
import { createUser, toUser } from "../users.ts";
import type { Claims } from "./provider.ts";

export type Entry = { userId: string; invited: boolean } | { refusal: "no_email" | "account_not_linked" };

type Login = Tables["logins"];

/** Core 5.7: only the issuer and the subject together name a person. */
const providerId = (issuer: string): string => `oidc ${issuer}`;

/**
 * Logins of the first release have the provider `oidc`, and their issuer only in the ID token that they keep.
 * One with no token is of the issuer that the site had when it was upgraded.
 */
function isFrom({ providerId: given, idToken }: Login, issuer: string, unchanged: boolean): boolean {
  if (given !== "oidc") return given === providerId(issuer);
  const payload = idToken?.split(".")[1];
  return payload ? JSON.parse(Buffer.from(payload, "base64url").toString()).iss === issuer : unchanged;
}

/** Microsoft Entra says with `xms_edov` that the owner of the address's domain has verified it. */
function isProven({ email_verified, xms_edov }: Claims): boolean {
  return /^(?:true|1)$/i.test(String(email_verified ?? xms_edov));
}

function nameOf(claims: Claims, email: string): string {
  const { name, given_name, family_name, nickname, preferred_username } = claims;
  const names = [name, [given_name, family_name].join(" "), nickname, preferred_username, email];
  const lines = names.map((one) =>
    typeof one === "string"
      ? one
          .replace(/@.*/s, "")
          .replace(/[\s\p{Cc}]+/gu, " ")
          .trim()
      : "",
  );
  return (lines.find(Boolean) ?? "").slice(0, 120).toWellFormed();
}

/** `unchanged` says that the site's issuer is the first that this release saw. */
export async function enter(transaction: Database, claims: Claims, unchanged: boolean): Promise<Entry> {
  await takeLock(transaction, "sign-on");
  const isOurs = (login: Login): boolean => isFrom(login, claims.iss, unchanged);
  const email = emailSchema.safeParse(claims.email).data;
  const proven = email && isProven(claims) ? email : undefined;
  const now = new Date().toISOString();
  const invitations = await invitationsOf(transaction, proven ?? "");
  const logins = transaction.selectFrom("logins").selectAll();
  const users = transaction.selectFrom("users").selectAll();
  const known = (
    await logins
      .where("providerId", "in", ["oidc", providerId(claims.iss)])
      .where("accountId", "=", claims.sub)
      .execute()
  ).find(isOurs);
  const holder = await (known
    ? users.where("id", "=", known.userId)
    : users.where("email", "=", email ?? "")
  ).executeTakeFirst();

  if (holder && !known) {
    const held = await logins.where("userId", "=", holder.id).execute();
    const chosen = holder.emailVerified && !held.some(isOurs);
    // An invitation moves an account to a new login, unless whoever typed its address still has a password to it.
    const moved = invitations.length > 0 && (holder.emailVerified || held.every((login) => !login.password));
    if (!proven || !(chosen || moved)) return { refusal: "account_not_linked" };
    if (!chosen) await shutOut(transaction, holder.id);
  }
  const user = holder
    ? toUser(holder)
    : email && (await createUser(transaction, { name: nameOf(claims, email), email }, undefined, [], false));
  if (!user) return { refusal: "no_email" };
  if (!known)
    await transaction
      .insertInto("logins")
      .values({
        id: randomUUID(),
        userId: user.id,
        accountId: claims.sub,
        providerId: providerId(claims.iss),
        createdAt: now,
        updatedAt: now,
      })
      .execute();
  const own = invitations.filter((link) => link.email === user.email);
  for (const link of own) await acceptLink(transaction, link, user.id);
  return { userId: user.id, invited: own.length > 0 };
}

async function shutOut(transaction: Database, userId: string): Promise<void> {
  await transaction
    .deleteFrom("logins")
    .where("userId", "=", userId)
    .where("providerId", "!=", "credential")
    .execute();
  await transaction.deleteFrom("sessions").where("userId", "=", userId).execute();
  await transaction.deleteFrom("tokens").where("user_id", "=", userId).execute();
}
