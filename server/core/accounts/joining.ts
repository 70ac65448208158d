/** Who may make an account of their own. */

import type { Session } from "../../../schemas/accounts.ts";
import { Refusal } from "../../base/refusal.ts";
import { sendsMail } from "../../platform/mail/smtp.ts";
import type { Site } from "../../platform/site.ts";

type Host = Pick<Site, "settings" | "identity">;

/** Without mail no address can be proven, so a site with domains then takes nobody. */
export function waysToJoin({ settings, identity }: Host): Pick<Session, "signUp" | "domains" | "mail"> {
  const { signUp, domains } = identity.current;
  const mail = sendsMail(settings);
  return { signUp: signUp && (mail || domains.length === 0), domains, mail };
}

export function requireWelcome(site: Host, email: string): void {
  const { signUp, domains } = waysToJoin(site);
  if (!signUp)
    throw new Refusal(
      403,
      "sign-up-closed",
      "This site does not take sign-ups. Ask an admin for an invitation.",
    );
  if (domains.length > 0 && !domains.some((domain) => email.endsWith(`@${domain}`)))
    throw new Refusal(
      403,
      "wrong-domain",
      "This site takes sign-ups only from its own mail domains. Use your address there, or ask an admin for an invitation.",
    );
}
