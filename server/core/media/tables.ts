import { createCache } from "../../base/cache.ts";
import { megabyte } from "../../base/settings.ts";
import { mediaHashes } from "../../formats/media/address.ts";
import { type TableReading, type TableSource, tableKey } from "../../formats/table/table-key.ts";
import { readBlob } from "../../platform/database/blobs.ts";
import type { Database } from "../../platform/database/tables.ts";
import type { Lane } from "../../platform/jobs/lane.ts";
import { findMedia } from "./store.ts";

/** Keyed by content hash, so it is right for every site in the process. */
const readings = createCache<TableReading>(
  32 * megabyte,
  ({ rows = [], regions }) =>
    rows.length * Object.keys(rows[0] ?? {}).length * 40 + (regions ? 4 * JSON.stringify(regions).length : 0),
);

/** The rows of each data file that an article names. */
export async function readTables(
  db: Database,
  files: TableSource[],
  lane: Lane,
): Promise<Record<string, TableReading>> {
  const tables: Record<string, TableReading> = {};
  for (const { src, decimal, dates } of files.slice(0, 200)) {
    const key = tableKey({ src, decimal, dates });
    const [media] = await findMedia(db, mediaHashes(String(src)));
    if (!media)
      tables[key] = { problem: "No file has been uploaded at that address. Drop the file into the editor." };
    else if (media.size > 2 * megabyte)
      tables[key] = {
        problem: "The data file is over 2 MB. Keep only the rows and columns that are shown, or use a pack.",
      };
    else
      tables[key] = await readings.get(key, async () =>
        lane.run("readTable", { bytes: await readBlob(db, media), decimal, dates }),
      );
  }
  return tables;
}
