import { mkdir } from "node:fs/promises";
import { join, resolve } from "node:path";
import { type Dialect, Kysely, Migrator, PostgresDialect } from "kysely";
import type { Logger } from "pino";
import { migrations } from "../../../migrations/index.ts";
import type { Settings } from "../../../schemas/settings.ts";
import { StartError } from "../../base/settings.ts";
import { findSchema, requireUnicode, tlsHint } from "./postgres-checks.ts";
import { sqliteDialect } from "./sqlite.ts";
import type { Database, Tables } from "./tables.ts";

export type Location = Pick<Settings, "CUEBOOK_DATA" | "DATABASE_URL">;

export function sqliteFile({ CUEBOOK_DATA }: Location): string {
  return join(resolve(CUEBOOK_DATA), "cuebook.sqlite");
}

/** Opens the database that the settings name, creating it as needed and migrating it to `format` or the latest. */
export async function openDatabase(location: Location, log: Logger, format?: string): Promise<Database> {
  let db: Database | undefined;
  try {
    db = await connectDatabase(location, log);
    if (location.DATABASE_URL) await requireUnicode(db, log);
    const migrationTableSchema = location.DATABASE_URL ? await findSchema(db) : undefined;
    const migrator = new Migrator({
      db,
      migrationTableSchema,
      provider: { getMigrations: async () => migrations },
    });
    const { error } = await (format ? migrator.migrateTo(format) : migrator.migrateToLatest());
    if (error) throw error;
    return db;
  } catch (error) {
    await db?.destroy();
    const { message } = error as Error;
    if (/previously executed migration .* is missing|migration ".*" doesn't exist/.test(message)) {
      throw new StartError("The database comes from a newer release of Cuebook. Upgrade Cuebook to open it.");
    }
    const where = location.DATABASE_URL ? "DATABASE_URL" : `CUEBOOK_DATA (${resolve(location.CUEBOOK_DATA)})`;
    throw new StartError(`Cannot open the database at ${where}: ${message}${tlsHint(error as Error)}`, {
      cause: error,
    });
  }
}

/** Changes nothing in it. */
export async function connectDatabase(location: Location, log: Logger): Promise<Database> {
  return new Kysely<Tables>({ dialect: await chooseDialect(location, log) });
}

async function chooseDialect(location: Location, log: Logger): Promise<Dialect> {
  if (!location.DATABASE_URL) {
    await mkdir(location.CUEBOOK_DATA, { recursive: true, mode: 0o700 });
    return sqliteDialect(sqliteFile(location));
  }
  const { default: pg } = await import("pg");
  const pool = new pg.Pool({
    connectionString: location.DATABASE_URL,
    connectionTimeoutMillis: 30_000,
    keepAlive: true,
  });
  // A connection that fails while it is lent out would otherwise end the process. Its query fails by itself.
  pool.on("connect", (client) => client.on("error", () => undefined));
  pool.on("error", (error) => log.warn({ reason: error.message }, "lost an idle database connection"));
  return new PostgresDialect({ pool });
}
