import { defaultIdentity, type Identity, type IdentityChange } from "../../../schemas/site.ts";
import { Refusal } from "../../base/refusal.ts";
import { mediaHashes } from "../../formats/media/address.ts";
import { takeLock } from "../../platform/database/facts.ts";
import type { Database } from "../../platform/database/tables.ts";
import type { Site } from "../../platform/site.ts";
import type { Actor } from "../accounts/actor.ts";
import { audit } from "../accounts/audit.ts";
import { findMedia } from "../media/store.ts";

/** Only what has been set. Undefined for a site that has set nothing. */
export async function readChosen(db: Database): Promise<IdentityChange | undefined> {
  const fact = await db.selectFrom("facts").select("value").where("name", "=", "identity").executeTakeFirst();
  return fact && JSON.parse(fact.value);
}

export async function readIdentity({ db, settings }: Pick<Site, "db" | "settings">): Promise<Identity> {
  return { ...defaultIdentity, signUp: settings.CUEBOOK_SIGN_UP, ...(await readChosen(db)) };
}

/** Call it after the commit. Every page shows the identity, so none that is kept is right any more. */
export async function refreshIdentity(
  site: Pick<Site, "db" | "settings" | "identity" | "changes">,
): Promise<void> {
  site.identity.current = await readIdentity(site);
  site.changes.emit("articles");
}

export async function storeChosen(
  transaction: Database,
  actor: Actor,
  choose: (before: IdentityChange) => IdentityChange,
): Promise<void> {
  await takeLock(transaction, "identity");
  const before = (await readChosen(transaction)) ?? {};
  const chosen = choose(before);
  const changed = (Object.keys(defaultIdentity) as (keyof Identity)[]).filter(
    (key) => JSON.stringify(before[key]) !== JSON.stringify(chosen[key]),
  );
  if (changed.length === 0) return;
  for (const key of ["logo", "icon"] as const) {
    const path = changed.includes(key) && chosen[key];
    if (path && !(await findMedia(transaction, mediaHashes(path)))[0]?.type.startsWith("image/"))
      throw new Refusal(422, "no-picture", `The ${key} is not a picture on this site. Upload one first.`);
  }
  const value = JSON.stringify(chosen);
  await transaction
    .insertInto("facts")
    .values({ name: "identity", value })
    .onConflict((conflict) => conflict.column("name").doUpdateSet({ value }))
    .execute();
  await audit(transaction, actor, "site.change", changed.join(", "));
}
