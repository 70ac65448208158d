// @module-tag slow
import { expect, onTestFinished, test } from "vitest";
import { cookieOf, password, startSite, useSite } from "../../../support/site.ts";

const site = useSite();
const secretOf = (url) => url.split("#")[1];
const signIn = (email, given = password, headers = {}) =>
  site.anonymous("POST", "/api/session", { email, password: given }, headers);
const whoIs = async (api) => (await api("GET", "/api/session")).body.user;

test("the first-start link makes one admin, who cannot then be the last to go", async () => {
  const secret = secretOf(site.setupLink);
  const join = (name) =>
    site.anonymous("POST", "/api/session/join", { secret, name, email: `${name}@example.com`, password });
  const attempts = await Promise.all([join("first"), join("second")]);
  expect(attempts.map(({ status }) => status).sort()).toEqual([204, 410]);
  const won = attempts.find(({ status }) => status === 204);
  expect(won.headers.get("Set-Cookie")).toMatch(/HttpOnly.*SameSite=Lax/);
  const { id, roles } = await whoIs(site.client({ Cookie: cookieOf(won) }));
  expect(roles).toEqual(["admin"]);
  expect((await site.api("PUT", `/api/users/${id}/roles`, { roles: ["author"] })).body.error.code).toBe(
    "last-admin",
  );
  expect((await site.api("DELETE", `/api/users/${id}`)).body.error.code).toBe("last-admin");
});

test("an invitation fixes the address and roles, survives a failed attempt, and can expire or be revoked", async () => {
  const invite = async (email) =>
    (await site.api("POST", "/api/invitations", { email, roles: ["developer"] })).body;
  const join = ({ url }, given = password) =>
    site.anonymous("POST", "/api/session/join", {
      secret: secretOf(url),
      name: "Guest",
      email: "other@example.com",
      password: given,
      roles: ["admin"],
    });
  const link = await invite("Guest@Example.com");
  const weak = await join(link, "short");
  expect([weak.status, JSON.stringify(weak.body).includes("short")]).toEqual([422, false]);
  expect(await whoIs(site.client({ Cookie: cookieOf(await join(link)) }))).toMatchObject({
    email: "guest@example.com",
    roles: ["developer"],
  });
  expect((await join(link)).status).toBe(410);

  const [revoked, expired] = [await invite("a@example.com"), await invite("b@example.com")];
  await site.api("DELETE", `/api/invitations/${revoked.id}`);
  await site.site.db
    .updateTable("links")
    .set({ expires_at: "2000" })
    .where("hash", "=", expired.id)
    .execute();
  expect([(await join(revoked)).status, (await join(expired)).status]).toEqual([410, 410]);
});

test("a reset link or a change of password ends the old password and other sessions", async () => {
  const user = await site.addUser("Forgetful");
  const { url } = (await site.api("POST", `/api/users/${user.id}/reset-link`)).body;
  const reset = await site.anonymous("POST", "/api/session/reset", {
    secret: secretOf(url),
    password: "a second password",
  });
  expect([await whoIs(user.api), (await signIn(user.email)).status]).toEqual([null, 401]);
  const change = (currentPassword) =>
    site.client({ Cookie: cookieOf(reset) })("PUT", "/api/account/password", {
      currentPassword,
      password: "a third password",
    });
  expect([(await change("wrong")).status, (await change("a second password")).status]).toEqual([422, 204]);
  expect((await signIn(user.email, "a third password")).status).toBe(204);
});

test("a token has its user's present roles, is stored hashed, and can be revoked", async () => {
  const user = await site.addUser("Scripter", "author");
  const { id, token } = (await user.api("POST", "/api/account/tokens", { name: "deploy" })).body;
  const script = site.client({ Authorization: `Bearer ${token}` });
  expect((await script("GET", "/api/articles")).status).toBe(200);
  const kept = [
    await site.site.db.selectFrom("tokens").selectAll().execute(),
    (await user.api("GET", "/api/account/tokens")).body,
  ];
  expect(JSON.stringify(kept)).not.toContain(token);
  await site.api("PUT", `/api/users/${user.id}/roles`, { roles: [] });
  expect((await script("GET", "/api/articles")).status).toBe(403);
  expect((await (await site.addUser("Stranger")).api("DELETE", `/api/account/tokens/${id}`)).status).toBe(
    404,
  );
  await user.api("DELETE", `/api/account/tokens/${id}`);
  expect((await script("GET", "/api/articles")).status).toBe(401);
  const { entries } = (await site.api("GET", "/api/audit")).body;
  expect(entries).toContainEqual(
    expect.objectContaining({ action: "user.roles", subject: "Scripter", detail: "author → reader" }),
  );
});

test("the cookie that tells a page of a session comes and goes with it", async () => {
  const { email } = await site.addUser("Leaver");
  const sign = ({ headers }) => headers.getSetCookie().find((one) => one.startsWith("cuebook-member="));
  for (const leaving of ["/api/session", "/api/reader/data?account=true"]) {
    const entered = await signIn(email);
    expect(sign(entered)).toBe("cuebook-member=1; Max-Age=2592000; Path=/; SameSite=Lax");
    const api = site.client({ Cookie: cookieOf(entered) });
    expect(sign(await api("GET", "/api/session"))).toBeUndefined();
    await api("DELETE", leaving);
    expect(sign(await api("GET", "/api/session"))).toContain("Max-Age=0");
  }
});

test("guessing is cut off, whatever address the guesser claims", async () => {
  const { email } = await site.addUser("Target");
  for (let guess = 0; guess < 10; guess++)
    expect((await signIn(email, "wrong", { "X-Forwarded-For": `192.0.2.${guess}` })).status).toBe(401);
  const refused = await signIn(email);
  expect([refused.status, Number(refused.headers.get("Retry-After")) > 0]).toEqual([429, true]);
  await site.site.db.updateTable("rate_limits").set({ expires_at: "2000" }).execute();
  expect((await signIn(email)).status).toBe(204);
});

test("sign-up makes a reader, and can be turned off", async () => {
  const person = { name: "Newcomer", email: "new@example.com", password, roles: ["admin"] };
  const signedUp = site.client({
    Cookie: cookieOf(await site.anonymous("POST", "/api/session/sign-up", person)),
  });
  expect((await whoIs(signedUp)).roles).toEqual([]);
  expect((await site.anonymous("POST", "/api/session/sign-up", person)).status).toBe(409);
  await signedUp("DELETE", "/api/session");
  expect(await whoIs(signedUp)).toBeNull();

  const closed = await startSite({ CUEBOOK_SIGN_UP: "false" });
  onTestFinished(closed.stop);
  expect((await closed.anonymous("POST", "/api/session/sign-up", person)).status).toBe(403);
  expect((await closed.anonymous("POST", "/api/auth/sign-up/email", person)).status).toBe(404);
});
