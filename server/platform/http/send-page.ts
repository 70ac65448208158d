import { createHash } from "node:crypto";
import type { Context } from "hono";
import type { Settings } from "../../../schemas/settings.ts";
import { sha256 } from "../../base/hash.ts";
import { themeScript } from "../../formats/page/theme-script.ts";
import { packOrigin } from "./origin.ts";
import { type HeaderMap, type Prepared, prepare, send } from "./send.ts";

export interface Page {
  body: Prepared;
  tag: string;
}

export async function toPage(html: Uint8Array<ArrayBuffer>): Promise<Page> {
  return { body: await prepare(html), tag: sha256(html).slice(0, 32) };
}

export interface PagePolicy {
  /** Not for shared caches. */
  private?: boolean;
  /** Who may put the page in a frame. Nobody, when absent. */
  framedBy?: "'self'" | "*";
  /** A path of our own that the page may put in a frame. */
  frames?: string;
  /** The editor copies pictures in from other sites. */
  fetchesPictures?: boolean;
}

const themeHash = `'sha256-${createHash("sha256").update(themeScript).digest("base64")}'`;

export function pageHeaders(settings: Settings, c: Context, policy: PagePolicy = {}): HeaderMap {
  const packs = packOrigin(c, settings);
  const videos = settings.CUEBOOK_VIDEO_HOSTS.map((host) => ` https://${host}`).join("");
  // Scripts come only from /assets/ and not from 'self', which would take in every pack's files.
  const { host } = new URL(c.req.url);
  const assets = [
    ...new Set([`${host}/assets/`, ...(settings.CUEBOOK_URL ? [`${settings.CUEBOOK_URL}/assets/`] : [])]),
  ];
  return {
    "Content-Type": "text/html; charset=utf-8",
    "Cache-Control": policy.private ? "private, no-cache" : "no-cache",
    "Content-Security-Policy": [
      "default-src 'none'",
      `script-src ${host.startsWith("[") ? "'self'" : assets.join(" ")} ${themeHash}`,
      "style-src 'self' 'unsafe-inline'",
      "font-src 'self' data:",
      `img-src 'self' ${packs} https: data: blob:`,
      `connect-src 'self'${policy.fetchesPictures ? " https: http:" : ""}`,
      `media-src 'self' ${packs} https: blob:`,
      // This, and not the pack's own policy, is what stops a pack from navigating its frame elsewhere.
      `frame-src ${packs}/packs/${videos}${policy.frames ? ` ${host}${policy.frames}` : ""}`,
      "base-uri 'none'",
      "form-action 'self'",
      `frame-ancestors ${policy.framedBy ?? "'none'"}`,
    ].join("; "),
    "Referrer-Policy": "strict-origin-when-cross-origin",
    "X-Content-Type-Options": "nosniff",
  };
}

export function sendPage(settings: Settings, c: Context, { body, tag }: Page, policy?: PagePolicy): Response {
  return send(c, body, tag, pageHeaders(settings, c, policy));
}
