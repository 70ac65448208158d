import type { Hashed } from "../../base/hash.ts";
import { inBatches } from "./batches.ts";
import type { Database, Tables } from "./tables.ts";

/** Part of the stored format. Chunks let a range be read, and a large file sent, in bounded memory. */
const chunkBytes = 512 * 1024;

export interface BlobRef {
  hash: string;
  size: number;
  /** Present for one that is not in the database. */
  bytes?: Uint8Array;
}

/** Stores those of the blobs that are not there yet. Call it in the transaction that refers to them. */
export async function putBlobs(db: Database, blobs: Hashed[]): Promise<void> {
  const byHash = new Map(blobs.map(({ hash, bytes }) => [hash, bytes]));
  // In one order everywhere, so that two uploads with shared files cannot deadlock.
  const rows = [...byHash]
    .map(([hash, bytes]) => ({ hash, size: bytes.length }))
    .sort((a, b) => (a.hash < b.hash ? -1 : 1));
  let pending: Tables["blob_chunks"][] = [];
  let pendingBytes = 0;
  const flush = async (): Promise<void> => {
    if (pending.length > 0) await db.insertInto("blob_chunks").values(pending).execute();
    pending = [];
    pendingBytes = 0;
  };
  for (const batch of inBatches(rows)) {
    const added = await db
      .insertInto("blobs")
      .values(batch)
      .onConflict((conflict) => conflict.doNothing())
      .returning("hash")
      .execute();
    for (const { hash } of added) {
      const bytes = byHash.get(hash) ?? new Uint8Array();
      for (let start = 0; start < bytes.length; start += chunkBytes) {
        // A part is copied, because a view would take its whole buffer along to the writing thread.
        const whole = bytes.buffer.byteLength <= chunkBytes;
        const chunk = whole ? bytes : new Uint8Array(bytes.subarray(start, start + chunkBytes));
        pending.push({ hash, position: start / chunkBytes, bytes: chunk });
        pendingBytes += chunk.length;
        if (pendingBytes >= 2 * chunkBytes || pending.length >= 200) await flush();
      }
    }
  }
  await flush();
}

/** The bytes from `start` up to, but not including, `end`. */
export async function* streamBlob(
  db: Database,
  { hash, size, bytes: held }: BlobRef,
  start = 0,
  end = size,
): AsyncGenerator<Uint8Array> {
  if (held) return yield held.subarray(start, end);
  for (let position = Math.floor(start / chunkBytes); position * chunkBytes < end; position++) {
    const { bytes } = await db
      .selectFrom("blob_chunks")
      .select("bytes")
      .where("hash", "=", hash)
      .where("position", "=", position)
      .executeTakeFirstOrThrow();
    const offset = position * chunkBytes;
    yield bytes.subarray(Math.max(0, start - offset), end - offset);
    // SQLite answers at once, so without this a long file would hold the thread.
    if (offset + chunkBytes < end) await new Promise(setImmediate);
  }
}

export async function readBlob(db: Database, blob: BlobRef): Promise<Uint8Array<ArrayBuffer>> {
  const whole = new Uint8Array(blob.size);
  let offset = 0;
  for await (const chunk of streamBlob(db, blob)) {
    whole.set(chunk, offset);
    offset += chunk.length;
  }
  return whole;
}

/** Removes those of the blobs that nothing refers to any more. */
export async function dropUnusedBlobs(db: Database, hashes: string[]): Promise<void> {
  for (const batch of inBatches([...new Set(hashes)])) {
    const unused = (["pack_files", "media", "media_files", "library_files", "linking_parts"] as const).reduce(
      (query, table) =>
        query.where((eb) =>
          eb.not(
            eb.exists(
              eb
                .selectFrom(`${table as "media"} as holder`)
                .select("holder.hash")
                .whereRef("holder.hash", "=", "blobs.hash"),
            ),
          ),
        ),
      db
        .selectFrom("blobs")
        .select("hash")
        .where("hash", "in", batch)
        .where(
          "hash",
          "not in",
          db
            .selectFrom("pack_versions")
            .select("picture")
            .where("picture", "in", batch)
            .$castTo<{ picture: string }>(),
        ),
    );
    await db.deleteFrom("blob_chunks").where("hash", "in", unused).execute();
    await db.deleteFrom("blobs").where("hash", "in", unused).execute();
  }
}
