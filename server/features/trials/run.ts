import { LRUCache } from "lru-cache";
import pLimit from "p-limit";
import { addedFolder } from "../../../schemas/prelude.ts";
import type { Trial } from "../../../schemas/trials.ts";
import { sha256 } from "../../base/hash.ts";
import { megabyte } from "../../base/settings.ts";
import type { Compiler } from "../../core/articles/compiling.ts";
import type { Listing } from "../../core/packs/listing.ts";
import { readListing } from "../../core/packs/listing.ts";
import { addNotes } from "../../core/packs/notes.ts";
import type { Photograph } from "../../core/packs/photograph.ts";
import { photograph } from "../../core/packs/photograph.ts";
import { findChromium } from "../../platform/chromium.ts";
import { putBlobs } from "../../platform/database/blobs.ts";
import type { Database } from "../../platform/database/tables.ts";
import type { Started } from "../../platform/feature.ts";
import { repeat } from "../../platform/housekeeping.ts";
import type { Site } from "../../platform/site.ts";

export interface Tried extends Pick<Photograph, "png" | "origins" | "loaded"> {
  trial: Trial;
}

/** Longer than a trial can take. A server that dies in one leaves it to another after this. */
const leaseSeconds = 300;
/** One browser at a time, for all the sites in the process. */
const inTurn = pLimit(1);
/** The dashboard tries an upload before storing it, and it is not run again. Keyed by content. */
const recent = new LRUCache<string, Tried>({
  maxSize: 16 * megabyte,
  ttl: 3_600_000,
  sizeCalculation: ({ png }) => 50_000 + (png?.length ?? 0),
});

const skipped = (why: string): Tried => ({
  trial: { state: "skipped", problems: [why] },
  origins: [],
  loaded: [],
});
export const turnedOff = skipped("This site does not try uploads, as CUEBOOK_TRIALS is false.");

export async function tryVersion(services: Compiler, listing: Listing, signal?: AbortSignal): Promise<Tried> {
  const { settings, log } = services;
  if (!settings.CUEBOOK_TRIALS) return turnedOff;
  const chromium = findChromium(settings.CUEBOOK_CHROMIUM);
  if (!chromium)
    return skipped(
      "The server has no Chromium to try it in. The operator can install one, or set CUEBOOK_CHROMIUM.",
    );
  const key = sha256(
    JSON.stringify([
      listing.manifest,
      listing.linking,
      listing.own.map((path) => [path, listing.files.get(path)?.hash]).sort(),
    ]),
  );
  const known = recent.get(key);
  if (known) return known;
  try {
    const { png, blank, problems, origins, loaded } = await inTurn(() =>
      photograph(services, chromium, listing, { signal }),
    );
    const notes =
      blank && problems.length === 0
        ? ["It drew nothing in its first seconds. If it waits for a cue, give it a snapshot of its own."]
        : [];
    const tried: Tried = {
      trial: { state: png ? "ran" : "failed", problems: [...problems, ...notes] },
      png: blank ? undefined : png,
      origins,
      loaded,
    };
    recent.set(key, tried);
    return tried;
  } catch (error) {
    signal?.throwIfAborted();
    log.error({ pack: listing.manifest.name, reason: (error as Error).message }, "a trial could not be run");
    return skipped("Chromium did not start. The server's log says why.");
  }
}

export function startTrials(site: Site): Started | Promise<void> {
  if (!site.settings.CUEBOOK_TRIALS) return Promise.resolve();
  return repeat(site.log, 0.5, async (stopped) => {
    while (!stopped.aborted && (await tryNext(site, stopped)));
  });
}

/** The newest first, since someone is likely to be waiting for it. False when none is due. */
async function tryNext(site: Site, stopped: AbortSignal): Promise<boolean> {
  const { db } = site;
  const due = await db
    .selectFrom("trials")
    .selectAll()
    .where("due_at", "<=", new Date().toISOString())
    .orderBy("due_at", "desc")
    .limit(1)
    .executeTakeFirst();
  if (!due) return false;
  const { pack, version, due_at } = due;
  const row = (where: Database) => where.updateTable("trials").where((eb) => eb.and({ pack, version }));
  const taken = await row(db)
    .set({ due_at: new Date(Date.now() + leaseSeconds * 1000).toISOString() })
    .where("due_at", "=", due_at)
    .executeTakeFirst();
  const listing = taken.numUpdatedRows > 0 && (await readListing(db, pack, version));
  if (!listing) return true;
  const tried =
    listing.status === "blocked"
      ? skipped("An admin has blocked this version.")
      : await tryVersion(site, listing, stopped).catch(() => undefined);
  if (!tried) return Boolean(await row(db).set({ due_at }).execute());

  const picture =
    tried.png && !listing.manifest.snapshot ? { bytes: tried.png, hash: sha256(tried.png) } : undefined;
  await db.transaction().execute(async (transaction) => {
    const kept = await row(transaction)
      .set({ due_at: null, outcome: JSON.stringify(tried.trial) })
      .executeTakeFirst();
    // It may have been deleted meanwhile.
    if (kept.numUpdatedRows === 0n) return;
    await addNotes(transaction, pack, version, "origin", tried.origins);
    await addNotes(
      transaction,
      pack,
      version,
      "loaded",
      tried.loaded.filter((path) => path.startsWith(addedFolder)),
    );
    if (!picture) return;
    await putBlobs(transaction, [picture]);
    await transaction
      .updateTable("pack_versions")
      .set({ picture: picture.hash })
      .where((eb) => eb.and({ pack, version }))
      .execute();
  });
  if (picture) site.changes.emit("packs");
  return true;
}
