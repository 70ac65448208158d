/** One request to a learning record store, and what its answer means. */
import type { Settings } from "../../../schemas/settings.ts";

export type Delivery =
  | { outcome: "stored" }
  /** Something in the batch is at fault, and none of it was stored. */
  | { outcome: "refused"; problem: string }
  /** `failed` may pass by itself; `paused` needs the operator. */
  | { outcome: "failed" | "paused"; problem: string; retryAfterSeconds?: number };

export const requestSeconds = 20;

/** `statements` are JSON as it was stored, so that a resend is identical. */
export async function deliver(
  settings: Settings,
  statements: string[],
  stop: AbortSignal,
): Promise<Delivery> {
  const { CUEBOOK_LRS_URL: endpoint = "", CUEBOOK_LRS_AUTH: auth, CUEBOOK_LRS_VERSION: version } = settings;
  const timeout = AbortSignal.timeout(requestSeconds * 1000);
  try {
    const response = await fetch(`${endpoint.replace(/(?:\/statements)?\/*$/, "")}/statements`, {
      method: "POST",
      headers: {
        "Content-Type": "application/json",
        "X-Experience-API-Version": version,
        ...(auth && { Authorization: /^\w+ /.test(auth) ? auth : `Basic ${btoa(auth)}` }),
      },
      body: `[${statements.join(",")}]`,
      redirect: "manual",
      signal: AbortSignal.any([stop, timeout]),
    });
    return interpret(response, await response.text(), statements.length);
  } catch {
    const problem = timeout.aborted
      ? `The record store did not answer within ${requestSeconds} seconds.`
      : "The record store cannot be reached. Check that it is running, and CUEBOOK_LRS_URL.";
    return { outcome: "failed", problem };
  }
}

function interpret({ ok, status, headers }: Response, body: string, count: number): Delivery {
  // A store may answer a resend with 409. For a lone statement, that means that it has this ID.
  if (ok || (status === 409 && count === 1)) return { outcome: "stored" };
  const said = `The record store answered ${status}.`;
  if ([400, 409, 413].includes(status))
    return { outcome: "refused", problem: `${said} ${body.slice(0, 300).replace(/\p{Cc}+/gu, " ")}`.trim() };
  if (status === 408 || status === 429 || status >= 500)
    return { outcome: "failed", problem: said, retryAfterSeconds: Number(headers.get("Retry-After")) || 0 };
  const setting = status === 401 || status === 403 ? "CUEBOOK_LRS_AUTH" : "CUEBOOK_LRS_URL";
  return { outcome: "paused", problem: `${said} Forwarding is paused. Check ${setting}.` };
}
