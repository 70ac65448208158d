import { randomBytes } from "node:crypto";
import { betterAuth } from "better-auth";
import { createAuthEndpoint } from "better-auth/api";
import { setSessionCookie } from "better-auth/cookies";
import type { Logger } from "pino";
import { z } from "zod";
import type { Settings } from "../../schemas/settings.ts";
import { publicUrl } from "../base/settings.ts";
import { settleFact } from "./database/facts.ts";
import type { Database } from "./database/tables.ts";

/** The fact that says whose logins those are that name no issuer. */
export const firstIssuer = "first issuer";

export type Auth = Awaited<ReturnType<typeof createAuth>>;

/** For someone who has proved who they are by other means. No request is ever routed to it. */
const openSession = createAuthEndpoint(
  "/open-session",
  { method: "POST", body: z.object({ userId: z.string() }), metadata: { SERVER_ONLY: true } },
  async (call) => {
    const { internalAdapter } = call.context;
    const user = await internalAdapter.findUserById(call.body.userId);
    if (user) await setSessionCookie(call, { user, session: await internalAdapter.createSession(user.id) });
    return call.json({});
  },
);

/** better-auth checks passwords and keeps sessions. Our own routes are its only callers. */
export async function createAuth(settings: Settings, db: Database, log: Logger) {
  if (settings.CUEBOOK_OIDC_ISSUER) await settleFact(db, firstIssuer, settings.CUEBOOK_OIDC_ISSUER);
  return betterAuth({
    baseURL: publicUrl(settings),
    secret: await settleFact(db, "session secret", randomBytes(32).toString("hex")),
    // "sqlite" here only means times as text and booleans as integers, as our tables have on both databases.
    database: { db, type: "sqlite" },
    user: { modelName: "users" },
    session: { modelName: "sessions", expiresIn: 30 * 86_400 },
    account: { modelName: "logins" },
    verification: { modelName: "verifications" },
    emailAndPassword: { enabled: true, disableSignUp: true },
    plugins: [{ id: "cuebook", endpoints: { openSession } }],
    advanced: {
      cookiePrefix: "cuebook",
      database: { validateSchema: false },
      ipAddress: { disableIpTracking: true },
    },

    rateLimit: { enabled: false },
    telemetry: { enabled: false },
    logger: { level: "error", log: (_, message) => log.warn({ from: "better-auth" }, message) },
  });
}
