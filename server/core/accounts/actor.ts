import { timingSafeEqual } from "node:crypto";
import type { Context, MiddlewareHandler } from "hono";
import { setCookie } from "hono/cookie";
import type { Role, User } from "../../../schemas/accounts.ts";
import { sha256 } from "../../base/hash.ts";
import { Refusal } from "../../base/refusal.ts";
import type { Env } from "../../platform/http/api.ts";
import type { Site } from "../../platform/site.ts";
import { findUser } from "./users.ts";

/** Whoever is behind a request. */
export type Actor = User;

/** The holder of CUEBOOK_ADMIN_TOKEN, and the server itself when it loads the examples. */
export const operator: Actor = { id: "operator", name: "Operator", email: "", roles: ["admin"] };

/** The services that tell who is asking. */
export type Doorkeeper = Pick<Site, "db" | "settings" | "auth">;

/** By bearer token if there is one, else by session cookie. Roles are read afresh, so a change holds at once. */
export async function identify({ db, settings, auth }: Doorkeeper, c: Context): Promise<Actor | undefined> {
  const token = /^Bearer +(\S+)$/i.exec(c.req.header("Authorization") ?? "")?.[1];
  if (token) {
    const hash = sha256(token);
    const expected = settings.CUEBOOK_ADMIN_TOKEN;
    if (expected && timingSafeEqual(Buffer.from(hash), Buffer.from(sha256(expected)))) return operator;
    const row = await db.selectFrom("tokens").select("user_id").where("hash", "=", hash).executeTakeFirst();
    return row && findUser(db, row.user_id);
  }
  if (!c.req.header("Cookie")?.includes("cuebook.session_token")) return undefined;
  const session = await auth.api.getSession({ headers: c.req.raw.headers, query: { disableRefresh: true } });
  return session ? findUser(db, session.user.id) : undefined;
}

export function holds(actor: Actor | undefined, role: Role): boolean {
  return (
    actor !== undefined && (role === "reader" || actor.roles.includes(role) || actor.roles.includes("admin"))
  );
}

export function requireRole(actor: Actor | undefined, ...roles: Role[]): Actor {
  if (!actor)
    throw new Refusal(
      401,
      "unauthorized",
      'Sign in, or send a valid API token as "Authorization: Bearer TOKEN".',
    );
  if (roles.some((role) => holds(actor, role))) return actor;
  throw new Refusal(403, "forbidden", `This needs the ${roles.join(" or ")} role. Ask an admin for it.`);
}

/** Lets through those who hold any of the roles. */
export function allow(site: Doorkeeper, ...roles: Role[]): MiddlewareHandler<Env> {
  return async (c, next) => {
    c.set("actor", requireRole(await identify(site, c), ...roles));
    await next();
  };
}

/** The actor on a route that `allow` guards. */
export function actorOf(c: Context<Env>): Actor {
  return requireRole(c.var.actor, "reader");
}

/** The same, where it must be a person with an account. */
export function userOf(c: Context<Env>): User {
  const actor = actorOf(c);
  if (actor.id === operator.id)
    throw new Refusal(403, "no-account", "CUEBOOK_ADMIN_TOKEN has no account. Sign in as a person for this.");
  return actor;
}

/**
 * Hands on the cookies that better-auth has set. An article's page is the same for everyone, so the session's cookie
 * comes and goes with one that holds no secret, by which the page's script picks the links of the top bar.
 */
export function passCookies(c: Context, { headers }: { headers: Headers }): void {
  for (const cookie of headers.getSetCookie()) {
    c.header("Set-Cookie", cookie, { append: true });
    const seconds = /^[^=]*\.session_token=.*; Max-Age=(\d+)/.exec(cookie)?.[1];
    if (seconds) setCookie(c, "cuebook-member", "1", { maxAge: Number(seconds), sameSite: "Lax" });
  }
}
