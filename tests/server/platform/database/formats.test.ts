// @module-tag slow
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import Sqlite from "better-sqlite3";
import { expect, onTestFinished, test } from "vitest";
import { migrations } from "../../../../migrations/index.ts";
import { projectPath } from "../../../../server/base/project.ts";
import { restore } from "../../../../server/platform/backup/backup.ts";
import { picture } from "../../../support/packs.ts";
import { cookieOf, createStorage, password, startSite } from "../../../support/site.ts";

const fixtures = readdirSync(projectPath("tests/fixtures")).filter((name) => name.endsWith(".sqlite.gz"));
const bytesOf = (name) => gunzipSync(readFileSync(projectPath("tests/fixtures", name)));

test("the present format has a fixture", () => {
  expect(fixtures).toContain(`${Object.keys(migrations).at(-1)}.sqlite.gz`);
});

test.each(fixtures)("%s opens whole", async (name) => {
  const storage = await createStorage();
  onTestFinished(storage.remove);
  const file = join(storage.env.CUEBOOK_DATA, "cuebook.sqlite");
  writeFileSync(file, bytesOf(name));
  const stored = new Sqlite(file);
  const tables = stored
    .prepare("select name from sqlite_master where type = 'table' and name not like 'kysely%'")
    .pluck()
    .all();
  const before = tables.map((table) => [table, stored.prepare(`select * from ${table}`).all()]);
  stored.close();
  if (storage.env.DATABASE_URL) await restore(file, storage.env);
  const site = await startSite(storage.env);
  onTestFinished(site.stop);

  // A migration that reshapes a table adds its mapping here. Compiled trees and the search index are made again.
  const derived = ["live_trees", "article_texts", "search_terms"];
  for (const [table, rows] of before.filter(([table]) => !derived.includes(table))) {
    const now = await site.site.db.selectFrom(table).selectAll().execute();
    for (const { bytes, ...row } of rows)
      expect(now, table).toContainEqual(
        expect.objectContaining({ ...row, ...(bytes && { bytes: expect.anything() }) }),
      );
  }

  const page = await site.html("/articles/tides");
  expect(page).toContain("/packs/orbit/1.1.0/index.html");
  expect(page).not.toContain("Unfinished");
  expect(await site.html(/\/media\/[^"]+/.exec(page)[0])).toBe(picture);
  expect((await site.get("/articles/old-tides")).headers.get("Location")).toBe("/articles/tides");
  expect((await site.get("/packs/orbit/1.1.0/index.html")).headers.get("Content-Security-Policy")).toContain(
    "https://data.example.com",
  );
  expect((await site.api("GET", "/api/statements?article=tides")).body.statements).toMatchObject([
    { object: { id: "https://example.com/articles/old-tides#ww_0" } },
  ]);

  const signedIn = await site.anonymous("POST", "/api/session", { email: "reader@example.com", password });
  const read = async (path) => (await site.client({ Cookie: cookieOf(signedIn) })("GET", path)).body;
  expect((await read("/articles/members")).replace(/<[^>]*>/g, "")).toContain("Twice is 4.");
  expect((await read("/api/articles/tides/comments")).comments).toHaveLength(2);
  expect((await read("/api/bookmarks")).bookmarks).toMatchObject([{ anchor: "friction" }]);
  expect((await read("/api/search?q=moon")).hits).toMatchObject([{ slug: "tides" }]);
  // The retired ww_1 is not given out again.
  expect((await site.publish("tides", '<Visual id="new" />')).widgets).toMatchObject([{ id: "ww_2" }]);
});
