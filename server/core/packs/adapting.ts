/** Reads what the job threads need to fit a pack's file to the sandbox. */
import { addedFolder } from "../../../schemas/prelude.ts";
import { megabyte } from "../../base/settings.ts";
import { isPage, isStylesheet } from "../../formats/media-type.ts";
import { versionPath } from "../../formats/pack/sandbox.ts";
import type { Adapted } from "../../formats/pack/serving/adapt.ts";
import { isCode, mostInlined } from "../../formats/pack/serving/inline.ts";
import { type BlobRef, readBlob } from "../../platform/database/blobs.ts";
import type { Database } from "../../platform/database/tables.ts";
import { Overrun } from "../../platform/jobs/lane.ts";
import type { Site } from "../../platform/site.ts";
import type { Listing } from "./listing.ts";

type Adapter = Pick<Site, "db" | "lanes" | "build">;

/** Of the scripts that one page carries. `depth` is that of imports within imports. */
const most = { bytes: 4 * megabyte, files: 300, depth: 8 };

export function isAdapted({ linking }: Listing, path: string): boolean {
  return (
    isPage(path) ||
    isStylesheet(path) ||
    (Boolean(linking) && !path.startsWith(addedFolder) && /\.m?js$/.test(path))
  );
}

async function readCode(db: Database, { files, own }: Listing): Promise<Map<string, Uint8Array> | undefined> {
  const wanted = own.filter(isCode).map((path) => [path, files.get(path) as BlobRef] as const);
  if (wanted.length > 100 || wanted.reduce((sum, [, { size }]) => sum + size, 0) > mostInlined)
    return undefined;
  const code = new Map<string, Uint8Array>();
  for (const [path, file] of wanted) code.set(path, await readBlob(db, file));
  return code;
}

export async function adapt(site: Adapter, listing: Listing, path: string, file: BlobRef): Promise<Adapted> {
  const { manifest, version, own, linking } = listing;
  return site.lanes.pages.run(
    "adaptFile",
    {
      path,
      bytes: await readBlob(site.db, file),
      entry: manifest.entry,
      paths: own,
      addresses: linking?.addresses,
      prefix: versionPath(manifest.name, version),
      prelude: site.build.prelude,
      code: path === manifest.entry ? await readCode(site.db, listing) : undefined,
      manifest,
    },
    30,
  );
}

/** The entry page with its scripts inside. A page that has an adapter, or is too complex for this, stays as it is. */
export async function withScripts(
  site: Adapter,
  listing: Listing,
  bytes: Adapted["bytes"],
): Promise<Adapted["bytes"]> {
  const { adapter = "none", entry, name } = listing.manifest;
  if (adapter !== "none" || bytes.length > most.bytes) return bytes;
  const input = { bytes, entry, prefix: versionPath(name, listing.version) };
  const scripts = new Map<string, Uint8Array | undefined>();
  try {
    for (let depth = 0, room = most.bytes; ; depth++) {
      const carried = await site.lanes.pages.run("carryScripts", { ...input, scripts }, 10);
      if ("bytes" in carried) return carried.bytes;
      for (const path of carried.wanted) {
        const file =
          /\.m?js$/.test(path) && depth < most.depth && scripts.size < most.files && listing.files.get(path);
        scripts.set(path, undefined);
        if (!file || file.size > room) continue;
        room -= file.size;
        scripts.set(
          path,
          isAdapted(listing, path)
            ? (await adapt(site, listing, path, file)).bytes
            : await readBlob(site.db, file),
        );
      }
    }
  } catch (error) {
    if (error instanceof Overrun) return bytes;
    throw error;
  }
}
