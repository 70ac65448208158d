import { generateKeyPairSync, sign } from "node:crypto";
import { afterAll, beforeAll, expect, test } from "vitest";
import { cookieOf, password, startSite } from "../../../support/site.ts";
import { listen } from "../../../support/stand-in.ts";

const keys = generateKeyPairSync("rsa", { modulusLength: 2048 });
let provider;
let site;
/** What the stand-in provider will say about the next person, and the key that it will sign with. */
let next;

function idToken({ claims, key }) {
  const now = Math.floor(Date.now() / 1000);
  const parts = [
    { alg: "RS256", kid: "1" },
    { iss: provider.url, aud: "cuebook", iat: now, exp: now + 60, ...claims },
  ];
  const body = parts.map((part) => Buffer.from(JSON.stringify(part)).toString("base64url")).join(".");
  return `${body}.${sign("sha256", Buffer.from(body), key).toString("base64url")}`;
}

beforeAll(async () => {
  provider = await listen(({ url }) => {
    const { origin: issuer, pathname } = new URL(url);
    if (pathname === "/keys")
      return Response.json({
        keys: [{ ...keys.publicKey.export({ format: "jwk" }), kid: "1", alg: "RS256" }],
      });
    if (pathname === "/token")
      return Response.json({ access_token: "a", token_type: "Bearer", id_token: idToken(next) });
    return Response.json({
      issuer,
      authorization_endpoint: `${issuer}/authorize`,
      token_endpoint: `${issuer}/token`,
      jwks_uri: `${issuer}/keys`,
      id_token_signing_alg_values_supported: ["RS256"],
    });
  });
  site = await startSite({
    CUEBOOK_OIDC_ISSUER: provider.url,
    CUEBOOK_OIDC_CLIENT_ID: "cuebook",
    CUEBOOK_OIDC_CLIENT_SECRET: "secret",
  });
});
afterAll(() => Promise.all([site.stop(), provider.stop()]));

async function signInAs(email, key = keys.privateKey) {
  const started = await site.anonymous("POST", "/api/session/provider", { next: "/admin/packs" });
  const asked = new URL(started.body.url).searchParams;
  expect(asked.get("code_challenge_method")).toBe("S256");
  next = {
    key,
    claims: {
      sub: email,
      email,
      email_verified: true,
      name: "From outside",
      nonce: asked.get("nonce") ?? undefined,
    },
  };
  const back = await site.client({ Cookie: cookieOf(started) })(
    "GET",
    `/api/auth/callback/oidc?code=c&state=${asked.get("state")}`,
  );
  const { user } = (await site.client({ Cookie: cookieOf(back) })("GET", "/api/session")).body;
  return { location: back.headers.get("Location"), user };
}

test("a newcomer becomes a reader", async () => {
  expect(await signInAs("new@example.com")).toMatchObject({
    location: "/admin/packs",
    user: { email: "new@example.com", roles: [] },
  });
});

test("an invited address enters its own account", async () => {
  const invited = await site.addUser("Invited", "author");
  expect((await signInAs(invited.email)).user).toMatchObject({ id: invited.id, roles: ["author"] });
});

test("an account that anyone could have made in that name is not entered, nor is a forged token believed", async () => {
  await site.anonymous("POST", "/api/session/sign-up", {
    name: "Squatter",
    email: "taken@example.com",
    password,
  });
  const refused = { location: expect.stringContaining("/admin/sign-in?error="), user: null };
  expect(await signInAs("taken@example.com")).toEqual(refused);
  expect(
    await signInAs("forged@example.com", generateKeyPairSync("rsa", { modulusLength: 2048 }).privateKey),
  ).toEqual(refused);
});
