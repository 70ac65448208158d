// @module-tag slow

import { randomBytes, randomUUID } from "node:crypto";
import { existsSync, statSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as pause } from "node:timers/promises";
import Sqlite from "better-sqlite3";
import { sql } from "kysely";
import { pino } from "pino";
import { expect, onTestFinished, test } from "vitest";
import { readSettings } from "../../../server/base/settings.ts";
import { openDatabase } from "../../../server/platform/database/open.ts";
import { startMailServer } from "../../support/mail.ts";
import { packZip, zipOf } from "../../support/packs.ts";
import { spawnServer } from "../../support/process.ts";
import { createStorage, password, token } from "../../support/site.ts";

async function onSqlite() {
  const storage = await createStorage();
  onTestFinished(storage.remove);
  const env = { CUEBOOK_DATA: storage.env.CUEBOOK_DATA };
  const journal = join(env.CUEBOOK_DATA, "cuebook.sqlite-wal");
  return {
    env,
    journalSize: () => (existsSync(journal) ? statSync(journal).size : 0),
    start(more = {}, limits = "") {
      const server = spawnServer({ ...env, ...more }, limits);
      onTestFinished(() => server.kill());
      return server;
    },
  };
}

async function until(condition) {
  while (!condition()) await pause(1);
}

test("SIGKILL inside an upload's transaction and among saves loses nothing acknowledged, and leaves nothing half there", async () => {
  const { start, journalSize, env } = await onSqlite();
  const first = await start().started;
  await first.addPack({ name: "kept" });
  let acknowledged = (await first.publish("busy", "Save 1")).revision;
  const saving = (async () => {
    for (let count = 2; count < 2000; count++)
      acknowledged = (await first.publish("busy", `Save ${count}`)).revision;
  })().catch(() => undefined);
  const large = randomBytes(30_000_000);
  const zip = await packZip({ name: "cut" }, { "large.bin": large });
  let answered = false;
  const uploading = first
    .upload(zip)
    .catch(() => undefined)
    .finally(() => (answered = true));
  await until(() => answered || journalSize() > 8_000_000);
  await first.kill();
  const [answer] = await Promise.all([uploading, saving]);

  const second = await start().started;
  const { revision, source } = (await second.api("GET", "/api/articles/busy")).body;
  expect([revision - acknowledged, source]).toEqual([expect.toBeOneOf([0, 1]), `Save ${revision}`]);
  expect(await second.html("/articles/busy")).toContain(source);
  expect((await second.get("/packs/kept/1.0.0/index.html")).status).toBe(200);
  const there = (await second.get("/api/packs/cut")).status === 200;
  expect(there || !answer).toBe(true);
  expect((await second.upload(zip)).status).toBe(there ? 200 : 201);
  expect(
    Buffer.from(await (await second.get("/packs/cut/1.0.0/large.bin")).arrayBuffer()).equals(large),
  ).toBe(true);
  await second.kill("SIGTERM");
  const db = await openDatabase(readSettings(env), pino({ level: "silent" }));
  onTestFinished(() => db.destroy());
  expect((await sql`pragma integrity_check`.execute(db)).rows).toEqual([{ integrity_check: "ok" }]);
});

