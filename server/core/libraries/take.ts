import { linkingSchema } from "../../../schemas/libraries.ts";
import { pastLimit, Refusal } from "../../base/refusal.ts";
import { megabyte } from "../../base/settings.ts";
import { libraryFiles } from "../../formats/libraries/files.ts";
import { readBlob } from "../../platform/database/blobs.ts";
import type { Site } from "../../platform/site.ts";
import type { Brought } from "./gather.ts";
/** A pulled version's libraries, from the files that were `sent` and those that the site has. No registry is asked. */
export async function takeLibraries(
  { db, lanes, settings }: Pick<Site, "db" | "lanes" | "settings">,
  hash: string,
  sent: Map<string, Uint8Array>,
): Promise<Brought> {
  const brought: Brought = { json: "", recipe: "", packages: [], blobs: [] };
  const known = await db.selectFrom("linkings").select("linking").where("hash", "=", hash).executeTakeFirst();
  if (known) return { ...brought, json: known.linking };

  const damaged = (file: string): Refusal =>
    new Refusal(
      422,
      "library-missing",
      `It needs libraries/${file}, which is missing or was changed. Restore that from git.`,
    );
  const json = new TextDecoder().decode(sent.get(hash));
  const linking = linkingSchema.safeParse(await new Response(json).json().catch(() => undefined)).data;
  if (!linking) throw damaged(`${hash}.json`);
  for (const file of libraryFiles(hash, linking).slice(1)) {
    const part = file.slice(0, 64);
    const held = await db.selectFrom("blobs").selectAll().where("hash", "=", part).executeTakeFirst();
    const bytes = sent.get(part) ?? (held && (await readBlob(db, held)));
    if (!bytes) throw damaged(file);
    brought.blobs.push({ hash: part, bytes });
    const named = linking.libraries.find((library) => library.hash === part);
    if (!named) continue;
    const mostBytes = settings.CUEBOOK_MAX_LIBRARY_MB * megabyte;
    const library = await lanes.uploads
      .run("unpackPackage", { tarball: bytes, mostBytes })
      .catch(() => Promise.reject(damaged(file)));
    if (!library) throw pastLimit(`Unpacked, ${named.name} is past`, "CUEBOOK_MAX_LIBRARY_MB", settings);
    brought.packages.push({ ...library, name: named.name, version: named.version });
  }
  return { ...brought, json };
}
