import type { MiddlewareHandler } from "hono";

/** Other sites may frame a widget's page, and the files that packs themselves load. Nothing else. */
export function framingHeaders(path: string): Record<string, string> {
  return /^\/(?:embed|packs|media)\//.test(path) ? {} : { "X-Frame-Options": "SAMEORIGIN" };
}

export const refuseFraming: MiddlewareHandler = async (c, next) => {
  await next();
  for (const [name, value] of Object.entries(framingHeaders(c.req.path))) c.res.headers.set(name, value);
};
