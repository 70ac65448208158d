/** Mail about what others have done, which each person can turn off. */

import { createHmac, timingSafeEqual } from "node:crypto";
import type { Notices, Topic, User } from "../../../schemas/accounts.ts";
import { topicSchema } from "../../../schemas/accounts.ts";
import { sha256 } from "../../base/hash.ts";
import { notFound } from "../../base/refusal.ts";
import { publicUrl } from "../../base/settings.ts";
import type { Wording } from "../../formats/letter.tsx";
import type { Database, Tables } from "../../platform/database/tables.ts";
import { isWithin, rateLimit } from "../../platform/http/rate-limit.ts";
import type { Poster } from "../../platform/mail/outbox.ts";
import { postLetter } from "../../platform/mail/outbox.ts";
import { sendsMail } from "../../platform/mail/smtp.ts";
import type { Site } from "../../platform/site.ts";

type Signer = Pick<Site, "auth">;

function sign({ auth }: Signer, userId: string, topic: string): string {
  return createHmac("sha256", auth.options.secret)
    .update(`unsubscribe ${userId} ${topic}`)
    .digest("hex")
    .slice(0, 32);
}

/** Whose notices the last part of an unsubscribe link stops. It never expires, and can do nothing else. */
export function readUnsubscribe(site: Signer, token: string): Tables["unsubscriptions"] {
  const [user_id = "", asked, signature = ""] = token.split(".");
  const topic = topicSchema.safeParse(asked).data;
  if (
    topic &&
    timingSafeEqual(Buffer.from(sha256(signature)), Buffer.from(sha256(sign(site, user_id, topic))))
  )
    return { user_id, topic };
  throw notFound("There is nothing at this address.");
}

export async function readNotices(db: Database, userId: string): Promise<Notices> {
  const user = await db
    .selectFrom("users")
    .select(["emailVerified", "roles"])
    .where("id", "=", userId)
    .executeTakeFirst();
  const stopped = await db
    .selectFrom("unsubscriptions")
    .select("topic")
    .where("user_id", "=", userId)
    .execute();
  return {
    proven: Boolean(user && (user.emailVerified || user.roles !== "[]")),
    topics: topicSchema.options.filter((topic) => !stopped.some((row) => row.topic === topic)),
  };
}

/** Call it in the transaction that gives cause for the notice. */
export async function notify(
  site: Poster & Signer,
  user: User,
  { topic, lang }: { topic: Topic; lang?: string },
  write: () => Wording,
): Promise<void> {
  const { db, settings } = site;
  if (!sendsMail(settings)) return;
  const { proven, topics } = await readNotices(db, user.id);
  if (
    !proven ||
    !topics.includes(topic) ||
    !(await isWithin(rateLimit(db, `notices of ${topic}`, 50, 3600), user.id))
  )
    return;
  const unsubscribe = `${publicUrl(settings)}/unsubscribe/${user.id}.${topic}.${sign(site, user.id, topic)}`;
  await postLetter(site, { to: user.email, lang, unsubscribe }, write);
}
