import type { Transporter } from "nodemailer";
import type { Settings } from "../../../schemas/settings.ts";
import { Refusal } from "../../base/refusal.ts";
import type { Letter } from "../../formats/letter.tsx";

export function sendsMail(settings: Settings): boolean {
  return Boolean(settings.CUEBOOK_SMTP_URL);
}

export function requireMail(settings: Settings): void {
  if (!sendsMail(settings))
    throw new Refusal(
      422,
      "no-mail",
      "This site sends no mail. Ask an admin for a link, or the operator to set CUEBOOK_SMTP_URL and CUEBOOK_MAIL_FROM.",
    );
}

/** Loaded on first use, since many sites send no mail. */
export async function openSmtp({ CUEBOOK_SMTP_URL = "" }: Settings): Promise<Transporter> {
  const { createTransport } = await import("nodemailer");
  const url = new URL(CUEBOOK_SMTP_URL);
  for (const wait of ["connectionTimeout", "greetingTimeout", "socketTimeout"])
    if (!url.searchParams.has(wait)) url.searchParams.set(wait, "20000");
  return createTransport(url.href);
}

/** A sender with no name of its own takes the site's. */
export async function sendLetter(
  settings: Settings,
  name: string,
  to: string,
  { unsubscribe, ...letter }: Letter,
  id: string,
): Promise<void> {
  const { CUEBOOK_MAIL_FROM: from = "" } = settings;
  await (await openSmtp(settings)).sendMail({
    ...letter,
    from: from.includes("<") ? from : { name, address: from },
    to: { name: "", address: to },
    // The same on every attempt, so that a letter that does arrive twice is shown once.
    messageId: `<${id}@${from.replace(/^.*@|>$/g, "")}>`,
    headers: {
      // RFC 3834, and RFC 8058.
      "Auto-Submitted": "auto-generated",
      ...(unsubscribe && {
        "List-Unsubscribe": { prepared: true, value: `<${unsubscribe}>` },
        "List-Unsubscribe-Post": "List-Unsubscribe=One-Click",
      }),
    },
  });
}
