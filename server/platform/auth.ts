import { randomBytes } from "node:crypto";
import { betterAuth } from "better-auth";
import { genericOAuth } from "better-auth/plugins/generic-oauth";
import type { Logger } from "pino";
import type { Settings } from "../../schemas/settings.ts";
import { publicUrl } from "../base/settings.ts";
import { settleFact } from "./database/facts.ts";
import type { Database } from "./database/tables.ts";

export type Auth = Awaited<ReturnType<typeof createAuth>>;

/** better-auth checks passwords, keeps sessions and speaks OpenID Connect. Our own routes are its only callers. */
export async function createAuth(settings: Settings, db: Database, log: Logger) {
  const { CUEBOOK_OIDC_ISSUER: issuer, CUEBOOK_OIDC_CLIENT_ID: clientId = "" } = settings;
  const provider = {
    providerId: "oidc",
    discoveryUrl: `${issuer?.replace(/\/$/, "")}/.well-known/openid-configuration`,
    clientId,
    clientSecret: settings.CUEBOOK_OIDC_CLIENT_SECRET,
    scopes: ["openid", "email", "profile"],
    pkce: true,
    requireIdTokenVerification: true,
  };
  return betterAuth({
    baseURL: publicUrl(settings),
    secret: await settleFact(db, "session secret", randomBytes(32).toString("hex")),
    // "sqlite" here only means times as text and booleans as integers, as our tables have on both databases.
    database: { db, type: "sqlite" },
    user: { modelName: "users" },
    session: { modelName: "sessions", expiresIn: 30 * 86_400 },
    account: { modelName: "logins", encryptOAuthTokens: true },
    verification: { modelName: "verifications" },
    emailAndPassword: { enabled: true, disableSignUp: true },
    plugins: issuer ? [genericOAuth({ config: [provider] })] : [],
    advanced: {
      cookiePrefix: "cuebook",
      database: { validateSchema: false },
      ipAddress: { disableIpTracking: true },
    },
    onAPIError: { errorURL: "/admin/sign-in" },
    rateLimit: { enabled: false },
    telemetry: { enabled: false },
    logger: { level: "error", log: (_, message) => log.warn({ from: "better-auth" }, message) },
  });
}
