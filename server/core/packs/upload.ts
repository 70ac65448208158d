import semver from "semver";
import { z } from "zod";
import type { UploadResult } from "../../../schemas/packs.ts";
import { Refusal } from "../../base/refusal.ts";
import type { Given } from "../../formats/pack/manifest.ts";
import type { CheckedPack } from "../../formats/pack/read-pack.ts";
import { inBatches } from "../../platform/database/batches.ts";
import { putBlobs } from "../../platform/database/blobs.ts";
import type { Database } from "../../platform/database/tables.ts";
import { uploadBody } from "../../platform/http/api.ts";
import type { Uploaded } from "../../platform/http/spool.ts";
import { Overrun } from "../../platform/jobs/lane.ts";
import type { Site } from "../../platform/site.ts";
import { type Actor, operator } from "../accounts/actor.ts";
import { audit } from "../accounts/audit.ts";
import type { Brought, Linkage } from "../libraries/gather.ts";
import { gatherLibraries, toLinkage } from "../libraries/gather.ts";
import { listLibraries, readLinking, storeLinking } from "../libraries/store.ts";
import { addNotes } from "./notes.ts";
import { requireOwner } from "./owners.ts";
import { describeImpact } from "./usage.ts";
import { nothingGranted } from "./versions.ts";

export interface Prepared extends Linkage {
  pack: CheckedPack;
  /** False when the version is there already, with those same files. */
  isNew: boolean;
}

/** Checks an upload on a job thread, and brings in its libraries. It stores nothing. Call it in `intake`. */
export async function prepareUpload(
  services: Pick<Site, "db" | "lanes" | "settings" | "build">,
  actor: Actor,
  file: Uploaded,
  given: Given,
  brought?: Brought,
): Promise<Prepared> {
  const { db, lanes, settings } = services;
  const pack = await lanes.uploads.run("readPack", { file, given, limits: settings }, 60).catch((error) => {
    if (!(error instanceof Overrun)) throw error;
    throw new Refusal(
      422,
      "too-complex",
      "The pack took too long to check. Look for a huge or very deeply nested HTML file in it.",
    );
  });
  // Before anything is fetched, so that a repeat needs no registry.
  const { name } = pack.manifest;
  if (await db.selectFrom("packs").select("name").where("name", "=", name).executeTakeFirst())
    await requireOwner(db, actor, name);
  const same = await findSame(db, pack);
  const linkage = same
    ? toLinkage(pack, await readLinking(db, same.linking))
    : brought
      ? toLinkage(pack, JSON.parse(brought.json), brought)
      : await gatherLibraries(services, pack);
  return { ...linkage, pack, isNew: !same, warnings: [...pack.warnings, ...linkage.warnings] };
}

/** Prepares an upload, then stores it in one transaction. `created` is false for a repeat. */
export function uploadPack(
  site: Site,
  actor: Actor,
  file: Uploaded,
  given: Given,
  brought?: Brought,
): Promise<UploadResult & { created: boolean }> {
  return site.intake(async () => {
    const prepared = await prepareUpload(site, actor, file, given, brought);
    const created =
      prepared.isNew &&
      (await site.db.transaction().execute((db) => storePack({ ...site, db }, actor, prepared)));
    if (created) site.changes.emit("packs");
    return { ...(await describeUpload(site.db, actor, { ...prepared, isNew: created })), created };
  });
}

export async function describeUpload(
  db: Database,
  actor: Actor,
  { pack: { manifest }, linking, warnings, isNew }: Prepared,
): Promise<UploadResult> {
  const impact = isNew ? await describeImpact(db, actor, manifest) : undefined;
  return {
    name: manifest.name,
    version: manifest.version,
    warnings: [...warnings, ...(impact?.warnings ?? [])],
    libraries: listLibraries(linking),
    ...(impact?.articles[0] && { articles: impact.articles }),
  };
}

/** The stored version, if it has these same files. One with others is a conflict. */
async function findSame(
  db: Database,
  { manifest: { name, version }, contentHash }: CheckedPack,
): Promise<{ linking: string | null } | undefined> {
  const held = await db
    .selectFrom("pack_versions")
    .select(["version", "content_hash", "status", "linking"])
    .where("pack", "=", name)
    .execute();
  const same = held.find((row) => row.version === version);
  if (!same || (same.status !== "deleted" && same.content_hash === contentHash)) return same;
  const next = semver.inc(semver.rsort(held.map((row) => row.version))[0] ?? version, "patch");
  const found =
    same.status === "deleted"
      ? "was deleted, and a version is never used again"
      : "already exists with other files, and a version never changes";
  throw new Refusal(
    409,
    "version-exists",
    `${name} ${version} ${found}. Raise "version" to ${next}, in its manifest if it has one, and upload again.`,
  );
}

async function storePack(
  { db, keepers }: Pick<Site, "db" | "keepers">,
  actor: Actor,
  { pack, brought }: Prepared,
): Promise<boolean> {
  const { manifest, files, contentHash, needs } = pack;
  const { name, version } = manifest;
  const now = new Date().toISOString();
  const isNew = await db
    .insertInto("packs")
    .values({ name, created_at: now })
    .onConflict((conflict) => conflict.doNothing())
    .returning("name")
    .executeTakeFirst();
  if (!isNew) await requireOwner(db, actor, name);
  else if (actor.id !== operator.id)
    await db.insertInto("pack_owners").values({ pack: name, user_id: actor.id }).execute();
  const claimed = await db
    .insertInto("pack_versions")
    .values({
      pack: name,
      version,
      content_hash: contentHash,
      manifest: JSON.stringify(manifest),
      status: "active",
      granted: JSON.stringify(nothingGranted),
      bytes: files.reduce((sum, { bytes }) => sum + bytes.length, 0),
      created_at: now,
    })
    .onConflict((conflict) => conflict.doNothing())
    .returning("version")
    .executeTakeFirst();

  // Another server got there first.
  if (!claimed) return !(await findSame(db, pack));
  if (brought)
    await db
      .updateTable("pack_versions")
      .set({ linking: await storeLinking(db, brought) })
      .where((eb) => eb.and({ pack: name, version }))
      .execute();
  await addNotes(db, name, version, "origin", needs.origins);
  for (const keeper of keepers) await keeper.addVersion?.(db, name, version);

  await audit(db, actor, "pack.upload", `${name} ${version}`);
  await putBlobs(db, files);
  const rows = files.map(({ path, hash, bytes }) => ({
    pack: name,
    version,
    path,
    hash,
    size: bytes.length,
  }));
  for (const batch of inBatches(rows)) await db.insertInto("pack_files").values(batch).execute();
  return true;
}

/** For the API's description. */
export const packUpload = {
  query: z
    .object({ name: z.string(), version: z.string() })
    .partial()
    .describe("For an upload with no manifest."),
  body: uploadBody("application/zip", "text/html", "text/jsx", "text/tsx"),
};
