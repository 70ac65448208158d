import type { Access, FrontMatter } from "../../../schemas/articles.ts";
import { resolveVisuals } from "../../core/articles/checks.ts";
import { toPlacements } from "../../core/articles/live.ts";
import { readFrontMatter } from "../../core/articles/queries.ts";
import type { Outline } from "../../formats/article/widgets/stored-outline.ts";
import type { Site } from "../../platform/site.ts";

export interface Listed extends FrontMatter {
  slug: string;
  title: string;
  access: Access;
  publishedAt: string;
  /** Pass it as `after` to go on from here. */
  cursor: string;
  snapshot?: string;
}

/** Published articles, newest first. */
export async function listPublished(
  site: Pick<Site, "db" | "settings">,
  { members, after, limit }: { members: boolean; after?: string; limit: number },
): Promise<Listed[]> {
  const [time = "", id = ""] = after?.replaceAll("\0", "").split("_") ?? [];
  const rows = await site.db
    .selectFrom("articles")
    .innerJoin("revisions", (join) =>
      join.onRef("article_id", "=", "id").onRef("number", "=", "live_revision"),
    )
    .select(["id", "slug", "access", "published_at", "front_matter", "outline"])
    .$if(!members, (query) => query.where("access", "=", "public"))
    .$if(Boolean(after), (query) =>
      query.where((eb) => eb(eb.refTuple("published_at", "id"), "<", eb.tuple(time, id))),
    )
    .orderBy("published_at", "desc")
    .orderBy("id", "desc")
    .limit(limit)
    .execute();
  const listed: Listed[] = [];
  for (const { id, slug, access, published_at, front_matter, outline } of rows) {
    const first = await resolveVisuals(site.db, {
      visuals: (JSON.parse(outline) as Outline).visuals.slice(0, 1),
    });
    const snapshot = Object.values(toPlacements(site.settings, first))[0]?.snapshot;
    listed.push({
      ...readFrontMatter(front_matter, slug),
      slug,
      access,
      publishedAt: published_at ?? "",
      cursor: `${published_at}_${id}`,
      snapshot,
    });
  }
  return listed;
}
