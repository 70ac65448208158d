/** Every file that a version serves: its own, its libraries', what was built for it, and Cuebook's additions. */
import { readFileSync } from "node:fs";
import type { Linking } from "../../../schemas/libraries.ts";
import type { PackVersion } from "../../../schemas/packs.ts";
import { addedFolder, lateScripts } from "../../../schemas/prelude.ts";
import type { Hashed } from "../../base/hash.ts";
import { sha256 } from "../../base/hash.ts";
import { projectPath } from "../../base/project.ts";
import { libraryFolder } from "../../formats/libraries/package.ts";
import type { CheckedPack } from "../../formats/pack/read-pack.ts";
import type { FindPath } from "../../formats/paths.ts";
import { createFinder } from "../../formats/paths.ts";
import type { BlobRef } from "../../platform/database/blobs.ts";
import type { Database } from "../../platform/database/tables.ts";
import type { Brought, Linkage } from "../libraries/gather.ts";
import { readLinking } from "../libraries/store.ts";
import { listFiles } from "./files.ts";
import { nothingGranted, takenSnapshot, toVersion } from "./versions.ts";

export interface Listing extends PackVersion {
  /** The paths that were uploaded. */
  own: string[];
  files: Map<string, BlobRef>;
  find: FindPath;
  linking?: Linking;
}

type Listed = BlobRef & { path: string };

const held = ({ bytes, hash }: Hashed, path: string): Listed => ({ path, bytes, hash, size: bytes.length });

/** The parts of the prelude that it loads on their first use. */
let lateParts: Listed[] | undefined;

async function list(
  db: Database,
  version: PackVersion,
  own: Listed[],
  linking?: Linking,
  brought?: Brought,
): Promise<Listing> {
  lateParts ??= lateScripts.map((name) => {
    const bytes = readFileSync(projectPath("dist/prelude", name));
    return held({ bytes, hash: sha256(bytes) }, addedFolder + name);
  });
  const made =
    linking?.files.map((file) => ({ ...file, ...brought?.blobs.find(({ hash }) => hash === file.hash) })) ??
    [];
  const files = new Map([...own, ...lateParts, ...made].map((file) => [file.path, file]));
  for (const library of linking?.libraries.filter(({ served }) => served) ?? []) {
    const unstored = brought?.packages.find(({ hash }) => hash === library.hash);
    const rows = unstored
      ? [...unstored.files].map(([path, file]) => held(file, path))
      : await db
          .selectFrom("library_files")
          .select(["path", "hash", "size"])
          .where("library", "=", library.hash ?? "")
          .execute();
    for (const row of rows) files.set(libraryFolder(library) + row.path, row);
  }
  return { ...version, own: own.map(({ path }) => path), files, find: createFinder(files.keys()), linking };
}

export async function readListing(db: Database, pack: string, version: string): Promise<Listing | undefined> {
  const row = await db
    .selectFrom("pack_versions")
    .selectAll()
    .where((eb) => eb.and({ pack, version }))
    .executeTakeFirst();
  const [found] = row ? toVersion(row) : [];
  if (!row || !found) return undefined;
  const listing = await list(
    db,
    found,
    await listFiles(db, pack, version),
    await readLinking(db, row.linking),
  );
  const picture =
    row.picture &&
    (await db.selectFrom("blobs").selectAll().where("hash", "=", row.picture).executeTakeFirst());
  if (picture) listing.files.set(takenSnapshot, picture);
  return listing;
}

/** An upload as it would be served, before it is stored. */
export function listUnstored(
  db: Database,
  { manifest, files }: CheckedPack,
  { linking, brought }: Linkage,
): Promise<Listing> {
  const version: PackVersion = {
    version: manifest.version,
    manifest,
    status: "active",
    granted: nothingGranted,
    bytes: 0,
    createdAt: "",
  };
  return list(
    db,
    version,
    files.map((file) => held(file, file.path)),
    linking,
    brought,
  );
}
