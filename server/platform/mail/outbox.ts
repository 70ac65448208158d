/** Letters wait in the database until the mail server has taken them. Any number of servers may send at once. */

import type { Unsent } from "../../../schemas/accounts.ts";
import { publicUrl } from "../../base/settings.ts";
import type { Wording } from "../../formats/letter.tsx";
import { writeLetter } from "../../formats/letter.tsx";
import { timeId } from "../database/ids.ts";
import type { Database, Tables } from "../database/tables.ts";
import type { Started } from "../feature.ts";
import { repeat } from "../housekeeping.ts";
import { isWithin, rateLimit } from "../http/rate-limit.ts";
import type { Site } from "../site.ts";
import { sendLetter, sendsMail } from "./smtp.ts";

export type Poster = Pick<Site, "db" | "settings" | "identity">;

interface Envelope {
  to: string;
  lang?: string;
  unsubscribe?: string;
  /** Nothing is tried after it. */
  expiresAt?: string;
}

const inSeconds = (seconds: number): string => new Date(Date.now() + seconds * 1000).toISOString();

/** Call it in the transaction that gives cause for the letter. False on a site with no mail. */
export async function postLetter(
  { db, settings, identity }: Poster,
  { to, expiresAt = inSeconds(3 * 86_400), ...more }: Envelope,
  write: () => Wording,
): Promise<boolean> {
  if (!sendsMail(settings)) return false;
  const letter = writeLetter({ identity: identity.current, home: publicUrl(settings), ...more }, write);
  await db
    .insertInto("letters")
    .values({
      id: timeId(),
      recipient: to,
      letter: JSON.stringify(letter),
      attempts: 0,
      due_at: inSeconds(0),
      expires_at: expiresAt,
    })
    .execute();
  return true;
}

export function startSending(site: Poster & Pick<Site, "log">): Started {
  const { db, settings, log } = site;
  const countLetter = rateLimit(db, "letters", settings.CUEBOOK_MAIL_PER_HOUR, 3600);

  async function attempt({
    id,
    recipient,
    letter,
    attempts,
    due_at,
    expires_at,
  }: Tables["letters"]): Promise<void> {
    const update = db.updateTable("letters").where("id", "=", id);
    // Whoever moves its time has it. If that server stops, another tries then.
    const claimed = await update
      .set({ due_at: inSeconds(300) })
      .where("due_at", "=", due_at)
      .returning("id")
      .executeTakeFirst();
    if (!claimed) return;
    if (!(await isWithin(countLetter, "")))
      return void (await update.set({ problem: "The site has sent its CUEBOOK_MAIL_PER_HOUR." }).execute());
    try {
      await sendLetter(settings, site.identity.current.name, recipient, JSON.parse(letter), id);
    } catch (error) {
      const {
        message,
        code,
        command,
        responseCode = 0,
      } = error as Error & { code?: string; command?: string; responseCode?: number };
      // RFC 5321, 4.2.1. A refused password or sender is the operator's to mend, and the letter waits for that.
      const final = responseCode >= 500 && (command === "RCPT TO" || command === "DATA");
      log.warn({ code, responseCode, final }, "a letter was not sent");
      return void (await update
        .set({
          attempts: attempts + 1,
          problem: message.replaceAll("\0", "").slice(0, 300),
          ...(final
            ? { due_at: expires_at, letter: "null" }
            : { due_at: inSeconds(Math.min(2 * 4 ** attempts, 3600)) }),
        })
        .execute());
    }
    await db.deleteFrom("letters").where("id", "=", id).execute();
  }

  return repeat(log, 1, async (stopped) => {
    const now = inSeconds(0);
    const due = await db
      .selectFrom("letters")
      .selectAll()
      .where("due_at", "<=", now)
      .where("expires_at", ">", now)
      .orderBy("due_at")
      .orderBy("id")
      .limit(50)
      .execute();
    for (const row of due) if (!stopped.aborted) await attempt(row);
  });
}

export async function readOutbox(db: Database): Promise<Unsent> {
  const { count } = await db
    .selectFrom("letters")
    .select(db.fn.countAll().as("count"))
    .whereRef("due_at", "<", "expires_at")
    .executeTakeFirstOrThrow();
  const rows = await db
    .selectFrom("letters")
    .select(["id", "recipient", "problem", "due_at", "expires_at"])
    .where("problem", "is not", null)
    .orderBy("id", "desc")
    .limit(20)
    .execute();
  return {
    waiting: Number(count),
    failing: rows.map(({ due_at, expires_at, problem, ...row }) => ({
      ...row,
      problem: problem ?? "",
      retryAt: due_at < expires_at ? due_at : null,
    })),
  };
}
