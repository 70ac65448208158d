/** What confines a pack: the frame's attributes, and the headers on every one of its files. */
import type { Feature, Permissions } from "../../../schemas/manifest.ts";

const sandboxed: readonly Feature[] = ["downloads", "modals", "pointer-lock", "popups"];

export function sandboxTokens({ features }: Permissions): string {
  const granted = features.filter((feature) => sandboxed.includes(feature));
  return ["allow-scripts", "allow-forms", ...granted.map((feature) => `allow-${feature}`)].join(" ");
}

/** The frame's origin is opaque, so only `*` names it. */
export function allowedFeatures({ features }: Permissions): string {
  return features
    .filter((feature) => !sandboxed.includes(feature))
    .map((feature) => `${feature} *`)
    .join("; ");
}

export function versionPath(name: string, version: string): string {
  return `/packs/${name}/${version}/`;
}

export const publicFileHeaders: Record<string, string> = {
  "Access-Control-Allow-Origin": "*",
  "Access-Control-Expose-Headers": "Accept-Ranges, Content-Encoding, Content-Length, Content-Range, ETag",
  "Cross-Origin-Resource-Policy": "cross-origin",
  "X-Content-Type-Options": "nosniff",
};

export function sandboxHeaders(origin: string, path: string, granted: Permissions): Record<string, string> {
  // Spelled out, because Safari does not match 'self' in a frame with an opaque origin.
  const own = `${origin}${path} ${origin}/media/ data: blob:`;
  const sources = [own, ...granted.network].join(" ");
  // The allowlist sees a WebSocket as the HTTP request that opens it.
  const hosts = granted.network.map((one) => `"${one.replace(/^ws/, "http")}"`);
  return {
    ...publicFileHeaders,
    "Content-Security-Policy": [
      `sandbox ${sandboxTokens(granted)}`,
      `default-src ${sources}`,
      `script-src ${sources} 'unsafe-inline' 'unsafe-eval'`,
      `style-src ${sources} 'unsafe-inline'`,
      "form-action 'none'",
    ].join("; "),
    // WebRTC passes every CSP. Media share the response's origin.
    "Connection-Allowlist": `(${["response-origin", ...hosts].join(" ")})`,
    "Referrer-Policy": "no-referrer",
    "X-DNS-Prefetch-Control": "off",
  };
}
