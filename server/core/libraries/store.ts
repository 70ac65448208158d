/** Linkings and their libraries in the database. Each is stored once, and goes with the last version that uses it. */

import type { Library, Linking } from "../../../schemas/libraries.ts";
import { sha256 } from "../../base/hash.ts";
import { Refusal } from "../../base/refusal.ts";
import type { Package } from "../../formats/libraries/package.ts";
import { inBatches } from "../../platform/database/batches.ts";
import { putBlobs } from "../../platform/database/blobs.ts";
import { takeLock } from "../../platform/database/facts.ts";
import type { Database } from "../../platform/database/tables.ts";
import type { Brought } from "./gather.ts";

/** Call it in the transaction that stores the version. Gives the linking's hash. */
export async function storeLinking(
  db: Database,
  { json, recipe, packages, blobs }: Brought,
): Promise<string> {
  const hash = sha256(json);
  await takeLock(db, "libraries");
  if (await db.selectFrom("linkings").select("hash").where("hash", "=", hash).executeTakeFirst()) {
    if (recipe)
      await db
        .updateTable("linkings")
        .set({ recipe })
        .where("hash", "=", hash)
        .where("recipe", "!=", recipe)
        .execute();
    return hash;
  }
  const { libraries, files }: Linking = JSON.parse(json);
  const parts = [...new Set([...libraries, ...files].flatMap((part) => part.hash ?? []))];
  await putBlobs(db, blobs);
  await db.insertInto("linkings").values({ hash, recipe, linking: json }).execute();
  for (const batch of inBatches(parts)) {
    const held = await db.selectFrom("blobs").select("hash").where("hash", "in", batch).execute();
    if (held.length < batch.length)
      throw new Refusal(
        409,
        "library-missing",
        "One of its libraries is missing, or was deleted just now. Try again; for a pulled folder, restore libraries/ from git.",
      );
    await db
      .insertInto("linking_parts")
      .values(batch.map((part) => ({ linking: hash, hash: part })))
      .execute();
  }
  for (const library of packages)
    await storeLibrary(
      db,
      library,
      libraries.some((one) => one.hash === library.hash && one.served),
    );
  return hash;
}

async function storeLibrary(
  db: Database,
  { name, version, hash, files }: Package,
  served: boolean,
): Promise<void> {
  const { size } = await db
    .selectFrom("blobs")
    .select("size")
    .where("hash", "=", hash)
    .executeTakeFirstOrThrow();
  await db
    .insertInto("libraries")
    .values({ hash, name, version, size })
    .onConflict((conflict) => conflict.doNothing())
    .execute();
  if (
    !served ||
    (await db
      .selectFrom("library_files")
      .select("path")
      .where("library", "=", hash)
      .limit(1)
      .executeTakeFirst())
  )
    return;
  await putBlobs(db, [...files.values()]);
  const rows = [...files].map(([path, file]) => ({
    library: hash,
    path,
    hash: file.hash,
    size: file.bytes.length,
  }));
  for (const batch of inBatches(rows)) await db.insertInto("library_files").values(batch).execute();
}

export async function readLinking(
  db: Database,
  hash: string | null | undefined,
): Promise<Linking | undefined> {
  const row =
    hash && (await db.selectFrom("linkings").select("linking").where("hash", "=", hash).executeTakeFirst());
  return row ? JSON.parse(row.linking) : undefined;
}

/** As the API shows them. */
export const listLibraries = (linking?: Linking): Library[] =>
  linking?.libraries.map(({ name, version, license }) => ({ name, version, license })) ?? [];

/** Gives the hashes of the blobs that may now be unused. */
export async function dropUnusedLinkings(db: Database): Promise<string[]> {
  await takeLock(db, "libraries");
  const linkings = db
    .selectFrom("linkings")
    .select("hash")
    .where((eb) =>
      eb.not(
        eb.exists(
          eb
            .selectFrom("pack_versions")
            .select("pack")
            .whereRef("pack_versions.linking", "=", "linkings.hash"),
        ),
      ),
    );
  const parts = await db
    .deleteFrom("linking_parts")
    .where("linking", "in", linkings)
    .returning("hash")
    .execute();
  await db.deleteFrom("linkings").where("hash", "in", linkings).execute();
  const libraries = db
    .selectFrom("libraries")
    .select("hash")
    .where("hash", "not in", db.selectFrom("linking_parts").select("hash"));
  const files = await db
    .deleteFrom("library_files")
    .where("library", "in", libraries)
    .returning("hash")
    .execute();
  await db.deleteFrom("libraries").where("hash", "in", libraries).execute();
  return [...parts, ...files].map(({ hash }) => hash);
}
