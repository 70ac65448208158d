// @module-tag slow
import { expect, onTestFinished, test } from "vitest";
import { startMailServer } from "../../../support/mail.ts";
import { cookieOf, createStorage, password, startSite } from "../../../support/site.ts";

async function start(env = {}) {
  const mail = await startMailServer();
  onTestFinished(mail.stop);
  const site = await startSite({ ...mail.env, ...env });
  onTestFinished(site.stop);
  const ask = (path, body) => site.anonymous("POST", `/api/session/${path}`, body);
  /** Every letter that was posted, once it has gone, as "address: subject". */
  const sent = async () => {
    await expect.poll(async () => (await site.api("GET", "/api/mail")).body.waiting).toBe(0);
    return mail.got.splice(0).map((letter) => `${letter.for}: ${letter.subject}`);
  };
  return { site, mail, ask, sent };
}

test("a password is reset by mail in the site's name, and no answer tells who has an account", async () => {
  const { site, mail, ask, sent } = await start();
  const name = 'Ébauche <b>", all@example.net';
  await site.api("PATCH", "/api/site", { name, accent: "#b3261e", footer: "<i>Printed</i>" });
  const { email, api } = await site.addUser("Reader");
  const invitation = await mail.take(email);
  expect(invitation).toMatchObject({
    from: { name, address: "site@example.org" },
    subject: `You are invited to ${name}`,
  });
  expect(invitation.html).toContain("background:#b3261e");
  expect(invitation.html).not.toMatch(/<[bi]>/);

  for (const path of ["forgot", "sign-up"])
    for (const address of ["new@example.com", email]) {
      const { status, body, headers } = await ask(path, { email: address, name: "N", password });
      expect([status, body, headers.getSetCookie()]).toEqual([202, "", []]);
    }
  const letters = [await mail.take(email), await mail.take(email)];
  expect(await sent()).toEqual([`new@example.com: Confirm your address for ${name}`]);
  const { secret } = letters.find(({ subject }) => subject.startsWith("A new password"));
  expect(letters.map(({ subject }) => subject)).toContain(`You already have an account at ${name}`);
  const reset = () => ask("reset", { secret, password: "another long one" });
  expect([(await reset()).status, (await reset()).status]).toEqual([204, 410]);
  expect((await api("GET", "/api/session")).body.user).toBeNull();

  for (let count = 0; count < 8; count++)
    expect((await ask("sign-up", { email: "flooded@example.com" })).status).toBe(202);
  expect(await sent()).toHaveLength(5);
});

test("sign-up by domain makes an account only for a proven address, and a group's link goes round the list", async () => {
  const { site, mail, ask } = await start();
  await site.api("PATCH", "/api/site", { domains: ["Example.edu"] });
  for (const email of ["a@example.com", "a@notexample.edu", "a@example.edu.example.com"])
    expect((await ask("sign-up", { email })).body.error.code).toBe("wrong-domain");
  for (const email of ["a@example.edu", "late@example.edu"])
    await ask("sign-up", { email, name: "Squatter", password, next: "/articles/x" });
  expect((await site.anonymous("POST", "/api/session", { email: "a@example.edu", password })).status).toBe(
    401,
  );
  const join = ({ secret }) => ask("join", { secret, name: "A", email: "typed@example.com", password });
  const proof = await mail.take("a@example.edu");
  expect(proof.link).toContain("/admin/join?next=%2Farticles%2Fx#");
  const joined = site.client({ Cookie: cookieOf(await join(proof)) });
  expect((await joined("GET", "/api/session")).body.user.email).toBe("a@example.edu");

  await site.api("PATCH", "/api/site", { signUp: false });
  expect((await join(await mail.take("late@example.edu"))).body.error.code).toBe("sign-up-closed");
  await site.api("POST", "/api/groups", { name: "Class" });
  const secret = (await site.api("POST", "/api/groups/class/link")).body.url.split("#")[1];
  expect((await join({ secret })).body.error.code).toBe("wrong-link");
  await ask("sign-up", { email: "guest@example.com", secret });
  await join(await mail.take("guest@example.com"));
  expect((await site.api("GET", "/api/users?group=class")).body.users).toMatchObject([
    { email: "guest@example.com" },
  ]);
});

