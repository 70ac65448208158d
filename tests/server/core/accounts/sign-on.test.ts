// @module-tag slow
import { pino } from "pino";
import { expect, onTestFinished, test, vi } from "vitest";
import { openDatabase } from "../../../../server/platform/database/open.ts";
import { startProvider } from "../../../support/identity-provider.ts";
import { never } from "../../../support/model.ts";
import { createStorage, startSite } from "../../../support/site.ts";
import { listen } from "../../../support/stand-in.ts";

async function start(env) {
  const site = await startSite(env);
  onTestFinished(site.stop);
  return site;
}
const person = (sub, more = {}) => ({
  sub,
  email: `${sub}@example.com`,
  email_verified: true,
  name: sub,
  ...more,
});
const invite = async (site, email, ...roles) =>
  (await site.api("POST", "/api/invitations", { email, roles })).body.url.split("#")[1];

test.each([
  ["client_secret_basic", ["client_secret_basic", "client_secret_basic"]],
  ["client_secret_post", ["client_secret_basic", "client_secret_post", "client_secret_post"]],
])("a client registered for %s signs on, and returns to the same account", async (method, ways) => {
  const provider = await startProvider({ method });
  const site = await start(provider.env);
  const { user } = await provider.signOn(site, person("reader"));
  expect(user).toMatchObject({ name: "reader", roles: [] });
  expect((await provider.signOn(site, { sub: "reader" })).user).toEqual(user);
  expect(provider.ways).toEqual(ways);
});

test.each([false, true])(
  "only a proven address enters an account, and only an invited one (claims in the token: %s)",
  async (claimsInToken) => {
    const provider = await startProvider({ claimsInToken });
    const site = await start(provider.env);
    const as = (sub, email, more) => provider.signOn(site, { sub, email, ...more });
    const author = await site.addUser("Author", "author");
    const refused = { user: null, error: "account_not_linked" };
    for (const proof of [
      {},
      { email_verified: false },
      { xms_edov: false },
      { email_verified: "false", xms_edov: true },
    ])
      expect(await as("one", author.email, proof)).toMatchObject(refused);
    expect((await as("one", author.email, { xms_edov: true })).user.id).toBe(author.id);
    expect(await as("two", author.email, { email_verified: true })).toMatchObject(refused);

    await provider.signOn(site, person("made"));
    expect(await as("stranger", "made@example.com", { email_verified: true })).toMatchObject(refused);
    expect(await as("nobody", undefined)).toMatchObject({ user: null, error: "no_email" });
  },
);

test("an invitation's roles are kept, whether one signs on before or after opening it", async () => {
  const provider = await startProvider();
  const site = await start(provider.env);
  const secret = await invite(site, "early@example.com", "author");
  expect(await provider.signOn(site, person("early"), `/admin/join#${secret}`)).toMatchObject({
    landing: "/admin",
    user: { roles: ["author"] },
  });
  await invite(site, "early@example.com", "moderator");
  expect((await provider.signOn(site, person("early"))).user.roles).toEqual(["author", "moderator"]);

  const [own, others] = [
    await invite(site, "unproven@example.com", "developer"),
    await invite(site, "other@example.com", "admin"),
  ];
  const { user, api } = await provider.signOn(site, person("unproven", { email_verified: false }));
  expect(user.roles).toEqual([]);
  const statuses = [];
  for (const secret of [others, own, own])
    statuses.push((await api("POST", "/api/account/invitation", { secret })).status);
  expect([statuses, (await api("GET", "/api/session")).body.user.roles]).toEqual([
    [422, 204, 410],
    ["developer"],
  ]);
});

test("an account always has a name, which its owner or an admin can change", async () => {
  const provider = await startProvider();
  const site = await start(provider.env);
  expect(
    (await provider.signOn(site, person("a", { name: undefined, given_name: "First", family_name: "Last" })))
      .user.name,
  ).toBe("First Last");
  const { user, api } = await provider.signOn(site, person("mailbox", { name: undefined }));
  const names = [user.name];
  for (const [client, path, name] of [
    [api, "/api/account/name", "Own"],
    [site.api, `/api/users/${user.id}/name`, "Given"],
  ]) {
    await client("PUT", path, { name });
    names.push((await api("GET", "/api/session")).body.user.name);
  }
  expect(names).toEqual(["mailbox", "Own", "Given"]);
});

test("logins of the first release go on working, but not for the same subject at another issuer", async () => {
  const [first, second, storage] = [await startProvider(), await startProvider(), await createStorage()];
  onTestFinished(storage.remove);
  const db = await openDatabase(storage.env, pino({ level: "silent" }), "0005-change-notices");
  const times = { createdAt: "2026-01-01T00:00:00.000Z", updatedAt: "2026-01-01T00:00:00.000Z" };
  for (const [id, idToken] of [
    ["admin", `x.${btoa(JSON.stringify({ iss: first.url }))}.x`],
    ["tokenless", null],
  ]) {
    await db
      .insertInto("users")
      .values({ id, name: "", email: `${id}@example.com`, emailVerified: 1, roles: '["admin"]', ...times })
      .execute();
    await db
      .insertInto("logins")
      .values({ id, userId: id, accountId: id, providerId: "oidc", idToken, ...times })
      .execute();
  }
  await db.destroy();

  const before = await start({ ...storage.env, ...first.env });
  const after = await start({ ...storage.env, ...second.env });
  for (const id of ["admin", "tokenless"]) {
    expect((await first.signOn(before, person(id))).user).toMatchObject({ id, name: id });
    expect((await second.signOn(after, person(id))).user).toBe(null);
    expect(
      (await second.signOn(after, person(id, { email: `stranger-${id}@example.com` }))).user.roles,
    ).toEqual([]);
  }
  await invite(after, "admin@example.com");
  expect((await second.signOn(after, person("moved", { email: "admin@example.com" }))).user.id).toBe("admin");
});

test("the provider's error is logged", async () => {
  const provider = await startProvider();
  const site = await start({ ...provider.env, CUEBOOK_OIDC_CLIENT_SECRET: "wrong" });
  const warn = vi.spyOn(site.site.log, "warn");
  expect(await provider.signOn(site, person("reader"))).toMatchObject({ user: null, error: "provider" });
  expect(warn).toHaveBeenCalledWith(
    { reason: expect.stringContaining("invalid_client") },
    "single sign-on failed",
  );
});

test("a silent provider holds up neither the start nor passwords", async () => {
  let asked = 0;
  const silent = await listen(() => ++asked && never);
  onTestFinished(silent.stop);
  const site = await start({ CUEBOOK_OIDC_ISSUER: silent.url, CUEBOOK_OIDC_CLIENT_ID: "cuebook" });
  expect([(await site.addUser("Author", "author")).roles, asked]).toEqual([["author"], 0]);
});
