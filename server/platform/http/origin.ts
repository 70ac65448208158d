import type { Context, MiddlewareHandler } from "hono";
import type { Settings } from "../../../schemas/settings.ts";
import { Refusal } from "../../base/refusal.ts";
import { packBase } from "../../base/settings.ts";

const validOrigin = /^https?:\/\/(?:[\w.-]+|\[[0-9a-f:.]+\])(?::\d{1,5})?$/i;

/** The origin that the request came to. It goes into policy headers, so its form is checked. */
export function requestOrigin(c: Context): string {
  const { url } = c.req;
  const origin = url.slice(0, url.indexOf("/", 8));
  if (validOrigin.test(origin)) return origin;
  throw new Refusal(
    400,
    "bad-host",
    "The Host header must be a host name or IP address, with an optional port.",
  );
}

/** Where the browser that made this request finds pack files and media. */
export function packOrigin(c: Context, settings: Settings): string {
  return packBase(settings) || requestOrigin(c);
}

export function refuseCrossSiteWrites(settings: Settings): MiddlewareHandler {
  return (c, next) => {
    if (!["GET", "HEAD", "OPTIONS"].includes(c.req.method)) requireOwnOrigin(c, settings);
    return next();
  };
}

/** A browser says where a write comes from. Scripts say nothing, and prove themselves with a token. */
export function requireOwnOrigin(c: Context, settings: Settings): void {
  const origin = c.req.header("Origin");
  const site = c.req.header("Sec-Fetch-Site");
  // Behind a proxy that ends TLS the schemes differ, so hosts are compared.
  const host = (url: string): string => url.replace(/^https?:\/\//, "");
  const ours = !origin || origin === settings.CUEBOOK_URL || host(origin) === host(requestOrigin(c));
  if (origin !== "null" && ours && (!site || site === "same-origin" || site === "none")) return;
  throw new Refusal(
    403,
    "cross-site",
    "Writes from another site or from a pack are refused. If this is the site's own page behind a proxy, set CUEBOOK_URL.",
  );
}
