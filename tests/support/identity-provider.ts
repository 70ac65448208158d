import { generateKeyPairSync } from "node:crypto";
import { once } from "node:events";
import { createServer } from "node:http";
import Provider from "oidc-provider";
import { onTestFinished, vi } from "vitest";
import { cookieOf } from "./site.ts";

const key = generateKeyPairSync("rsa", { modulusLength: 2048 }).privateKey.export({ format: "jwk" });
export const publicAddress = "https://articles.example.com";

/** A certified OpenID provider, at which whoever `next` describes is signed in without a form. */
export async function startProvider({ method = "client_secret_basic", claimsInToken = false } = {}) {
  const server = createServer();
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => void server.close().closeAllConnections());
  const url = `http://127.0.0.1:${server.address().port}`;
  const client = { client_id: "cuebook", client_secret: "a secret: +/=%" };
  const state = { next: {}, ways: [] };
  // It warns that its memory does not outlast the process.
  vi.spyOn(console, "warn").mockImplementation(() => {});
  const provider = new Provider(url, {
    clients: [
      {
        ...client,
        redirect_uris: [`${publicAddress}/api/auth/callback/oidc`],
        token_endpoint_auth_method: method,
      },
    ],
    jwks: { keys: [key] },
    cookies: { keys: ["test"] },
    ttl: Object.fromEntries(
      ["AccessToken", "Grant", "IdToken", "Interaction", "Session"].map((kind) => [kind, 600]),
    ),
    features: { devInteractions: { enabled: false } },
    conformIdTokenClaims: !claimsInToken,
    claims: {
      email: ["email", "email_verified", "xms_edov"],
      profile: ["name", "given_name", "family_name"],
    },
    findAccount: (_, accountId) => ({ accountId, claims: () => state.next }),
  });
  const answer = provider.callback();
  server.on("request", async (request, response) => {
    if (request.url === "/token") {
      const way = request.headers.authorization ? "client_secret_basic" : "client_secret_post";
      state.ways.push(way);
      // As Authelia does, it holds a client to the way that it was registered for.
      if (way !== method)
        return response
          .writeHead(401, { "Content-Type": "application/json" })
          .end('{"error":"invalid_client"}');
    }
    if (!request.url.startsWith("/interaction")) return answer(request, response);
    const grant = new provider.Grant({ accountId: state.next.sub, clientId: "cuebook" });
    grant.addOIDCScope("openid email profile");
    await provider.interactionFinished(request, response, {
      login: { accountId: state.next.sub },
      consent: { grantId: await grant.save() },
    });
  });

  return {
    url,
    ways: state.ways,
    env: {
      CUEBOOK_URL: publicAddress,
      CUEBOOK_OIDC_ISSUER: url,
      CUEBOOK_OIDC_CLIENT_ID: "cuebook",
      CUEBOOK_OIDC_CLIENT_SECRET: client.client_secret,
    },
    /** Goes there and back as a browser would. */
    async signOn(site, claims, next = "/admin") {
      state.next = claims;
      const started = await site.anonymous("POST", "/api/session/provider", { next });
      let [location, cookies] = [started.body.url, []];
      while (location.startsWith(url)) {
        const response = await fetch(location, {
          redirect: "manual",
          headers: { Cookie: cookies.join("; ") },
        });
        cookies = [cookieOf(response), ...cookies];
        location = new URL(response.headers.get("Location"), url).href;
      }
      const back = await site.client({ Cookie: cookieOf(started) })(
        "GET",
        location.slice(publicAddress.length),
      );
      const api = site.client({ Cookie: cookieOf(back) });
      const landing = back.headers.get("Location");
      return {
        api,
        landing,
        error: new URL(landing, url).searchParams.get("error"),
        user: (await api("GET", "/api/session")).body.user,
      };
    },
  };
}
