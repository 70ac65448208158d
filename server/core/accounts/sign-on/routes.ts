import { createRoute } from "@hono/zod-openapi";
import { deleteCookie, getSignedCookie, setSignedCookie } from "hono/cookie";
import { z } from "zod";
import { nextSchema } from "../../../../schemas/accounts.ts";
import { notFound, Refusal } from "../../../base/refusal.ts";
import { firstIssuer } from "../../../platform/auth.ts";
import { settleFact } from "../../../platform/database/facts.ts";
import { type Api, createApi, json, jsonBody, refused, smallJson } from "../../../platform/http/api.ts";
import { clientAddress, rateLimit } from "../../../platform/http/rate-limit.ts";
import type { Site } from "../../../platform/site.ts";
import { passCookies } from "../actor.ts";
import { enter } from "./entering.ts";
import { type Attempt, callbackPath, createProvider, describeFailure } from "./provider.ts";

const cookie = "cuebook-sign-on";
const seconds = 900;

export function signOnRoutes({ db, auth, settings, log }: Site): Api {
  const api = createApi();
  const provider = createProvider(settings);
  const byAddress = rateLimit(db, "attempts from this address", 400, 300);
  const byReturn = rateLimit(db, "returns from the provider", 400, 300);
  const { CUEBOOK_OIDC_ISSUER: issuer } = settings;
  const { secret } = auth.options;
  const kept = {
    path: callbackPath,
    httpOnly: true,
    sameSite: "Lax",
    secure: settings.CUEBOOK_URL?.startsWith("https:"),
  } as const;
  const logFailure = (failure: unknown): undefined =>
    void log.warn({ reason: describeFailure(failure) }, "single sign-on failed");

  api.openapi(
    createRoute({
      method: "post",
      path: "/api/session/provider",
      tags: ["Sessions"],
      summary: "Start signing in through OpenID Connect",
      security: [],
      middleware: [smallJson],
      request: {
        body: jsonBody(
          z.object({
            next: nextSchema,
          }),
        ),
      },
      responses: { 200: json(z.object({ url: z.string() }), "Where to send the browser"), ...refused },
    }),
    async (c) => {
      if (!issuer) throw notFound("This site has no single sign-on.");
      await byAddress(clientAddress(c, settings));
      const started = await provider.start().catch(logFailure);
      if (!started)
        throw new Refusal(
          502,
          "provider-unreachable",
          "The sign-on provider cannot be reached. Try again, or ask the operator to check CUEBOOK_OIDC_ISSUER.",
        );
      const value = JSON.stringify({ ...started.attempt, next: c.req.valid("json").next });
      await setSignedCookie(c, cookie, value, secret, { ...kept, maxAge: seconds });
      return c.json({ url: started.url }, 200);
    },
  );

  api.get(callbackPath, async (c) => {
    const value = issuer && (await getSignedCookie(c, secret, cookie));
    if (!value) return c.redirect("/admin/sign-in?error=expired");
    deleteCookie(c, cookie, kept);
    const { next, ...attempt }: Attempt & { next: string } = JSON.parse(value);
    const turnAway = (error: string): Response =>
      c.redirect(
        `/admin/sign-in?${new URLSearchParams({ error, next: next.replace(/^\/admin\/join.*/, "/admin") })}`,
      );

    await byReturn(clientAddress(c, settings));
    const claims = await provider.finish(new URL(c.req.url).search, attempt).catch(logFailure);
    if (!claims) return turnAway(c.req.query("error") === "access_denied" ? "access_denied" : "provider");
    const unchanged = (await settleFact(db, firstIssuer, issuer)) === issuer;
    const entry = await db.transaction().execute((transaction) => enter(transaction, claims, unchanged));
    if ("refusal" in entry) {
      log.info({ reason: entry.refusal, claims: Object.keys(claims) }, "single sign-on was refused");
      return turnAway(entry.refusal);
    }
    passCookies(c, await auth.api.openSession({ body: { userId: entry.userId }, returnHeaders: true }));
    // The invitation that the person set out from has just been used.
    return c.redirect(entry.invited && next.startsWith("/admin/join") ? "/admin" : next);
  });

  return api;
}