test("SIGKILL among answers, statements, schedules, letters and imports loses nothing acknowledged", async () => {
  const { start, env } = await onSqlite();
  const mail = await startMailServer();
  onTestFinished(mail.stop);
  mail.refuse = () => 451;
  const first = await start(mail.env).started;
  await first.publish("quiz", '<Question graded widget="ww_1" prompt="Say it." answer="yes" />');
  const writes = {
    async answer() {
      const id = randomUUID();
      return [
        id,
        await first.anonymous("POST", "/api/articles/quiz/answers", { id, widget: "ww_1", answer: ["yes"] }),
      ];
    },
    async statement() {
      const id = randomUUID();
      return [
        id,
        await first.anonymous("POST", "/api/articles/quiz/statements", { id, verb: "experienced" }),
      ];
    },
    async schedule(n) {
      const body = {
        source: `Due ${n}.`,
        status: "published",
        publishAt: new Date(Date.now() + 1000).toISOString(),
      };
      return [n, await first.api("PUT", `/api/articles/due-${n}`, body)];
    },
    async letter(n) {
      const email = `${n}@example.com`;
      return [email, await first.api("POST", "/api/invitations", { email, roles: [] })];
    },
    import: async (n) => [
      n,
      await first.api("POST", `/api/imports?name=note-${n}.md`, Buffer.from(`Note ${n}.`)),
    ],
  };
  const acknowledged = Object.fromEntries(Object.keys(writes).map((kind) => [kind, []]));
  const refusals = [];
  let count = 0;
  // Several of each at once, so that statements share transactions.
  const writing = Object.entries(writes).flatMap(([kind, write]) =>
    [1, 2, 3].map(async () => {
      for (let round = 0; round < 300; round++) {
        const [key, { status, body }] = await write(count++);
        if (status < 300) acknowledged[kind].push(key);
        else return refusals.push([kind, body]);
        if (acknowledged[kind].length > 10)
          await until(
            () => Object.values(acknowledged).every((keys) => keys.length > 5) || refusals.length > 0,
          );
      }
    }),
  );
  const ended = Promise.allSettled(writing);
  await until(() => Object.values(acknowledged).every((keys) => keys.length > 12) || refusals.length > 0);
  await first.kill();
  await ended;
  expect(refusals).toEqual([]);

  const sqlite = new Sqlite(join(env.CUEBOOK_DATA, "cuebook.sqlite"), { timeout: 60_000 });
  onTestFinished(() => sqlite.close());
  const column = (query) => sqlite.prepare(query).pluck().all();
  // A letter that was being tried is held for five minutes, which pass here.
  sqlite.exec("update letters set due_at = ''");
  mail.refuse = () => undefined;
  const second = await start(mail.env).started;
  expect(column("select id from answers")).toEqual(expect.arrayContaining(acknowledged.answer));
  expect(column("select id from statements")).toEqual(expect.arrayContaining(acknowledged.statement));
  expect(column("select id from answers except select id from statements")).toEqual([]);
  expect(column("select sum(readers) from tallies where measure = 'depth'")).toEqual(
    column("select count(distinct reader) from statements"),
  );
  for (const n of acknowledged.import)
    expect((await second.api("GET", `/api/articles/note-${n}`)).body.source).toContain(`Note ${n}.`);
  for (const n of acknowledged.schedule)
    await expect.poll(() => second.html(`/articles/due-${n}`), { timeout: 60_000 }).toContain(`Due ${n}.`);
  expect(
    column("select subject from audit where action = 'article.publish' group by subject having count(*) > 1"),
  ).toEqual([]);
  for (const email of acknowledged.letter) await mail.take(email);
  expect([column("pragma integrity_check"), column("pragma foreign_key_check")]).toEqual([["ok"], []]);
});

test("SIGKILL during the migrations leaves a database that the next start finishes", async () => {
  let place;
  let first;
  // On a busy machine the signal can come too late, and then another database is tried.
  do {
    place = await onSqlite();
    first = place.start();
    // The migrator's own two tables are committed first, and then the migrations begin.
    await until(() => place.journalSize() > 30_000);
    await pause(5);
    await first.kill();
  } while (first.output().includes("running at"));
  const second = await place.start().started;
  await second.addPack({ name: "after" });
  expect((await second.publish("after", '<Visual id="after" />')).warnings).toEqual([]);
});

test("with its disk quota full the server says so, stores nothing, and goes on serving", async () => {
  const { start } = await onSqlite();
  const server = await start({ CUEBOOK_LOG: "silent" }, "trap '' XFSZ; ulimit -f 4096").started;
  await server.publish("before", "Still here.");
  const tooMuch = {
    "to spool": packZip({ name: "full" }, { a: randomBytes(5_000_000) }),
    "to store": packZip({ name: "full" }, { a: Buffer.alloc(9_000_000, "a") }),
  };
  for (const [stage, zip] of Object.entries(tooMuch)) {
    const { status, body } = await server.upload(await zip);
    expect([status, body.error.code], stage).toEqual([507, "disk-full"]);
  }
  expect([(await server.get("/api/packs/full")).status, await server.html("/articles/before")]).toEqual([
    404,
    expect.stringContaining("Still here."),
  ]);
  await server.kill();
  const roomy = await start().started;
  expect((await roomy.upload(await tooMuch["to store"])).status).toBe(201);
});

test("SIGTERM lets a request under way finish; the log is JSON and holds no secret; metrics count", async () => {
  const { start, env } = await onSqlite();
  const server = await start({ CUEBOOK_LOG: "debug" }).started;
  await server.anonymous("POST", "/api/session?code=hidden", { email: "a@example.com", password });
  const metrics = async () => (await server.api("GET", "/api/metrics")).body;
  expect(await metrics()).toContain('cuebook_requests_total{area="api",status="4xx"} 1');

  // The job thread is started first, and the upload stays under way for as long as this lock is held.
  await server.addPack({ name: "early" });
  const lock = new Sqlite(join(env.CUEBOOK_DATA, "cuebook.sqlite"), { timeout: 60_000 }).exec(
    "begin immediate",
  );
  const uploading = server.upload(await zipOf({ "index.html": "a" }), "?name=late&version=1.0.0");
  await expect.poll(metrics).toContain("cuebook_uploads_waiting 1");
  const exit = server.kill("SIGTERM");
  await expect.poll(() => server.get("/healthz").catch(() => "closed")).toBe("closed");
  lock.close();
  expect([(await uploading).status, await exit]).toEqual([201, [0, null]]);
  const lines = server
    .output()
    .split("\n")
    .filter((line) => line.startsWith("{"));
  expect(lines.map((line) => JSON.parse(line))).toContainEqual(
    expect.objectContaining({ path: "/api/session", status: 401 }),
  );
  expect(lines.join()).not.toMatch(new RegExp(`${token}|${password}|hidden`));
});
