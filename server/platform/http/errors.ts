import type { Context } from "hono";
import { HTTPException } from "hono/http-exception";
import type { Logger } from "pino";
import { Refusal } from "../../base/refusal.ts";
import type { Site } from "../site.ts";
import { sendMessagePage } from "./message-page.tsx";

function toRefusal(log: Logger, c: Context, error: Error): Refusal {
  if (error instanceof Refusal) return error;
  if (error instanceof HTTPException && error.status < 500)
    return new Refusal(error.status, "bad-request", `${error.message || "The request cannot be read"}.`);
  log.error({ err: error, method: c.req.method, route: c.req.routePath }, "a request failed");
  // The last is PostgreSQL's code for a full disk. SQLite reports a quota as a failed write.
  if (
    ["ENOSPC", "EDQUOT", "EFBIG", "SQLITE_FULL", "SQLITE_IOERR_WRITE", "53100"].includes(
      String((error as NodeJS.ErrnoException).code),
    )
  ) {
    return new Refusal(
      507,
      "disk-full",
      "The server's disk is full, so nothing was stored. Ask the operator to make room, and try again.",
    );
  }
  return new Refusal(
    500,
    "internal",
    "The server met an error, which is in its log. Try again, or tell the operator.",
  );
}

/** JSON for programs, and a page for people. */
export function answerError(
  site: Pick<Site, "build" | "settings" | "log" | "identity">,
  c: Context,
  error: Error,
): Response {
  const refusal = toRefusal(site.log, c, error);
  const forPeople =
    !c.req.path.startsWith("/api/") &&
    refusal.code !== "bad-host" &&
    c.req.header("Accept")?.includes("text/html");
  const response = forPeople
    ? sendMessagePage(site, c, refusal)
    : c.json(refusal.body, refusal.status, { "Cache-Control": "no-store" });
  if (refusal.status === 401) response.headers.set("WWW-Authenticate", "Bearer");
  if (refusal.retryAfterSeconds) response.headers.set("Retry-After", String(refusal.retryAfterSeconds));
  return response;
}
