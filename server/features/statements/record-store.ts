/** One request to a learning record store, and what its answer means. */

import type { Settings } from "../../../schemas/settings.ts";
import { toPortable } from "./portable.ts";

export type Delivery =
  | { outcome: "stored" }
  /** Something in the batch is at fault, and none of it was stored. */
  | { outcome: "refused"; problem: string }
  /** The fault is in the batch, or else in the request or the store. Only another statement's fate can tell. */
  | { outcome: "doubtful"; status: number; problem: string; retryAfterSeconds?: number }
  /** `failed` may pass by itself; `paused` needs the operator. */
  | { outcome: "failed" | "paused"; problem: string; retryAfterSeconds?: number };

export const requestSeconds = 20;

export interface Queued {
  id: string;
  /** JSON as it was stored, so that a resend is identical. */
  statement: string;
}

export async function deliver(settings: Settings, batch: Queued[], stop: AbortSignal): Promise<Delivery> {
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
      body: `[${batch.map(({ statement }) => toPortable(statement)).join(",")}]`,
      redirect: "manual",
      signal: AbortSignal.any([stop, timeout]),
    });
    return interpret(response, await response.text(), batch);
  } catch {
    const problem = timeout.aborted
      ? `The record store did not answer within ${requestSeconds} seconds.`
      : "The record store cannot be reached. Check that it is running, and CUEBOOK_LRS_URL.";
    return { outcome: "failed", problem };
  }
}

/** xAPI 1.0.3, Communication 2.1.2. Any web server can answer 200. */
function listsAll(body: string, batch: Queued[]): boolean {
  return (
    /^\s*\[/.test(body) &&
    batch.every(({ id }) => body.toLowerCase().includes(`"${id}"`)) &&
    !body.includes("{")
  );
}

/** RFC 9110, 10.2.3: seconds, or a date. */
function readRetryAfter(value: string | null): number {
  return Number(value) || Math.max(0, (Date.parse(value ?? "") - Date.now()) / 1000) || 0;
}

function interpret({ ok, status, headers }: Response, body: string, batch: Queued[]): Delivery {
  // A store may answer a resend with 409. For a lone statement, that means that it has this ID.
  if (status === 204 || (status === 200 && listsAll(body, batch)) || (status === 409 && batch.length === 1))
    return { outcome: "stored" };
  const said = `The record store answered ${status}.`;
  const problem = `${said} ${body.slice(0, 300).replace(/\p{Cc}+/gu, " ")}`.trim();
  const retryAfterSeconds = readRetryAfter(headers.get("Retry-After"));
  if (status === 409 || status === 413) return { outcome: "refused", problem };
  if (
    status === 400 &&
    /Experience.API.Version|version header|(?:unsupported|invalid) (?:xAPI |API )?version/i.test(body) &&
    !body.includes(batch[0]?.id ?? "")
  )
    return { outcome: "paused", problem: `${problem} Forwarding is paused. Check CUEBOOK_LRS_VERSION.` };
  if ([400, 422, 500].includes(status)) return { outcome: "doubtful", status, problem, retryAfterSeconds };
  if (status === 408 || status === 429 || status > 500)
    return { outcome: "failed", problem: said, retryAfterSeconds };
  const setting = status === 401 || status === 403 ? "CUEBOOK_LRS_AUTH" : "CUEBOOK_LRS_URL";
  const unproven = ok ? " It did not list the statements' IDs, so it may not be a record store." : "";
  return { outcome: "paused", problem: `${said}${unproven} Forwarding is paused. Check ${setting}.` };
}
