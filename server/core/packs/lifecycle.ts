/** What can happen to a version after its upload. Its files never change. */
import type { Permissions } from "../../../schemas/manifest.ts";
import type { PackVersion } from "../../../schemas/packs.ts";
import { counted, quote } from "../../base/diagnostics.ts";
import { notFound, Refusal } from "../../base/refusal.ts";
import { dropUnusedBlobs } from "../../platform/database/blobs.ts";
import type { Database, Tables } from "../../platform/database/tables.ts";
import type { Site } from "../../platform/site.ts";
import { type Actor, requireRole } from "../accounts/actor.ts";
import { audit } from "../accounts/audit.ts";
import { dropUnusedLinkings } from "../libraries/store.ts";
import { readNotes } from "./notes.ts";
import { requireOwner } from "./owners.ts";
import { findUses, visibleUses } from "./usage.ts";
import { listVersions, resolveVersion } from "./versions.ts";

export interface VersionKey {
  name: string;
  version: string;
}

export async function requireVersion(db: Database, { name, version }: VersionKey): Promise<PackVersion> {
  const found = (await listVersions(db, name)).find((one) => one.version === version);
  if (!found) throw notFound(`There is no version ${quote(version)} of ${quote(name)}.`);
  return found;
}

type Change = { action: string; detail?: string; set: Partial<Tables["pack_versions"]> };

async function changeVersion(
  site: Pick<Site, "db" | "changes">,
  actor: Actor,
  key: VersionKey,
  decide: (found: PackVersion, db: Database) => Promise<Change>,
): Promise<void> {
  await site.db.transaction().execute(async (db) => {
    const found = await requireVersion(db, key);
    await requireOwner(db, actor, key.name);
    const { action, detail, set } = await decide(found, db);
    await db
      .updateTable("pack_versions")
      .set(set)
      .where("pack", "=", key.name)
      .where("version", "=", key.version)
      .execute();
    await audit(db, actor, action, `${key.name} ${key.version}`, detail);
  });
  site.changes.emit("packs");
}

export function setStatus(
  site: Pick<Site, "db" | "changes">,
  actor: Actor,
  key: VersionKey,
  status: PackVersion["status"],
): Promise<void> {
  return changeVersion(site, actor, key, async (found) => {
    if (status === "blocked" || found.status === "blocked") requireRole(actor, "admin");
    return { action: "pack.status", detail: status, set: { status } };
  });
}

export function grant(
  site: Pick<Site, "db" | "changes">,
  actor: Actor,
  key: VersionKey,
  granted: Permissions,
): Promise<void> {
  return changeVersion(site, actor, key, async ({ manifest: { permissions } }, db) => {
    const named = (await readNotes(db, key.name, key.version, "origin")).map(({ text }) => text);
    const asked: string[] = [...(permissions?.network ?? []), ...(permissions?.features ?? []), ...named];
    const all = [...granted.network, ...granted.features];
    const extra = all.find((one) => !asked.includes(one));
    if (extra)
      throw new Refusal(
        422,
        "not-asked-for",
        `This version does not ask for ${quote(extra)}. Only what its manifest lists, or an origin that the version's page does, can be granted.`,
      );
    return {
      action: "pack.grant",
      detail: all.join(", ") || "nothing",
      set: { granted: JSON.stringify(granted) },
    };
  });
}

export function deleteVersion(site: Site, actor: Actor, key: VersionKey): Promise<void> {
  // In turn with uploads, one of which might be about to share a file with it.
  return site.intake(() =>
    changeVersion(site, actor, key, async (_, db) => {
      // An article that pins a blocked version still needs it, since the block may be lifted.
      const versions = (await listVersions(db, key.name)).map(({ version, status }) => ({
        version,
        status: status === "blocked" ? ("withdrawn" as const) : status,
      }));
      const uses = (await findUses(db, key.name)).filter(({ visuals }) =>
        visuals.some(({ range }) => resolveVersion(versions, range)?.version === key.version),
      );
      if (uses.length > 0) {
        const named = visibleUses(uses, actor)
          .slice(0, 5)
          .map(({ slug }) => slug)
          .join(", ");
        const count = counted(new Set(uses.map(({ slug }) => slug)).size, "article");
        throw new Refusal(
          409,
          "version-in-use",
          `This version is shown by ${count}${named && ` (${named})`}. Withdraw it, so that only pins keep it, and change those pins.`,
        );
      }
      const held = await emptyVersion({ db, keepers: site.keepers }, key);
      await dropUnusedBlobs(db, [...held, ...(await dropUnusedLinkings(db))]);
      return { action: "pack.delete", set: { status: "deleted" } };
    }),
  );
}

/** Takes away all that a version holds, and leaves its row. Gives the hashes of the blobs that may now be unused. */
export async function emptyVersion(
  { db, keepers }: Pick<Site, "db" | "keepers">,
  { name: pack, version }: VersionKey,
): Promise<string[]> {
  const key = { pack, version };
  const row = await db
    .selectFrom("pack_versions")
    .select(["linking", "picture"])
    .where((eb) => eb.and(key))
    .executeTakeFirst();
  const files = await db
    .deleteFrom("pack_files")
    .where((eb) => eb.and(key))
    .returning("hash")
    .execute();
  await db
    .deleteFrom("pack_notes")
    .where((eb) => eb.and(key))
    .execute();
  await db
    .updateTable("pack_versions")
    .set({ linking: null, picture: null })
    .where((eb) => eb.and(key))
    .execute();
  for (const keeper of keepers) await keeper.eraseVersion?.(db, pack, version);
  return [...files.map(({ hash }) => hash), ...(row?.picture ? [row.picture] : [])];
}
