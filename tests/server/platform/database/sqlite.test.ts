import { sql } from "kysely";
import { expect, test } from "vitest";
import { useSite } from "../../../support/site.ts";

const site = useSite({ DATABASE_URL: "" });
const fact = (db, name) => db.insertInto("facts").values({ name, value: "" }).execute();

test("SQLite runs in WAL mode", async () => {
  expect((await sql`pragma journal_mode`.execute(site.site.db)).rows).toEqual([{ journal_mode: "wal" }]);
});

test("pages are served while a write is open, and a failed one leaves nothing, not even another's write", async () => {
  const { db } = site.site;
  await site.publish("reading", "Readable.");
  let outside;
  const failing = db.transaction().execute(async (transaction) => {
    await fact(transaction, "inside");
    outside = fact(db, "outside");
    expect(await site.html("/articles/reading")).toContain("Readable.");
    expect(await db.selectFrom("facts").select("name").where("name", "=", "inside").execute()).toEqual([]);
    await fact(transaction, "inside");
  });
  await expect(failing).rejects.toThrow("UNIQUE");
  await outside;
  expect(await db.selectFrom("facts").select("name").where("name", "like", "%side").execute()).toEqual([
    { name: "outside" },
  ]);
});
