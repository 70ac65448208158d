import { writeFileSync } from "node:fs";
import { join } from "node:path";
import pg from "pg";
import { afterAll, beforeAll, expect, test } from "vitest";
import { openTab } from "../support/live.ts";
import { packZip } from "../support/packs.ts";
import { spawnServer } from "../support/process.ts";
import { createStorage } from "../support/site.ts";

let storage;
let servers = [];
let a;
let b;
let database;

beforeAll(async () => {
  storage = await createStorage();
  if (!storage.env.DATABASE_URL) throw new Error("Run this through scripts/with-postgres.sh.");
  const handlers = join(storage.env.CUEBOOK_DATA, "handlers.mjs");
  writeFileSync(
    handlers,
    "export const state = { n: 0 }; export const handlers = { add({ state }) { state.n++; }, stall({ state }) { state.n = 99; return new Promise(() => {}); } };",
  );
  servers = [1, 2].map(() =>
    spawnServer({ ...storage.env, CUEBOOK_HANDLERS: handlers, CUEBOOK_EXAMPLES: "true" }),
  );
  [a, b] = await Promise.all(servers.map(({ started }) => started));
  database = new pg.Client(storage.env.DATABASE_URL);
  await database.connect();
});
afterAll(async () => {
  await Promise.all([database?.end(), ...servers.map((server) => server.kill())]);
  await storage.remove();
});

test("two servers that start together migrate and load the examples once", async () => {
  expect((await b.api("GET", "/api/articles/example-gps")).body.revision).toBe(1);
});

test("the identity and the count of comments reach the other server", async () => {
  await a.publish("named", "Words.");
  const { api } = await a.addUser("Commenter");
  const page = () => b.html("/articles/named");
  expect(await page()).toContain("Comments: 0");
  await api("POST", "/api/articles/named/comments", { body: "Why?" });
  await expect.poll(page).toContain("Comments: 1");
  await a.api("PATCH", "/api/site", { name: "Both" });
  await expect.poll(page).toContain("<bdi>Both</bdi>");
});

test("pages and packs that one has cached follow what is done on the other", async () => {
  for (const version of ["1.0.0", "1.1.0"]) await a.addPack({ name: "shared", version });
  await a.publish("page", 'One. <Visual id="shared" />');
  const page = () => b.html("/articles/page");
  await expect.poll(page).toContain("/shared/1.1.0/");
  expect((await b.get("/packs/shared/1.1.0/index.html")).status).toBe(200);
  await a.api("PUT", "/api/packs/shared/versions/1.1.0/status", { status: "withdrawn" });
  await expect.poll(page).toContain("/shared/1.0.0/");
  await a.api("PUT", "/api/packs/shared/versions/1.1.0/status", { status: "blocked" });
  await expect.poll(async () => (await b.get("/packs/shared/1.1.0/index.html")).status).toBe(410);
  await a.api("PATCH", "/api/articles/page", { access: "members" });
  await expect.poll(async () => (await b.get("/articles/page")).status).toBe(401);
});

test("articles that fall due under both servers are each published once", async () => {
  const slugs = Array.from({ length: 12 }, (_, index) => `due-${index}`);
  for (const slug of slugs) await a.save(slug, "On time.", { publishAt: "2999-01-01T09:00:00Z" });
  await database.query("update articles set scheduled_at = '2020-01-01' where slug like 'due-%'");
  for (const slug of slugs)
    for (const server of [a, b])
      await expect.poll(async () => (await server.get(`/articles/${slug}`)).status).toBe(200);
  const { rows } = await database.query("select subject from audit where actor like '%by schedule'");
  expect(rows.map(({ subject }) => subject).sort()).toEqual(slugs.sort());
});

test("a change made while the notices were cut off is picked up", async () => {
  await a.publish("cut", "Before.");
  await expect.poll(() => b.html("/articles/cut")).toContain("Before.");
  const { rowCount } = await database.query(
    "select pg_terminate_backend(pid) from pg_stat_activity where application_name = 'cuebook notices' and datname = current_database()",
  );
  expect(rowCount).toBe(2);
  await b.html("/articles/cut");
  await a.publish("cut", "After.");
  await expect.poll(() => b.html("/articles/cut")).toContain("After.");
});

test("sign-ins and rate limits are shared, and of two racing uploads one wins", async () => {
  const user = await a.addUser("Roaming", "author");
  expect((await b.client({ Cookie: user.cookie })("GET", "/api/articles")).status).toBe(200);
  const guess = async (server) =>
    (await server.anonymous("POST", "/api/session", { email: user.email, password: "wrong" })).status;
  for (let count = 0; count < 10; count++) expect(await guess(count % 2 ? a : b)).toBe(401);
  expect(await guess(a)).toBe(429);
  const racing = await Promise.all(
    [a, b].map(async (server) => server.upload(await packZip({ name: "race" }, { "who.txt": server.url }))),
  );
  expect(racing.map(({ status }) => status).sort()).toEqual([201, 409]);
});

test("a reader's tabs on two servers agree, and when one dies in a handler the other carries on without running it again", async () => {
  await a.publish("live", '{n} <Button handler="add" /> <Button handler="stall" />');
  const onA = await openTab(a, "live");
  const onB = await openTab(b, "live", { cookie: onA.cookie, tab: "tab2" });
  await Promise.all([onA.call("add"), onB.call("add")]);
  await expect.poll(() => [onA.state.n, onB.state.n]).toEqual([2, 2]);
  const number = onA.post({ type: "call", handler: "stall" });
  await expect.poll(() => onB.state.n).toBe(99);
  await a.kill();
  const moved = await openTab(b, "live", { cookie: onA.cookie });
  expect((await moved.finished(moved.post({ type: "call", handler: "stall" }, number))).error).toContain(
    "restarted",
  );
  await onB.call("add");
  await expect.poll(() => [moved.state.n, onB.state.n]).toEqual([3, 3]);
  expect((await b.save("page", "Still writable.")).status).toBe(200);
});
