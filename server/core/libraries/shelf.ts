/** Packages for one upload: from the database if it has them, else from the registry, within the limits. */
import pLimit from "p-limit";
import semver from "semver";
import { quote } from "../../base/diagnostics.ts";
import { pastLimit, type Refusal } from "../../base/refusal.ts";
import { megabyte } from "../../base/settings.ts";
import type { Package } from "../../formats/libraries/package.ts";
import type { Published, Shelf } from "../../formats/libraries/shelf.ts";
import { exactVersion, Missing } from "../../formats/libraries/shelf.ts";
import { readBlob } from "../../platform/database/blobs.ts";
import type { Registry } from "../../platform/registry.ts";
import type { Site } from "../../platform/site.ts";

interface OpenShelf extends Shelf {
  /** The tarballs that were downloaded, by hash. */
  fetched: Map<string, Uint8Array>;
}

/** Its client is loaded for the first library that the database lacks. */
const registries = new Map<string | undefined, Promise<Registry>>();

function registryOf(setting: string | undefined): Promise<Registry> {
  const opened =
    registries.get(setting) ??
    import("../../platform/registry.ts").then(({ openRegistry }) => openRegistry(setting));
  registries.set(setting, opened);
  return opened;
}

function once<Value>(
  known: Map<string, Promise<Value>>,
  key: string,
  load: () => Promise<Value>,
): Promise<Value> {
  return known.get(key) ?? (known.set(key, load()).get(key) as Promise<Value>);
}

export function openShelf(
  { db, lanes, settings }: Pick<Site, "db" | "lanes" | "settings">,
  signal: AbortSignal,
): OpenShelf {
  const setting = settings.CUEBOOK_NPM_REGISTRY;
  const [lists, packages] = [new Map<string, Promise<Published>>(), new Map<string, Promise<Package>>()];
  const fetched = new Map<string, Uint8Array>();
  const [few, inTurn] = [pLimit(8), pLimit(1)];
  let room = settings.CUEBOOK_MAX_LIBRARY_MB * megabyte;
  const tooLarge = (): Refusal =>
    pastLimit("Unpacked, the pack's libraries are past", "CUEBOOK_MAX_LIBRARY_MB", settings);
  const count = (known: Map<string, unknown>): void => {
    if (known.size >= settings.CUEBOOK_MAX_LIBRARIES)
      throw pastLimit("The number of the pack's libraries is past", "CUEBOOK_MAX_LIBRARIES", settings);
  };
  const stored = (name: string) =>
    db.selectFrom("libraries").selectAll().where("name", "=", name).orderBy("hash").execute();

  return {
    fetched,
    async list(name, wanted) {
      const versions = (await stored(name)).map(({ version }) => version);
      const exact = exactVersion(wanted);
      if (exact && versions.includes(exact)) return { versions: [exact], tags: {} };
      if (setting === "off") {
        if (!exact && semver.maxSatisfying(versions, wanted)) return { versions, tags: {} };
        throw new Missing(
          "This site fetches no libraries. Put the file in the pack, or ask the operator about CUEBOOK_NPM_REGISTRY.",
        );
      }
      return once(lists, name, async () => {
        count(lists);
        const packument = await few(async () => (await registryOf(setting)).describe(name, signal));
        if (!packument)
          throw new Missing(
            `The registry has no package ${quote(name)}. Correct its name, or put the file in the pack.`,
          );
        return { versions: Object.keys(packument.versions), tags: packument.tags };
      });
    },
    open: (name, version) =>
      once(packages, `${name}@${version}`, async () => {
        count(packages);
        const row = (await stored(name)).find((one) => one.version === version);
        const tarball = row
          ? await readBlob(db, row)
          : await few(async () => (await registryOf(setting)).download(name, version, room, signal));
        if (!tarball) throw tooLarge();
        return inTurn(async () => {
          signal.throwIfAborted();
          const library = await lanes.uploads.run("unpackPackage", { tarball, mostBytes: room }).catch(() => {
            throw new Missing(
              `${name} ${version} on the registry is not a package that can be read. Use another version.`,
            );
          });
          if (!library) throw tooLarge();
          // A file costs a row, however short it is.
          room -= library.content.length + 1024 * library.files.size;
          if (room < 0) throw tooLarge();
          if (!row) fetched.set(library.hash, tarball);
          return { ...library, name, version };
        });
      }),
  };
}
