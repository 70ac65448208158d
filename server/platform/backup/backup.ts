/** A backup is one SQLite file, whichever database the site runs on. */
import { createHash } from "node:crypto";
import { existsSync } from "node:fs";
import { chmod, copyFile, mkdtemp, open, rename, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { dirname, join, resolve } from "node:path";
import Sqlite from "better-sqlite3";
import { sql } from "kysely";
import { pino } from "pino";
import { StartError } from "../../base/settings.ts";
import { streamBlob } from "../database/blobs.ts";
import { connectDatabase, type Location, openDatabase, sqliteFile } from "../database/open.ts";
import type { Database } from "../database/tables.ts";
import { copyTables, fromPostgres, fromSqlite, listTables } from "./copy.ts";

const log = pino({ level: "silent" });

async function using<Result>(
  opening: Promise<Database>,
  work: (db: Database) => Promise<Result>,
): Promise<Result> {
  const db = await opening;
  return work(db).finally(() => db.destroy());
}

async function inScratch(parent: string, work: (scratch: Location) => Promise<void>): Promise<void> {
  const CUEBOOK_DATA = await mkdtemp(join(parent, ".cuebook-")).catch(({ code }: NodeJS.ErrnoException) => {
    throw new StartError(
      `Cannot write in ${parent} (${code}). Choose a folder that exists and that you may write in.`,
    );
  });
  await work({ CUEBOOK_DATA }).finally(() => rm(CUEBOOK_DATA, { recursive: true, force: true }));
}

/** The site as it is at one moment, while its servers go on. The file appears only when it is whole. */
export async function backUp(site: Location, file: string): Promise<void> {
  if (existsSync(file))
    throw new StartError(`${file} exists. Choose another name, so that no backup is overwritten.`);
  if (!site.DATABASE_URL && !existsSync(sqliteFile(site))) {
    throw new StartError(
      `There is no site at ${sqliteFile(site)}. Set CUEBOOK_DATA or DATABASE_URL as the server has them.`,
    );
  }
  await inScratch(dirname(resolve(file)), async (scratch) => {
    if (site.DATABASE_URL)
      await using(connectDatabase(site, log), (source) => copyFromPostgres(source, scratch));
    else {
      const source = new Sqlite(sqliteFile(site), { readonly: true });
      try {
        source.prepare("vacuum into ?").run(sqliteFile(scratch));
      } finally {
        source.close();
      }
    }
    // It holds password hashes and sessions.
    await chmod(sqliteFile(scratch), 0o600);
    const written = await open(sqliteFile(scratch), "r+");
    await written.sync().finally(() => written.close());
    await rename(sqliteFile(scratch), file);
  });
}

function copyFromPostgres(source: Database, scratch: Location): Promise<void> {
  return source
    .transaction()
    .setIsolationLevel("repeatable read")
    .execute(async (snapshot) => {
      const { rows } = await sql<{
        format: string;
      }>`select max(name) as format from kysely_migration`.execute(snapshot);
      await using(openDatabase(scratch, log, rows[0]?.format), async (target) =>
        copyTables(fromPostgres(snapshot), target, await listTables(target)),
      );
    });
}

/** Checks a backup, brings a copy of it up to today's format, and fills an empty site with it: all or nothing. */
export async function restore(file: string, site: Location): Promise<void> {
  await inScratch(tmpdir(), async (scratch) => {
    await copyFile(file, sqliteFile(scratch)).catch(() => {
      throw new StartError(`Cannot read ${file}. Give the path of a file that "cuebook backup" wrote.`);
    });
    checkStructure(sqliteFile(scratch), file);
    await using(openDatabase(scratch, log), async (source) => {
      await checkHashes(source, file);
      await using(openDatabase(site, log), async (target) => {
        for (const table of ["packs", "slugs", "users", "media"] as const) {
          if (await target.selectFrom(table).selectAll().limit(1).executeTakeFirst()) {
            throw new StartError(
              "The site to restore into is not empty. Point CUEBOOK_DATA at a new folder, or DATABASE_URL at a new database.",
            );
          }
        }
        await copyTables(fromSqlite(source), target, await listTables(source));
      });
    });
  });
}

function damaged(file: string, reason: string): StartError {
  return new StartError(
    `${file} is damaged, or is not a Cuebook backup: ${reason}. Nothing was restored; try an earlier backup.`,
  );
}

function checkStructure(copy: string, file: string): void {
  const sqlite = new Sqlite(copy);
  try {
    sqlite.prepare("select name from kysely_migration").get();
    const verdict = sqlite.pragma("integrity_check", { simple: true });
    if (verdict !== "ok") throw new Error(String(verdict));
    if ((sqlite.pragma("foreign_key_check") as unknown[]).length > 0)
      throw new Error("some rows refer to rows that are missing");
  } catch (error) {
    throw damaged(file, (error as Error).message);
  } finally {
    sqlite.close();
  }
}

async function checkHashes(db: Database, file: string): Promise<void> {
  for (const blob of await db.selectFrom("blobs").selectAll().execute()) {
    const hash = createHash("sha256");
    try {
      for await (const chunk of streamBlob(db, blob)) hash.update(chunk);
    } catch {
      throw damaged(file, `part of the stored file ${blob.hash} is missing`);
    }
    if (hash.digest("hex") !== blob.hash)
      throw damaged(file, `the stored file ${blob.hash} does not match its hash`);
  }
}
