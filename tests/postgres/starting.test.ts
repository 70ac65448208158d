import { execFileSync } from "node:child_process";
import { once } from "node:events";
import { createServer } from "node:net";
import { TLSSocket } from "node:tls";
import pg from "pg";
import { expect, onTestFinished, test } from "vitest";
import { createStorage, startSite } from "../support/site.ts";

async function run(address, ...statements) {
  const client = new pg.Client(address);
  await client.connect();
  for (const statement of statements) await client.query(statement);
  await client.end();
}

test("two sites and another Kysely application share a database, each in its schema", async () => {
  const { env, remove } = await createStorage();
  onTestFinished(remove);
  await run(
    env.DATABASE_URL,
    "create schema first; create schema second",
    "create table kysely_migration (name text, timestamp text); create table kysely_migration_lock (id text, is_locked int)",
    "insert into kysely_migration values ('2020-shop', '')",
  );
  const inSchema = (name) =>
    startSite({ ...env, DATABASE_URL: `${env.DATABASE_URL}?options=-csearch_path=${name}` });
  await expect(startSite(env)).rejects.toThrow(/"public" belongs to another application/);
  await expect(inSchema("missing")).rejects.toThrow(/Create the schema/);
  const [first, second] = [await inSchema("first"), await inSchema("second,public")];
  for (const site of [first, second]) onTestFinished(site.stop);
  await first.publish("own", "Text");
  expect([(await first.get("/articles/own")).status, (await second.get("/articles/own")).status]).toEqual([
    200, 404,
  ]);
});

test("a database that is not UTF-8 is refused at the start", async () => {
  const admin = process.env.TEST_DATABASE_URL;
  await run(admin, "create database western encoding 'LATIN1' locale 'C' template template0");
  onTestFinished(() => run(admin, "drop database western with (force)"));
  const DATABASE_URL = Object.assign(new URL(admin), { pathname: "western" }).href;
  await expect(startSite({ DATABASE_URL })).rejects.toThrow(/LATIN1.*createdb -E UTF8/);
});

test("a self-signed certificate is refused, with the cure", async () => {
  const making = "req -x509 -newkey rsa:2048 -nodes -subj /CN=localhost -keyout - -out -";
  const pem = execFileSync("openssl", making.split(" "), { stdio: "pipe" });
  // PostgreSQL answers a request for TLS with "S", and the handshake follows.
  const server = createServer((socket) =>
    socket.once("data", () =>
      socket.write("S", () =>
        new TLSSocket(socket, { isServer: true, key: pem, cert: pem }).on("error", () => {}),
      ),
    ),
  );
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => void server.close());
  await expect(
    startSite({ DATABASE_URL: `postgres://user@127.0.0.1:${server.address().port}/site?sslmode=require` }),
  ).rejects.toThrow(/self.signed.*sslrootcert=/);
});
