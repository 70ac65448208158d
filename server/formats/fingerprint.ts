/** Tells two states of an article or version apart. It holds nothing of one site, so a folder can go to any. */

import type { ArticleContent, Content, Retired, VersionContent } from "../../schemas/content.ts";
import type { IdentityChange } from "../../schemas/site.ts";
import { identityChangeSchema } from "../../schemas/site.ts";
import { sha256 } from "../base/hash.ts";
import { contentHashOf } from "./pack/content-hash.ts";

export type Item = ArticleContent | VersionContent;

export function fingerprint(item: Item | undefined): string | undefined {
  if (!item) return undefined;
  const facts =
    "slug" in item
      ? [item.published, item.draft, item.access, ...(item.groups?.toSorted() ?? [])]
      : [
          contentHashOf(item.files),
          item.status,
          item.granted.network.toSorted(),
          item.granted.features.toSorted(),
        ];
  return sha256(JSON.stringify(facts)).slice(0, 32);
}

/** The key of the site's identity. */
export const siteKey = "site.json";

export function siteFingerprint(site: IdentityChange | undefined): string | undefined {
  return site && sha256(JSON.stringify(identityChangeSchema.parse(site))).slice(0, 32);
}

/** `articles/SLUG`, `packs/NAME/VERSION` or `media/FILE`. */
export function keyOf(
  item: Retired | { slug: string } | { name: string; version: string } | { file: string },
): string {
  if ("file" in item) return `media/${item.file}`;
  if ("version" in item) return `packs/${"pack" in item ? item.pack : item.name}/${item.version}`;
  return `articles/${"slug" in item ? item.slug : item.article}`;
}

export function itemsOf({ articles, versions }: Pick<Content, "articles" | "versions">): Map<string, Item> {
  return new Map([...versions, ...articles].map((item) => [keyOf(item), item]));
}

/** The site's copy of an article, which may still be under a slug that the folder has renamed. */
export function findEarlier(
  { articles }: Content,
  { slug, formerSlugs }: ArticleContent,
): ArticleContent | undefined {
  return articles.find((one) => one.slug === slug) ?? articles.find((one) => formerSlugs.includes(one.slug));
}
