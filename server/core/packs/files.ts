import { type BlobRef, readBlob } from "../../platform/database/blobs.ts";
import type { Database } from "../../platform/database/tables.ts";

export function listFiles(
  db: Database,
  pack: string,
  version: string,
): Promise<(BlobRef & { path: string })[]> {
  return db
    .selectFrom("pack_files")
    .select(["path", "hash", "size"])
    .where("pack", "=", pack)
    .where("version", "=", version)
    .orderBy("path")
    .execute();
}

export async function readFiles(
  db: Database,
  pack: string,
  version: string,
): Promise<[path: string, bytes: Uint8Array][]> {
  const files: [string, Uint8Array][] = [];
  for (const file of await listFiles(db, pack, version)) files.push([file.path, await readBlob(db, file)]);
  return files;
}
