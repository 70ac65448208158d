/** Reads from the database everything that an offline export holds, and has a job thread put it together. */

import type { Linking } from "../../../schemas/libraries.ts";
import { addedFolder } from "../../../schemas/prelude.ts";
import type { ScormVersion } from "../../../viewer/offline/contents.ts";
import { Refusal } from "../../base/refusal.ts";
import { megabyte } from "../../base/settings.ts";
import type { Compiler } from "../../core/articles/compiling.ts";
import type { Edition } from "../../core/articles/edition.ts";
import { readPicture } from "../../core/media/pictures.ts";
import { findMedia } from "../../core/media/store.ts";
import { readListing } from "../../core/packs/listing.ts";
import { readNotes } from "../../core/packs/notes.ts";
import { takenSnapshot } from "../../core/packs/versions.ts";
import { readTree } from "../../formats/article/tree/packed.ts";
import { mediaPath } from "../../formats/media/address.ts";
import { mayHoldMetadata, withoutMetadata } from "../../formats/media/metadata.ts";
import { sizeForPaper } from "../../formats/media/sizes.ts";
import { mediaTypeOf } from "../../formats/media-type.ts";
import type { Form, Gathered } from "../../formats/offline/assemble.ts";
import { uploadsForPacks } from "../../formats/offline/carry-media.ts";
import { versionPath } from "../../formats/pack/sandbox.ts";
import { type BlobRef, readBlob } from "../../platform/database/blobs.ts";
import { Overrun } from "../../platform/jobs/lane.ts";
import { uploadsOf } from "./uploads.ts";

const mostMegabytes = 100;

type Listed = (BlobRef & { path: string })[];

export async function exportOffline(
  site: Compiler,
  edition: Edition,
  form: Form,
  scorm?: ScormVersion,
): Promise<Uint8Array<ArrayBuffer>> {
  const { db } = site;
  const input = await edition.toInput("export");
  const versions = new Map(
    edition.visuals.flatMap(({ pack, shown }) => (shown ? [[versionPath(pack, shown.version), shown]] : [])),
  );
  const listings = new Map<string, Listed>();
  const addresses = new Map<string, Linking["addresses"] | undefined>();
  for (const [prefix, { manifest, version }] of versions) {
    const listing = await readListing(db, manifest.name, version);
    const loaded = await readNotes(db, manifest.name, version, "loaded");
    // A library is carried only as far as the pack is known to reach into it.
    const wanted = new Set([...(listing?.linking?.needed ?? []), ...loaded.map(({ text }) => text)]);
    const files = [...(listing?.files ?? [])].filter(
      ([path]) => !path.startsWith(`${addedFolder}npm/`) || wanted.has(path),
    );
    listings.set(
      prefix,
      files.map(([path, file]) => ({ ...file, path })),
    );
    addresses.set(prefix, listing?.linking?.addresses);
  }
  const uploads = await findMedia(db, uploadsOf(input));
  for (const { hash } of uploads.filter(({ type }) => !mayHoldMetadata(type)))
    listings.set(
      hash,
      await db.selectFrom("media_files").select(["path", "hash", "size"]).where("media", "=", hash).execute(),
    );

  // A pack may zoom into a picture, so it gets the whole. The page needs no more than paper does.
  const forPacks = uploadsForPacks(readTree(input.tree), input.placements);
  const fitted = new Map<string, Awaited<ReturnType<typeof readPicture>>>();
  for (const upload of uploads) {
    const fitting = !forPacks.includes(upload.hash) && sizeForPaper(upload);
    if (fitting) fitted.set(upload.hash, await readPicture(site, upload, fitting));
  }
  const size = [
    ...uploads.map(({ hash, size }) => ({ size: fitted.get(hash)?.bytes.length ?? size })),
    ...[...listings.values()].flat(),
  ].reduce((sum, file) => sum + file.size, 0);
  const tooLarge = (found: string): Refusal =>
    new Refusal(
      413,
      "too-large",
      `This article's packs and media ${found}. Use smaller files, split the article, or take the PDF.`,
    );
  if (size > mostMegabytes * megabyte)
    throw tooLarge(`come to ${Math.ceil(size / megabyte)} MB, and an export can hold ${mostMegabytes}`);

  const read = async (key: string): Promise<[string, Uint8Array][]> => {
    const files: [string, Uint8Array][] = [];
    for (const file of listings.get(key) ?? []) {
      const bytes = await readBlob(db, file);
      files.push([
        file.path,
        !versions.has(key) && mayHoldMetadata(mediaTypeOf(file.path).type) ? withoutMetadata(bytes) : bytes,
      ]);
    }
    return files;
  };
  const { questions = [], pass } = edition.outline;
  const gathered: Gathered = {
    form,
    scorm: scorm && {
      version: scorm,
      pass,
      questions: questions.map(({ notes: _, ...question }) => question),
    },
    input,
    packs: [],
    media: [],
    shown: Object.fromEntries(
      edition.visuals.flatMap(({ id, pack, shown }) =>
        shown ? [[id, versionPath(pack, shown.version)]] : [],
      ),
    ),
    usesHandlers: edition.outline.handlers.length > 0,
  };
  for (const [prefix, { manifest, granted, taken }] of versions) {
    const { entry, snapshot = taken ? takenSnapshot : undefined, title, name } = manifest;
    const online = granted.network.length > 0 ? title || name : undefined;
    gathered.packs.push({
      prefix,
      entry,
      snapshot,
      online,
      addresses: addresses.get(prefix),
      files: await read(prefix),
    });
  }
  for (const upload of uploads) {
    const { hash, type } = upload;
    const content =
      fitted.get(hash) ??
      (mayHoldMetadata(type) ? await readPicture(site, upload) : { type, bytes: await readBlob(db, upload) });
    gathered.media.push({
      hash,
      ...content,
      path: mediaPath({ hash, type: content.type }),
      files: await read(hash),
    });
  }
  return site.lanes.exports.run("assembleExport", gathered).catch((error: Error) => {
    throw error instanceof Overrun ? tooLarge("took too much time or memory to export") : error;
  });
}
