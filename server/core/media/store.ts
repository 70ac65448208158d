import { mediaPath } from "../../formats/media/address.ts";
import type { CheckedMedia } from "../../formats/media/read-media.ts";
import { inBatches } from "../../platform/database/batches.ts";
import { putBlobs } from "../../platform/database/blobs.ts";
import type { Database, Tables } from "../../platform/database/tables.ts";
import type { Uploaded } from "../../platform/http/spool.ts";
import type { Site } from "../../platform/site.ts";
import type { Actor } from "../accounts/actor.ts";
import { audit } from "../accounts/audit.ts";

export type MediaRow = Tables["media"];

export function uploadMedia(site: Site, actor: Actor, file: Uploaded, name?: string): Promise<CheckedMedia> {
  return site.intake(async () => {
    const media = await site.lanes.uploads.run("readMedia", { file, limits: site.settings, fresh: true }, 60);
    await site.db
      .transaction()
      .execute((transaction) => storeMedia(transaction, actor, media, name ?? media.name));
    return media;
  });
}

export async function storeMedia(
  transaction: Database,
  actor: Actor,
  media: CheckedMedia,
  name = "",
  alt = "",
): Promise<void> {
  const clean = (text: string, most: number): string =>
    text
      .replace(/\p{Cc}/gu, "")
      .slice(0, most)
      .toWellFormed();
  const { hash, type, bytes, width, height } = media;
  await putBlobs(transaction, [media]);
  const added = await transaction
    .insertInto("media")
    .values({
      hash,
      type,
      size: bytes.length,
      width,
      height,
      name: clean(name, 200),
      alt: clean(alt, 1000),
      created_at: new Date().toISOString(),
    })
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
