/** Who a statement is about. */

import { randomUUID } from "node:crypto";
import type { Context } from "hono";
import { deleteCookie, getCookie, setCookie } from "hono/cookie";
import { sha256 } from "../../base/hash.ts";
import { publicUrl } from "../../base/settings.ts";
import type { Doorkeeper } from "../../core/accounts/actor.ts";
import { identify } from "../../core/accounts/actor.ts";
import { settleFact } from "../../platform/database/facts.ts";
import type { Site } from "../../platform/site.ts";

export interface Reader {
  id: string;
  name?: string;
}

const cookie = "cuebook-reader";

/** The cookie is a secret and the pseudonym is its hash, so that those who read statements cannot pose as readers. */
const toPseudonym = (secret: string): string => `anonymous-${sha256(secret).slice(0, 24)}`;

function knownPseudonym(c: Context): string | undefined {
  const secret = getCookie(c, cookie);
  return secret ? toPseudonym(secret) : undefined;
}

/** The account and this browser's pseudonym, as far as there are any. */
export function knownReaders(c: Context, actorId?: string): string[] {
  return [actorId, knownPseudonym(c)].filter((id) => id !== undefined);
}

export function dropPseudonym(c: Context): void {
  deleteCookie(c, cookie, { path: "/api" });
}

/** The account, else a pseudonym. Undefined for an anonymous reader who sends Global Privacy Control. */
export async function identifyReader(site: Doorkeeper, c: Context): Promise<Reader | undefined> {
  const actor = await identify(site, c);
  if (actor) return { id: actor.id, name: actor.name };
  if (c.req.header("Sec-GPC") === "1") return undefined;
  const known = knownPseudonym(c);
  if (known) return { id: known };
  const secret = randomUUID();
  setCookie(c, cookie, secret, {
    path: "/api",
    httpOnly: true,
    sameSite: "Strict",
    secure: site.settings.CUEBOOK_URL?.startsWith("https:"),
    maxAge: 365 * 86_400,
  });
  return { id: toPseudonym(secret) };
}

/** An Agent is its account and home page together, so the site's first public address stays its home page. */
export function homePageOf({ db, settings }: Pick<Site, "db" | "settings">): () => Promise<string> {
  let settled: string | undefined;
  return async () => {
    settled ??= settings.CUEBOOK_URL && (await settleFact(db, "accounts' home page", settings.CUEBOOK_URL));
    return settled ?? publicUrl(settings);
  };
}