test("replies and requests for review are mailed to those who want them and may read them", async () => {
  const { site, mail, ask, sent } = await start();
  const [reader, author, guest] = [
    await site.addUser("Reader"),
    await site.addUser("Author", "author"),
    await site.addUser("Guest", "contributor"),
  ];
  const secret = (await site.api("POST", "/api/invitations", { roles: [] })).body.url.split("#")[1];
  const typed = site.client({
    Cookie: cookieOf(await ask("join", { secret, name: "Author", email: "typed@example.com", password })),
  });
  await sent();
  await site.publish("ebbe", "---\ntitle: Ebbe\nlang: de\n---\n\nText.");
  const post = async (api, parent) =>
    (await api("POST", "/api/articles/ebbe/comments", { body: "<img src=x> Ja", parent })).body;
  const [first, unproven] = [await post(reader.api), await post(typed)];
  await post(reader.api, first.id);
  const reply = await post(author.api, unproven.id);
  expect([unproven, reply]).toMatchObject([
    { writer: "Author", staff: false },
    { writer: "Author", staff: true },
  ]);
  expect(await sent()).toEqual([]);

  await typed("POST", "/api/account/proof");
  const proof = await mail.take("typed@example.com");
  expect((await ask("reset", { secret: proof.secret, password })).status).toBe(422);
  await typed("POST", "/api/account/invitation", { secret: proof.secret });
  const { id } = await post(author.api, unproven.id);
  const notice = await mail.take("typed@example.com");
  expect(notice).toMatchObject({
    subject: "Eine Antwort auf Ihren Kommentar zu „Ebbe“",
    link: `${site.url}/articles/ebbe#cb-discuss-${id}`,
  });
  expect(notice.html).toContain("&lt;img src=x&gt; Ja");
  expect(notice.header("list-unsubscribe-post")).toBe("List-Unsubscribe=One-Click");
  const path = new URL(notice.header("list-unsubscribe").slice(1, -1)).pathname;
  const topics = async () => (await typed("GET", "/api/account/notices")).body.topics;
  expect(await site.html(path)).toContain('<form method="post">');
  expect((await site.get(path.replace("replies", "reviews"), { method: "POST" })).status).toBe(404);
  expect(await topics()).toEqual(["replies", "reviews"]);
  await site.get(path, { method: "POST", body: new URLSearchParams({ "List-Unsubscribe": "One-Click" }) });
  expect(await topics()).toEqual(["reviews"]);
  await post(author.api, unproven.id);
  await site.api("POST", "/api/groups", { name: "Class" });
  await site.api("PATCH", "/api/articles/ebbe", { groups: ["class"] });
  await post(author.api, first.id);

  await guest.api("PUT", "/api/articles/idea", { source: "# An idea", status: "draft" });
  for (const _ of [1, 2]) await guest.api("POST", "/api/articles/idea/review");
  expect(await sent()).toEqual([`${author.email}: Please review “An idea”`]);
});

test("a letter outlasts a wrong password, a restart and a busy server, and one that is refused for good is shown", async () => {
  const [mail, storage] = [await startMailServer(), await createStorage()];
  onTestFinished(mail.stop);
  onTestFinished(storage.remove);
  let site = await startSite({
    ...storage.env,
    ...mail.env,
    CUEBOOK_SMTP_URL: mail.env.CUEBOOK_SMTP_URL.replace("%40", ""),
  });
  onTestFinished(() => site.stop());
  const invite = (email) => site.api("POST", "/api/invitations", { email, roles: [] });
  const unsent = async () => (await site.api("GET", "/api/mail")).body;
  await invite("kept@example.com");
  await expect.poll(unsent).toMatchObject({
    waiting: 1,
    failing: [{ problem: expect.stringContaining("535"), retryAt: expect.any(String) }],
  });
  await site.stop();

  mail.refuse = (address) =>
    address === "gone@example.com"
      ? 550
      : address === "busy@example.com" && mail.tried.filter((one) => one === address).length === 1 && 451;
  site = await startSite({ ...storage.env, ...mail.env });
  for (const name of ["gone", "busy"]) await invite(`${name}@example.com`);
  await expect
    .poll(unsent)
    .toMatchObject({ waiting: 0, failing: [{ recipient: "gone@example.com", retryAt: null }] });
  expect(mail.got.map((letter) => letter.for).sort()).toEqual(["busy@example.com", "kept@example.com"]);
  expect(mail.tried).toHaveLength(4);
});

test("past its share for the hour, a site's letters wait", async () => {
  const { site, mail } = await start({ CUEBOOK_MAIL_PER_HOUR: "1" });
  for (const name of ["a", "b"])
    await site.api("POST", "/api/invitations", { email: `${name}@example.com`, roles: [] });
  await expect
    .poll(async () => (await site.api("GET", "/api/mail")).body)
    .toMatchObject({ waiting: 1, failing: [{ recipient: "b@example.com" }] });
  expect(mail.tried).toEqual(["a@example.com"]);

  const { id } = (await site.api("POST", "/api/invitations", { email: "c@example.com", roles: [] })).body;
  await site.api("DELETE", `/api/invitations/${id}`);
  expect((await site.api("GET", "/api/mail")).body.waiting).toBe(1);
});

test("someone who was invited, and signs up instead, gets the invitation's roles", async () => {
  const { site, mail, ask, sent } = await start();
  const email = "teacher@example.com";
  await site.api("POST", "/api/invitations", { email, roles: ["author"] });
  await sent();
  await ask("sign-up", { email });
  const joined = await ask("join", { secret: (await mail.take(email)).secret, name: "T", email, password });
  const { user } = (await site.client({ Cookie: cookieOf(joined) })("GET", "/api/session")).body;
  expect(user.roles).toEqual(["author"]);
});
