// @module-tag slow
import { randomBytes } from "node:crypto";
import { copyFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import Sqlite from "better-sqlite3";
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { backUp, restore } from "../../../server/platform/backup/backup.ts";
import { createStorage, startSite, useSite } from "../../support/site.ts";

const site = useSite();
const large = randomBytes(1_200_000);
let shelf;
let file;
let user;

beforeAll(async () => {
  shelf = await createStorage();
  file = join(shelf.env.CUEBOOK_DATA, "site.backup");
  user = await site.addUser("Keeper", "author");
  await site.addPack({ name: "kept" }, { "large.bin": large });
  await site.publish("kept", 'Kept words. <Visual id="kept" />');
  await Promise.all([
    backUp(site.site.settings, file),
    site.publish("meanwhile", "Written during the backup."),
  ]);
});
afterAll(() => shelf.remove());

async function emptySite(kind) {
  const storage = await createStorage();
  onTestFinished(storage.remove);
  return kind === "SQLite" ? { CUEBOOK_DATA: storage.env.CUEBOOK_DATA } : storage.env;
}

// A backup is a SQLite file, so under PostgreSQL these two cover a move each way.
test.each(["SQLite", "the suite's database"])(
  "a backup taken while serving restores whole into %s",
  async (kind) => {
    const env = await emptySite(kind);
    await restore(file, env);
    const copy = await startSite(env);
    try {
      expect(await copy.html("/articles/kept")).toContain("Kept words.");
      expect(
        Buffer.from(await (await copy.get("/packs/kept/1.0.0/large.bin")).arrayBuffer()).equals(large),
      ).toBe(true);
      expect(
        (
          await copy.client({ Cookie: user.cookie })("PUT", "/api/articles/kept", {
            source: '<Visual id="other" />',
          })
        ).body,
      ).toMatchObject({ revision: 2, widgets: [{ id: "ww_1" }] });
    } finally {
      await copy.stop();
    }
  },
);

test("nothing is overwritten, and a damaged backup is refused before anything is written", async () => {
  await expect(backUp(site.site.settings, file)).rejects.toThrow("exists");
  await expect(restore(file, site.site.settings)).rejects.toThrow("not empty");
  const env = await emptySite();
  const bad = `${file}.bad`;
  copyFileSync(file, bad);
  new Sqlite(bad).exec("update blob_chunks set bytes = zeroblob(length(bytes)) where position = 1").close();
  await expect(restore(bad, env)).rejects.toThrow("does not match its hash");
  writeFileSync(bad, "not a database, though long enough to be looked at");
  await expect(restore(bad, env)).rejects.toThrow("not a Cuebook backup");
  await restore(file, env);
});
