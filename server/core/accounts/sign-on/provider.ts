/** Speaks OpenID Connect. The provider is first asked when someone signs on, so that nothing else waits for it. */
import type { Configuration } from "openid-client";
import type { Settings } from "../../../../schemas/settings.ts";
import { publicUrl } from "../../../base/settings.ts";

export const callbackPath = "/api/auth/callback/oidc";

/** What must be the same when the browser comes back. */
export interface Attempt {
  state: string;
  nonce: string;
  verifier: string;
}

export interface Claims extends Record<string, unknown> {
  iss: string;
  sub: string;
}

export interface Provider {
  start(): Promise<{ url: string; attempt: Attempt }>;
  finish(query: string, attempt: Attempt): Promise<Claims>;
}

const timeout = 10;

export function createProvider(settings: Settings): Provider {
  const {
    CUEBOOK_OIDC_ISSUER: issuer = "",
    CUEBOOK_OIDC_CLIENT_ID: id = "",
    CUEBOOK_OIDC_CLIENT_SECRET: secret,
  } = settings;
  const callback = publicUrl(settings) + callbackPath;
  let known: Configuration[] | undefined;

  /** One for each way of presenting the secret, the likeliest first. */
  async function discover(): Promise<Configuration[]> {
    const oidc = await import("openid-client");
    const execute = [
      oidc.enableNonRepudiationChecks,
      ...(issuer.startsWith("http:") ? [oidc.allowInsecureRequests] : []),
    ];
    const address = new URL(`${issuer.replace(/\/$/, "")}/.well-known/openid-configuration`);
    const server = (
      await oidc.discovery(address, id, undefined, undefined, { execute, timeout })
    ).serverMetadata();
    const ways = secret ? [oidc.ClientSecretBasic(secret), oidc.ClientSecretPost(secret)] : [oidc.None()];
    // Discovery 3: a provider that does not say takes Basic.
    if (server.token_endpoint_auth_methods_supported?.includes("client_secret_basic") === false)
      ways.reverse();
    return ways.map((way) => {
      const configuration = Object.assign(new oidc.Configuration(server, id, undefined, way), { timeout });
      for (const extend of execute) extend(configuration);
      return configuration;
    });
  }

  async function open() {
    known ??= await discover();
    const [usual, other] = known as [Configuration, Configuration?];
    return { oidc: await import("openid-client"), usual, other };
  }

  return {
    async start() {
      const { oidc, usual } = await open();
      const attempt = {
        state: oidc.randomState(),
        nonce: oidc.randomNonce(),
        verifier: oidc.randomPKCECodeVerifier(),
      };
      const url = oidc.buildAuthorizationUrl(usual, {
        redirect_uri: callback,
        scope: "openid email profile",
        state: attempt.state,
        nonce: attempt.nonce,
        code_challenge: await oidc.calculatePKCECodeChallenge(attempt.verifier),
        code_challenge_method: "S256",
      });
      return { url: url.href, attempt };
    },
    async finish(query, { state, nonce, verifier }) {
      const { oidc, usual, other } = await open();
      const exchange = (way: Configuration) =>
        oidc.authorizationCodeGrant(way, new URL(callback + query), {
          expectedState: state,
          expectedNonce: nonce,
          pkceCodeVerifier: verifier,
        });
      const tokens = await exchange(usual).catch(async (error) => {
        // A client is registered for one way, and discovery does not say which.
        if (!other || (error.status !== 401 && !/^(?:invalid|unauthorized)_client$/.test(error.error)))
          throw error;
        const tokens = await exchange(other);
        known = [other, usual];
        return tokens;
      });
      const claims = tokens.claims() as Claims;
      if ((claims.email && claims.name) || !usual.serverMetadata().userinfo_endpoint) return claims;
      const more = await oidc.fetchUserInfo(usual, tokens.access_token, claims.sub).catch((error) => {
        if (!claims.email) throw error;
        return { email: undefined };
      });
      // Proof of one address is no proof of another.
      const unproven = Boolean(claims.email) &&
        more.email !== claims.email && { email_verified: undefined, xms_edov: undefined };
      return { ...more, ...unproven, ...claims };
    },
  };
}

/** The provider's own words, for the log. */
export function describeFailure(failure: unknown): string {
  const { message, error, error_description, cause } = Object(failure);
  const challenge = Array.isArray(cause) ? cause[0]?.parameters : undefined;
  const parts = [
    message,
    error ?? challenge?.error,
    error_description ?? challenge?.error_description,
    cause?.message,
    cause?.status,
  ];
  return parts.filter(Boolean).join(": ").slice(0, 600);
}
