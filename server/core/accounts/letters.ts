/** The letters that carry a link into an account. They are not notices, and have no unsubscribe. */

import type { Link, User } from "../../../schemas/accounts.ts";
import { say } from "../../../viewer/stage/words.ts";
import { publicUrl } from "../../base/settings.ts";
import type { Database } from "../../platform/database/tables.ts";
import { isWithin, rateLimit } from "../../platform/http/rate-limit.ts";
import type { Poster } from "../../platform/mail/outbox.ts";
import { postLetter } from "../../platform/mail/outbox.ts";
import type { Site } from "../../platform/site.ts";
import { createLink } from "./links.ts";

export function mailLink(site: Poster, link: Link, next?: string): Promise<boolean> {
  const { name } = site.identity.current;
  const url = link.url?.replace("#", next ? `?next=${encodeURIComponent(next)}#` : "#") ?? "";
  return postLetter(site, { to: link.email ?? "", expiresAt: link.expiresAt }, () => {
    const [subject, label] =
      link.kind === "invitation"
        ? [say("You are invited to {name}", { name }), say("Accept the invitation")]
        : link.kind === "reset"
          ? [say("A new password for {name}", { name }), say("Choose a new password")]
          : [say("Confirm your address for {name}", { name }), say("Confirm your address")];
    const time = new Date(link.expiresAt).toLocaleString(site.identity.current.language, {
      dateStyle: "long",
      timeStyle: "short",
      timeZone: "UTC",
    });
    return {
      subject,
      action: { label, url },
      body: say(
        "The link works once, until {time} (UTC). If you did not expect this message, you can ignore it.",
        { time },
      ),
    };
  });
}

/** Anyone can ask for these, so an address gets only a few. To refuse aloud would tell of others' requests. */
function hasRoom(db: Database, email: string): Promise<boolean> {
  return isWithin(rateLimit(db, "letters on request", 5, 3600), email);
}

/** The account is made only when the link is used, by whoever reads that mailbox. */
export async function answerSignUp(
  site: Site,
  email: string,
  groupId?: string,
  next?: string,
): Promise<void> {
  if (!(await hasRoom(site.db, email))) return;
  await site.db.transaction().execute(async (db) => {
    const inside = { ...site, db };
    if (!(await db.selectFrom("users").select("id").where("email", "=", email).executeTakeFirst()))
      return mailLink(inside, await createLink(inside, { kind: "proof", email, roles: [], groupId }), next);
    return postLetter(inside, { to: email }, () => ({
      subject: say("You already have an account at {name}", { name: site.identity.current.name }),
      body: say(
        "Someone asked to create an account with this address. Sign in, and then open any joining link again. If it was not you, you can ignore this message.",
      ),
      action: { label: say("Sign in"), url: `${publicUrl(site.settings)}/admin/sign-in` },
    }));
  });
}

/** An account that has only single sign-on gets no password this way, so that its provider can still shut it out. */
export async function mailReset(site: Site, email: string): Promise<void> {
  const user = await site.db
    .selectFrom("users")
    .innerJoin("logins", "userId", "users.id")
    .select("users.id")
    .where("email", "=", email)
    .where("providerId", "=", "credential")
    .executeTakeFirst();
  if (user) await mailOwnLink(site, "reset", { id: user.id, email });
}

export async function mailOwnLink(
  site: Site,
  kind: "reset" | "proof",
  { id, email }: Pick<User, "id" | "email">,
): Promise<void> {
  if (!(await hasRoom(site.db, email))) return;
  await site.db
    .transaction()
    .execute(async (db) =>
      mailLink({ ...site, db }, await createLink({ ...site, db }, { kind, email, roles: [], userId: id })),
    );
}
