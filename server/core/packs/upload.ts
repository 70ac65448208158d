import semver from "semver";
import type { Permissions } from "../../../schemas/manifest.ts";
import type { UploadResult } from "../../../schemas/packs.ts";
import { Refusal } from "../../base/refusal.ts";
import type { Given } from "../../formats/pack/manifest.ts";
import type { CheckedPack } from "../../formats/pack/read-pack.ts";
import { inBatches } from "../../platform/database/batches.ts";
import { putBlobs } from "../../platform/database/blobs.ts";
import type { Database } from "../../platform/database/tables.ts";
import type { Uploaded } from "../../platform/http/spool.ts";
import { Overrun } from "../../platform/jobs/lane.ts";
import type { Site } from "../../platform/site.ts";
import { type Actor, operator } from "../accounts/actor.ts";
import { audit } from "../accounts/audit.ts";
import { requireOwner } from "./owners.ts";
import { describeImpact } from "./usage.ts";

const nothingGranted: Permissions = { network: [], features: [] };

/** Checks a ZIP on a job thread, then stores it in one transaction. `created` is false for a repeat. */
export function uploadPack(
  site: Site,
  actor: Actor,
  zip: Uploaded,
  given: Given,
): Promise<UploadResult & { created: boolean }> {
  return site.intake(async () => {
    const pack = await site.lanes.uploads
      .run("readPack", { file: zip, given, limits: site.settings }, 60)
      .catch((error) => {
        if (!(error instanceof Overrun)) throw error;
        throw new Refusal(
          422,
          "too-complex",
          "The pack took too long to check. Look for a huge or very deeply nested HTML file in it.",
        );
      });
    const created = await site.db.transaction().execute((db) => storePack(db, actor, pack));
    const { name, version } = pack.manifest;
    if (!created) return { name, version, warnings: pack.warnings, created };
    site.changes.emit("packs");
    const { articles, warnings } = await describeImpact(site.db, actor, name, version);
    return {
      name,
      version,
      warnings: [...pack.warnings, ...warnings],
      ...(articles.length > 0 && { articles }),
      created,
    };
  });
}

async function storePack(
  db: Database,
  actor: Actor,
  { manifest, files, contentHash }: CheckedPack,
): Promise<boolean> {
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

  if (!claimed) {
    const held = await db
      .selectFrom("pack_versions")
      .select(["version", "content_hash", "status"])
      .where("pack", "=", name)
      .execute();
    const same = held.find((row) => row.version === version);
    if (same?.status !== "deleted" && same?.content_hash === contentHash) return false;
    const next = semver.inc(semver.rsort(held.map((row) => row.version))[0] ?? version, "patch");
    const found =
      same?.status === "deleted"
        ? "was deleted, and a version is never used again"
        : "already exists with other files, and a version never changes";
    throw new Refusal(
      409,
      "version-exists",
      `${name} ${version} ${found}. Raise "version" to ${next} and upload again.`,
    );
  }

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
