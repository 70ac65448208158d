/** What must be known of a PostgreSQL database before it is migrated. */
import { sql } from "kysely";
import type { Logger } from "pino";
import { migrations } from "../../../migrations/index.ts";
import type { Database } from "./tables.ts";

export async function requireUnicode(db: Database, log: Logger): Promise<void> {
  const { rows } = await sql<{
    encoding: string;
  }>`select current_setting('server_encoding') as encoding`.execute(db);
  const encoding = rows[0]?.encoding;
  const cure = `Make one with "createdb -E UTF8 -T template0 NAME". "cuebook backup" and "restore" move a site to it.`;
  // It keeps whatever bytes it is given, so nothing is lost.
  if (encoding === "SQL_ASCII")
    log.warn(`The database's encoding is SQL_ASCII, which checks nothing. UTF8 is safer. ${cure}`);
  else if (encoding !== "UTF8")
    throw new Error(`its encoding is ${encoding}, which cannot hold all text. ${cure}`);
}

/** The schema that holds this site's tables, or will. Kysely would take any schema's list of migrations for ours. */
export async function findSchema(db: Database): Promise<string> {
  const { rows } = await sql<{ first: string | null; visible: string | null; usual: boolean }>`
    select current_schema() as first, current_setting('search_path') = '"$user", public' as usual,
      (select nspname from pg_class join pg_namespace n on n.oid = relnamespace
        where pg_class.oid = to_regclass('kysely_migration') and has_table_privilege(pg_class.oid, 'select')) as visible`.execute(
    db,
  );
  const { first, visible, usual } = rows[0] ?? {};
  if (!first) throw new Error("no schema on its search_path exists. Create the schema, or correct the name.");
  if (!visible) return first;
  const done = (await sql<{ name: string }>`select name from kysely_migration`.execute(db)).rows;
  const ours = done.some(({ name }) => name === Object.keys(migrations)[0]);
  if (visible === first && done.length > 0 && !ours)
    throw new Error(
      `the schema "${first}" belongs to another application. Create one for Cuebook, and add ?options=-csearch_path=NAME to the address.`,
    );
  // A site stays in `public` when its user is later given a schema.
  return usual && ours ? visible : first;
}

/** The cure for a failure of TLS, which the driver leaves unsaid. */
export function tlsHint({ code = "", message }: NodeJS.ErrnoException): string {
  if (code === "ERR_TLS_CERT_ALTNAME_INVALID") return ". Use the host name that the certificate has.";
  if (/SELF_SIGNED|UNABLE_TO_(?:VERIFY|GET_ISSUER)/.test(code))
    return ". Here sslmode=require checks the certificate. Add &sslrootcert=/path/to/ca.pem to trust its authority, or use sslmode=no-verify to encrypt without checking.";
  return /no encryption|SSL off|SSL.* required/i.test(message)
    ? ". The server wants TLS: add ?sslmode=verify-full to the address."
    : "";
}
