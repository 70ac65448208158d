/** Decides what a folder should hold after a pull: for each article and version, whichever side has changed. */

import type { ArticleContent, Content } from "../../../schemas/content.ts";
import {
  fingerprint,
  type Item,
  itemsOf,
  keyOf,
  siteFingerprint,
  siteKey,
} from "../../formats/fingerprint.ts";
import type { Folder } from "./read.ts";

export interface Merged
  extends Pick<
    Folder,
    "site" | "articles" | "versions" | "media" | "mediaRecords" | "libraries" | "retired" | "bases"
  > {
  /** Changed on both sides. The folder's own is kept. */
  conflicts: string[];
}

export function merge(folder: Folder, site: Content, force = false): Merged {
  const [ours, theirs] = [itemsOf(folder), itemsOf(site)];
  const retired = new Map([...folder.retired, ...site.retired].map((one) => [keyOf(one), one]));
  // One that was restored from the bin is retired no more.
  for (const key of theirs.keys()) if (!folder.bases.has(key)) retired.delete(key);
  const spent = new Set([
    ...site.retired.map(keyOf),
    ...site.articles.flatMap(({ formerSlugs }) => formerSlugs.map((slug) => keyOf({ slug }))),
  ]);
  const unsent = new Set(folder.media);
  for (const file of site.media) unsent.delete(file);
  const merged: Merged = {
    articles: [],
    versions: [],
    media: site.media,
    mediaRecords: [...site.mediaRecords, ...folder.mediaRecords.filter(({ file }) => unsent.has(file))],
    libraries: site.libraries,
    retired: [...retired.values()],
    bases: new Map(),
    conflicts: [],
  };

  /** Notes the new base, and any conflict. */
  function takesSite(key: string, here: string | undefined, there: string | undefined): boolean {
    const base = folder.bases.get(key);
    // What a site has never had, it has not deleted.
    const siteChanged = there ? there !== base : spent.has(key);
    const conflict = siteChanged && here !== base && here !== there;
    if (conflict && !force) merged.conflicts.push(key);
    const taken = here === there || (siteChanged && (!conflict || force));
    merged.bases.set(key, taken ? there : base);
    return taken;
  }

  // A folder without the file has no say.
  merged.site = takesSite(siteKey, siteFingerprint(folder.site ?? site.site), siteFingerprint(site.site))
    ? site.site
    : folder.site;
  for (const key of new Set([...ours.keys(), ...theirs.keys()])) {
    const [mine, other] = [ours.get(key), theirs.get(key)];
    const item = takesSite(key, fingerprint(mine), fingerprint(other)) ? other : mine;
    if (item && "slug" in item) merged.articles.push(withRecords(item, mine, other));
    else if (item) merged.versions.push(item);
  }
  return merged;
}

/** A used ID stays used, whichever side's text wins. */
function withRecords(chosen: ArticleContent, ...sides: (Item | undefined)[]): ArticleContent {
  const articles = sides.filter((side): side is ArticleContent => side !== undefined && "slug" in side);
  return {
    ...chosen,
    usedWidgets: [...new Set(articles.flatMap(({ usedWidgets }) => usedWidgets))],
    formerSlugs: [...new Set(articles.flatMap(({ formerSlugs }) => formerSlugs))].filter(
      (slug) => slug !== chosen.slug,
    ),
  };
}
