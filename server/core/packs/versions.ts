/** Which versions a pack has, and which of them a visual means. */

import type { Selectable } from "kysely";
import semver from "semver";
import { declaredIn, type Permissions } from "../../../schemas/manifest.ts";
import type { PackVersion, Placement } from "../../../schemas/packs.ts";
import { addedFolder } from "../../../schemas/prelude.ts";
import { allowedFeatures, sandboxTokens, versionPath } from "../../formats/pack/sandbox.ts";
import { encodePath } from "../../formats/paths.ts";
import type { Database, Tables } from "../../platform/database/tables.ts";

export const takenSnapshot = `${addedFolder}snapshot.png`;

export function toVersion(row: Selectable<Tables["pack_versions"]>): PackVersion[] {
  if (row.status === "deleted") return [];
  const { version, status, bytes, created_at: createdAt } = row;
  return [
    {
      version,
      manifest: JSON.parse(row.manifest),
      status,
      granted: JSON.parse(row.granted),
      bytes,
      createdAt,
      ...(row.picture && { taken: true }),
    },
  ];
}

/** Highest first. */
export async function listVersions(db: Database, name: string): Promise<PackVersion[]> {
  const rows = await db
    .selectFrom("pack_versions")
    .selectAll()
    .where("pack", "=", name.replaceAll("\0", ""))
    .execute();
  return rows.flatMap(toVersion).sort((a, b) => semver.rcompare(a.version, b.version));
}

/**
 * A pin finds its version even when withdrawn; a range skips those. No range means the highest stable
 * version, or the highest prerelease of a pack that has no other. `versions` is highest first.
 */
export function resolveVersion<Version extends Pick<PackVersion, "version" | "status">>(
  versions: Version[],
  range?: string,
): Version | undefined {
  const pin = semver.valid(range?.replace(/^\s*=/, ""));
  if (pin) return versions.find(({ version, status }) => version === pin && status !== "blocked");
  const active = versions.filter(({ status }) => status === "active");
  if (range === undefined || range === "latest")
    return active.find(({ version }) => !semver.prerelease(version)) ?? active[0];
  return active.find(({ version }) => semver.satisfies(version, range));
}

export function cueNames({ manifest }: Pick<PackVersion, "manifest">): string[] {
  return declaredIn(manifest.cues).map(({ name }) => name);
}

export function toPlacement({ version, manifest, granted, taken }: PackVersion, base: string): Placement {
  const url = (path: string): string => base + versionPath(manifest.name, version) + encodePath(path);
  const properties = manifest.properties ?? [];
  const defaults = properties.filter((property) => property.default !== undefined);
  return {
    version,
    title: manifest.title || manifest.name,
    description: manifest.description,
    src: url(manifest.entry),
    snapshot: taken ? url(takenSnapshot) : manifest.snapshot && url(manifest.snapshot),
    taken,
    dimensions: manifest.dimensions,
    sandbox: sandboxTokens(granted),
    allow: allowedFeatures(granted),
    defaults: Object.fromEntries(defaults.map((property) => [property.id, property.default])),
    exposed: Object.fromEntries(declaredIn(manifest.exposes).map((one) => [one.name, one.default])),
    sync: declaredIn(manifest.sync).map(({ name }) => name),
    folders: properties.filter(({ accept }) => accept === "folder").map(({ id }) => id),
    localized: properties.filter(({ localized }) => localized).map(({ id }) => id),
  };
}

export const nothingGranted: Permissions = { network: [], features: [] };
