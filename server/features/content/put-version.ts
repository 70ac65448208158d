import type { Push, Retired } from "../../../schemas/content.ts";
import type { Diagnostic } from "../../../schemas/diagnostic.ts";
import { Refusal } from "../../base/refusal.ts";
import type { Actor } from "../../core/accounts/actor.ts";
import { takeLibraries } from "../../core/libraries/take.ts";
import { grant, requireVersion, setStatus } from "../../core/packs/lifecycle.ts";
import { addNotes } from "../../core/packs/notes.ts";
import { uploadPack } from "../../core/packs/upload.ts";
import type { Database } from "../../platform/database/tables.ts";
import type { Site } from "../../platform/site.ts";

/** Stores a version's files, if they came, and then its status and grants. Gives its warnings. */
export async function putVersion(
  site: Site,
  actor: Actor,
  { name, version, status, granted, libraries }: Push["versions"][number]["content"],
  zip: Uint8Array,
  sent: Map<string, Uint8Array>,
): Promise<Diagnostic[]> {
  const key = { name, version };
  const brought = zip.length > 0 && libraries ? await takeLibraries(site, libraries, sent) : undefined;
  const stored = zip.length > 0 ? await uploadPack(site, actor, zip, key, brought) : undefined;
  if (stored && (stored.name !== name || stored.version !== version))
    throw new Refusal(
      422,
      "wrong-folder",
      `Its manifest says ${stored.name} ${stored.version}. Change that, or move it to packs/${stored.name}/${stored.version}.`,
    );
  const held = await requireVersion(site.db, key);
  if (held.status !== status) await setStatus(site, actor, key, status);
  // The first site may have learned of an origin from its readers.
  if (stored) await addNotes(site.db, name, version, "origin", granted.network);
  if (JSON.stringify(held.granted) !== JSON.stringify(granted)) await grant(site, actor, key, granted);
  return stored?.warnings ?? [];
}

/** Marks a name as spent, as a deletion here would have. One that the site has used is left alone. */
export async function putRetired(db: Database, retired: Retired): Promise<void> {
  const created_at = new Date().toISOString();
  if ("article" in retired) {
    await db
      .insertInto("slugs")
      .values({ slug: retired.article, article_id: "deleted" })
      .onConflict((conflict) => conflict.doNothing())
      .execute();
    return;
  }
  await db
    .insertInto("packs")
    .values({ name: retired.pack, created_at })
    .onConflict((conflict) => conflict.doNothing())
    .execute();
  await db
    .insertInto("pack_versions")
    .values({
      ...retired,
      status: "deleted",
      content_hash: "",
      manifest: "{}",
      granted: "{}",
      bytes: 0,
      created_at,
    })
    .onConflict((conflict) => conflict.doNothing())
    .execute();
}
