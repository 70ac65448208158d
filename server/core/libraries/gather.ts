/** Brings in what a pack needs from outside, ready to be stored with it. */
import { setMaxListeners } from "node:events";
import { readFile } from "node:fs/promises";
import type { Diagnostic } from "../../../schemas/diagnostic.ts";
import type { Linking } from "../../../schemas/libraries.ts";
import { quote, warning } from "../../base/diagnostics.ts";
import type { Hashed } from "../../base/hash.ts";
import { sha256 } from "../../base/hash.ts";
import { projectPath } from "../../base/project.ts";
import { invalid, Refusal } from "../../base/refusal.ts";
import { packagesOf, readAddress } from "../../formats/libraries/cdn.ts";
import type { Package } from "../../formats/libraries/package.ts";
import type { Shelf } from "../../formats/libraries/shelf.ts";
import { candidates, Missing, rangeFor } from "../../formats/libraries/shelf.ts";
import { contentHashOf } from "../../formats/pack/content-hash.ts";
import type { CheckedPack } from "../../formats/pack/read-pack.ts";
import { Overrun } from "../../platform/jobs/lane.ts";
import type { Site } from "../../platform/site.ts";
import { openShelf } from "./shelf.ts";

/** A linking, and whatever it refers to that the database may lack. */
export interface Brought {
  /** Its text, whose hash names it. */
  json: string;
  recipe: string;
  packages: Package[];
  blobs: Hashed[];
}

export interface Linkage {
  brought?: Brought;
  linking?: Linking;
  warnings: Diagnostic[];
}

export async function gatherLibraries(
  services: Pick<Site, "db" | "lanes" | "settings" | "build">,
  pack: CheckedPack,
): Promise<Linkage> {
  const { db, lanes, settings } = services;
  const { needs, manifest } = pack;
  if (Object.keys(needs.addresses).length + needs.sources.length === 0) return { warnings: [] };
  const ended = new AbortController();
  // Each request to the registry listens to it.
  setMaxListeners(0, ended.signal);
  const tooSlow = new Refusal(
    503,
    "libraries-too-slow",
    `The pack's libraries took more than ${settings.CUEBOOK_MAX_LIBRARY_SECONDS} seconds to fetch and build, so nothing was stored. Try again, use fewer, or ask the operator to raise CUEBOOK_MAX_LIBRARY_SECONDS.`,
    undefined,
    60,
  );
  const timer = setTimeout(() => ended.abort(tooSlow), settings.CUEBOOK_MAX_LIBRARY_SECONDS * 1000);
  const shelf = openShelf(services, ended.signal);
  try {
    const recipe = await recipeOf(pack, shelf, services.build.id, settings.CUEBOOK_CDNJS);
    const known = await db
      .selectFrom("linkings")
      .select("linking")
      .where("recipe", "=", recipe)
      .executeTakeFirst();
    if (known)
      return toLinkage(pack, JSON.parse(known.linking), {
        json: known.linking,
        recipe,
        packages: [],
        blobs: [],
      });

    const { linkPack } = await import("../../formats/libraries/link.ts");
    const { linking, packages, made, errors } = await linkPack({
      needs,
      entry: manifest.entry,
      files: new Map(pack.files.map((file) => [file.path, file])),
      cdnjs: settings.CUEBOOK_CDNJS,
      shelf,
      kit: await readFile(projectPath("packs/component/ui.jsx")),
      tailwind: (input) =>
        lanes.uploads
          .run("compileTailwind", input, 60)
          .catch((error) =>
            error instanceof Overrun ? { problem: "It took too long." } : Promise.reject(error),
          ),
      signal: ended.signal,
    });
    if (pack.isComponent && errors.length > 0) throw invalid("invalid-pack", "The component", errors);
    const tarballs = packages.flatMap(({ hash }) => {
      const bytes = shelf.fetched.get(hash);
      return bytes ? [{ hash, bytes }] : [];
    });
    // What could not be had may be there next time.
    const whole = errors.length === 0 && Object.keys(linking.problems).length === 0;
    const linkage = toLinkage(pack, linking, {
      json: `${JSON.stringify(linking, null, 1)}\n`,
      recipe: whole ? recipe : "",
      packages,
      blobs: [...tarballs, ...made],
    });
    return {
      ...linkage,
      warnings: [...linkage.warnings, ...errors.map((one): Diagnostic => ({ ...one, severity: "warning" }))],
    };
  } finally {
    clearTimeout(timer);
    ended.abort();
  }
}

/** The same for two packs that would be linked alike, with each range resolved as it is today. */
async function recipeOf(
  { needs, files }: CheckedPack,
  shelf: Shelf,
  release: string,
  cdnjs: string,
): Promise<string> {
  const addresses = Object.keys(needs.addresses).sort();
  const wanted = addresses.flatMap((address) => packagesOf(readAddress(address, cdnjs)));
  const versions = wanted.map(async ({ name, range: given }) => {
    const range = rangeFor(name, given, wanted);
    return candidates(name, range, await shelf.list(name, range));
  });
  const resolved = await Promise.all(
    versions.map((one) => one.catch((error) => (error instanceof Missing ? [] : Promise.reject(error)))),
  );
  const own = needs.sources.length > 0 ? contentHashOf(files) : undefined;
  const mapped = addresses.map((address) => needs.addresses[address]?.mapped);
  return sha256(
    JSON.stringify([
      release,
      cdnjs,
      addresses,
      mapped,
      resolved,
      needs.names,
      needs.provided,
      needs.text,
      own,
    ]),
  );
}

export function toLinkage({ needs, manifest }: CheckedPack, linking?: Linking, brought?: Brought): Linkage {
  if (!linking) return { warnings: [] };
  const warnings = Object.entries(linking.problems).flatMap(([address, problem]) => {
    const { file, line } = needs.addresses[address] ?? {};
    const answered = [address, address.split("?")[0]].some((key = "") => key in linking.addresses);
    if (!answered && manifest.permissions?.network?.includes(`https://${address.split("/")[0]}`)) return [];
    const url = quote(`https://${address}`);
    return [
      answered
        ? warning("library-differs", `${url}: ${problem}`, { file, line })
        : warning("outside-url", `${url} was not brought in, and packs have no network. ${problem}`, {
            file,
            line,
          }),
    ];
  });
  const isEmpty = linking.libraries.length + linking.files.length === 0;
  return isEmpty ? { warnings } : { brought, linking, warnings };
}
