import mime from "mime";
import type { CheckedMedia } from "../../formats/media/read-media.ts";
import { inBatches } from "../../platform/database/batches.ts";
import { putBlobs } from "../../platform/database/blobs.ts";
import type { Database, Tables } from "../../platform/database/tables.ts";
import type { Uploaded } from "../../platform/http/spool.ts";
import type { Site } from "../../platform/site.ts";
import type { Actor } from "../accounts/actor.ts";
import { audit } from "../accounts/audit.ts";

export type MediaRow = Tables["media"];

/** The extension is for people and for static hosts. The server goes by the hash alone. */
export function mediaPath({ hash, type }: Pick<MediaRow, "hash" | "type">): string {
  return `/media/${hash}.${{ "audio/mpeg": "mp3", "application/x-bibtex": "bib" }[type] ?? mime.getExtension(type) ?? "bin"}`;
}

export function uploadMedia(site: Site, actor: Actor, file: Uploaded): Promise<CheckedMedia> {
  return site.intake(async () => {
    const media = await site.lanes.uploads.run("readMedia", { file, limits: site.settings }, 60);
    await site.db.transaction().execute((transaction) => storeMedia(transaction, actor, media));
    return media;
  });
}

export async function storeMedia(transaction: Database, actor: Actor, media: CheckedMedia): Promise<void> {
  const { hash, type, bytes, width, height } = media;
  await putBlobs(transaction, [media]);
  const added = await transaction
    .insertInto("media")
    .values({ hash, type, size: bytes.length, width, height, created_at: new Date().toISOString() })
    .onConflict((conflict) => conflict.doNothing())
    .returning("hash")
    .executeTakeFirst();
  if (!added) return;
  await putBlobs(transaction, media.files ?? []);
  for (const batch of inBatches(media.files ?? [])) {
    await transaction
      .insertInto("media_files")
      .values(
        batch.map((file) => ({ media: hash, path: file.path, hash: file.hash, size: file.bytes.length })),
      )
      .execute();
  }
  await audit(transaction, actor, "media.upload", mediaPath(media), type);
}

export async function findMedia(db: Database, hashes: string[]): Promise<MediaRow[]> {
  const rows: MediaRow[] = [];
  for (const batch of inBatches(hashes))
    rows.push(...(await db.selectFrom("media").selectAll().where("hash", "in", batch).execute()));
  return rows;
}
