import { megabyte } from "../../base/settings.ts";
import { mediaHashes } from "../../formats/media/address.ts";
import { decodeText } from "../../formats/text.ts";
import { readBlob } from "../../platform/database/blobs.ts";
import type { Database } from "../../platform/database/tables.ts";
import { findMedia } from "../media/store.ts";

/** The text of the uploads that an article's `bibliography` names, by hash. The compiler reads no database. */
export async function readBibliographyFiles(db: Database, source: string): Promise<Record<string, string>> {
  const named = /^bibliography[ \t]*:.*(?:\r?\n[ \t-].*)*/m.exec(source)?.[0] ?? "";
  const files: Record<string, string> = {};
  for (const media of await findMedia(db, mediaHashes(named).slice(0, 10)))
    if (media.size <= 2 * megabyte) files[media.hash] = decodeText(await readBlob(db, media));
  return files;
}
