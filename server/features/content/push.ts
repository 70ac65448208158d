/** A push: every change is tried in one transaction, which is kept only if none was refused. */

import type { Push, PushResult } from "../../../schemas/content.ts";
import type { Diagnostic } from "../../../schemas/diagnostic.ts";
import { error, isError } from "../../base/diagnostics.ts";
import { sha256 } from "../../base/hash.ts";
import { invalid, Refusal } from "../../base/refusal.ts";
import type { Actor } from "../../core/accounts/actor.ts";
import { deleteArticle } from "../../core/articles/manage.ts";
import { refreshIdentity, storeChosen } from "../../core/identity/store.ts";
import { storeMedia } from "../../core/media/store.ts";
import { deleteVersion } from "../../core/packs/lifecycle.ts";
import {
  findEarlier,
  fingerprint,
  itemsOf,
  keyOf,
  siteFingerprint,
  siteKey,
} from "../../formats/fingerprint.ts";
import { mediaPath } from "../../formats/media/address.ts";
import { atomically } from "../../platform/atomically.ts";
import { takeLock } from "../../platform/database/facts.ts";
import type { Site } from "../../platform/site.ts";
import { putArticle } from "./put-article.ts";
import { putRetired, putVersion } from "./put-version.ts";
import { readContent } from "./read.ts";

/** Reads the bytes of the next library, ZIP or media file. */
type NextPart = (
  size: number,
  limit?: "CUEBOOK_MAX_UPLOAD_MB" | "CUEBOOK_MAX_LIBRARY_MB",
) => Promise<Uint8Array>;

export async function applyPush(
  outer: Site,
  actor: Actor,
  push: Push,
  nextPart: NextPart,
): Promise<PushResult> {
  const diagnostics: Diagnostic[] = [];
  const media: PushResult["media"] = {};

  /** Notes a refusal against `file`, and goes on, so that one answer lists every problem. */
  async function attempt(file: string, change: () => Promise<unknown>): Promise<void> {
    const place = (one: Diagnostic): Diagnostic => ({
      ...one,
      file: file.startsWith("packs/") && one.file ? `${file}/${one.file}` : file,
    });
    try {
      const warnings = await change();
      if (Array.isArray(warnings))
        diagnostics.push(...(file.startsWith("packs/") ? warnings.map(place) : warnings));
    } catch (refusal) {
      if (!(refusal instanceof Refusal)) throw refusal;
      diagnostics.push(...(refusal.diagnostics ?? [error(refusal.code, refusal.message)]).map(place));
    }
  }

  await atomically(outer, async (site) => {
    await takeLock(site.db, "push");
    const content = await readContent(site.db);
    const held = itemsOf(content);

    const sent = new Map<string, Uint8Array>();
    for (const { size } of push.libraries)
      await attempt("libraries", async () => {
        const bytes = await nextPart(size, "CUEBOOK_MAX_LIBRARY_MB");
        sent.set(sha256(bytes), bytes);
      });
    for (const { content: version, base, size } of push.versions)
      await attempt(keyOf(version), async () => {
        const zip = await nextPart(size);
        requireBase(fingerprint(held.get(keyOf(version))), base);
        return putVersion(site, actor, version, zip, sent);
      });
    for (const { name, size, title, alt } of push.media)
      await attempt(`media/${name}`, async () => {
        const file = await site.lanes.uploads.run(
          "readMedia",
          { file: await nextPart(size), limits: site.settings },
          60,
        );
        await storeMedia(site.db, actor, file, title, alt);
        media[name] = mediaPath(file);
      });
    for (const { content: article, base } of push.articles)
      await attempt(`${article.published === undefined ? "drafts" : "articles"}/${article.slug}.mdx`, () => {
        const before = findEarlier(content, article);
        requireBase(fingerprint(before), base);
        return putArticle(site, actor, article, before);
      });
    // Articles go first, since a version cannot while one shows it.
    for (const { what, base } of push.removals.toSorted((a, b) => keyOf(a.what).localeCompare(keyOf(b.what))))
      await attempt(keyOf(what), () => {
        requireBase(fingerprint(held.get(keyOf(what))), base);
        return "article" in what
          ? deleteArticle(site, actor, what.article)
          : deleteVersion(site, actor, { name: what.pack, version: what.version });
      });
    const chosen = push.site;
    if (chosen)
      await attempt(siteKey, () => {
        requireBase(siteFingerprint(content.site), chosen.base);
        return storeChosen(site.db, actor, () => chosen.content);
      });
    for (const retired of push.retired) await putRetired(site.db, retired);
    return push.dryRun || diagnostics.some(isError) ? "undo" : "keep";
  });

  if (push.site) await refreshIdentity(outer);
  if (!diagnostics.some(isError)) return { warnings: diagnostics, media };
  const { message } = invalid("invalid-content", "Nothing was changed. The push", diagnostics);
  const conflict = diagnostics.some(({ code }) => code === "conflict");
  throw new Refusal(conflict ? 409 : 422, conflict ? "conflict" : "invalid-content", message, diagnostics);
}

function requireBase(held: string | undefined, base: string | undefined): void {
  if (!held || held === base) return;
  throw new Refusal(
    409,
    "conflict",
    "The site has a newer state of this than the folder was pulled from. Pull first, or overwrite it with --force.",
  );
}
