import type { Access, FrontMatter } from "../../../schemas/articles.ts";
import type { Reader } from "../../core/articles/audience.ts";
import { resolveVisuals } from "../../core/articles/checks.ts";
import { selectListed } from "../../core/articles/listing.ts";
import { toPlacements } from "../../core/articles/live.ts";
import { findArticle, readFrontMatter } from "../../core/articles/queries.ts";
import { findMedia } from "../../core/media/store.ts";
import type { Outline } from "../../formats/article/widgets/stored-outline.ts";
import type { Label } from "../../formats/labels.ts";
import { mediaHashes } from "../../formats/media/address.ts";
import { sourcesFor } from "../../formats/media/sizes.ts";
import type { Database } from "../../platform/database/tables.ts";
import type { Site } from "../../platform/site.ts";

const perPage = 20;

export interface Listed extends FrontMatter {
  slug: string;
  title: string;
  access: Access;
  publishedAt: string;
  featured: boolean;
  /** Its lead picture, else its first visual's snapshot, which must not be cropped. */
  picture?: { src: string; srcSet?: string; whole: boolean };
}

export interface Wanted {
  reader: Reader;
  label?: Label;
  after?: string;
}

export interface Listing {
  articles: Listed[];
  /** Pass it as `after` to go on from here. */
  more?: string;
}

/** One page of a list. The featured article is first, and then the newest; a series starts at its oldest. */
export async function listPublished(
  site: Pick<Site, "db" | "settings">,
  { reader, label, after }: Wanted,
  featuredSlug: string | null,
): Promise<Listing> {
  const { db } = site;
  const featured = (featuredSlug && !label && (await findArticle(db, featuredSlug))?.id) || "";
  const forward = label?.kind === "series";
  const all = selectListed(db, [reader], ...(label ? [label] : [])).select([
    "id",
    "slug",
    "access",
    "published_at",
    "front_matter",
    "outline",
    "place",
    "picture",
  ]);
  const rows = await all
    .where("id", "!=", featured)
    .$if(Boolean(after), (query) =>
      query.where("place", forward ? ">" : "<", after?.replaceAll("\0", "") ?? ""),
    )
    .orderBy("place", forward ? "asc" : "desc")
    .limit(perPage + 1)
    .execute();
  const leading = featured && !after ? await all.where("id", "=", featured).execute() : [];

  const articles: Listed[] = [];
  for (const row of [...leading, ...rows.slice(0, perPage)])
    articles.push({
      ...readFrontMatter(row.front_matter, row.slug),
      slug: row.slug,
      access: row.access,
      publishedAt: row.published_at ?? "",
      featured: row.id === featured,
      picture: (await findLead(db, row.picture)) ?? (await findSnapshot(site, JSON.parse(row.outline))),
    });
  return { articles, more: rows.length > perPage ? rows[perPage - 1]?.place : undefined };
}

async function findLead(db: Database, src: string | null): Promise<Listed["picture"]> {
  if (!src?.startsWith("/")) return src ? { src, whole: false } : undefined;
  const [media] = await findMedia(db, mediaHashes(src));
  if (!media?.type.startsWith("image/")) return undefined;
  const { hash, width, height, type } = media;
  const sources = width && height ? sourcesFor(hash, { width, height, type }) : undefined;
  return { src, srcSet: sources?.srcSet, whole: type.includes("svg") };
}

async function findSnapshot(
  site: Pick<Site, "db" | "settings">,
  { visuals }: Outline,
): Promise<Listed["picture"]> {
  const first = await resolveVisuals(site.db, { visuals: visuals.slice(0, 1) });
  const src = Object.values(toPlacements(site.settings, first))[0]?.snapshot;
  return src ? { src, whole: true } : undefined;
}
