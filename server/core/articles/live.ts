/** What readers may see of an article. Every route that shows its text starts here. */

import type { Context } from "hono";
import type { FrontMatter } from "../../../schemas/articles.ts";
import type { Settings } from "../../../schemas/settings.ts";
import { ownLanguage } from "../../../schemas/site.ts";
import { notFound, Refusal } from "../../base/refusal.ts";
import { packBase, publicUrl } from "../../base/settings.ts";
import type { Outline } from "../../formats/article/widgets/stored-outline.ts";
import { mediaHashes } from "../../formats/media/address.ts";
import type { Placements, RenderInput } from "../../formats/page/input.ts";
import type { Database } from "../../platform/database/tables.ts";
import type { Doorkeeper } from "../accounts/actor.ts";
import { identify } from "../accounts/actor.ts";
import { findMedia } from "../media/store.ts";
import { readTables } from "../media/tables.ts";
import { toPlacement } from "../packs/versions.ts";
import { mayRead, readerOf } from "./audience.ts";
import { type Resolved, resolveVisuals } from "./checks.ts";
import type { Compiler } from "./compiling.ts";
import { compileInLane, compilerId } from "./compiling.ts";
import { type ArticleRow, findArticle, readFrontMatter, requireRevision } from "./queries.ts";

export interface LiveArticle {
  article: ArticleRow;
  frontMatter: FrontMatter & { title: string };
  outline: Outline;
  visuals: Resolved[];
}

export async function findLive(db: Database, slug: string): Promise<LiveArticle | undefined> {
  const article = await findArticle(db, slug);
  if (!article?.live_revision) return undefined;
  const revision = await db
    .selectFrom("revisions")
    .select(["front_matter", "outline"])
    .where("article_id", "=", article.id)
    .where("number", "=", article.live_revision)
    .executeTakeFirstOrThrow();
  const outline: Outline = JSON.parse(revision.outline);
  return {
    article,
    frontMatter: readFrontMatter(revision.front_matter, article.slug),
    outline,
    visuals: await resolveVisuals(db, outline),
  };
}

/** Refuses unless there is a published article, and whoever is asking may read it. */
export async function admitReader<Found extends { article: ArticleRow }>(
  site: Doorkeeper,
  c: Context,
  found: Found | undefined,
): Promise<Found> {
  if (!found)
    throw notFound(
      "There is no article at this address. It may have been unpublished, or the link may be mistyped.",
    );
  if (found.article.access === "public") return found;
  const reader = await readerOf(site.db, await identify(site, c));
  if (mayRead(reader, found.article)) return found;
  throw reader === "stranger"
    ? new Refusal(401, "members-only", "This article is for signed-in readers.")
    : new Refusal(
        403,
        "groups-only",
        "This article is for a group that you are not in. Ask for its joining link.",
      );
}

export async function requireLive(site: Doorkeeper, c: Context, slug: string): Promise<LiveArticle> {
  return admitReader(site, c, await findLive(site.db, slug));
}

export function toPlacements(settings: Settings, visuals: Resolved[]): Placements {
  return Object.fromEntries(
    visuals.map(({ id, shown }) => [id, shown ? toPlacement(shown, packBase(settings)) : null]),
  );
}

export async function toRenderInput(
  site: Compiler,
  {
    article,
    slug,
    tree,
    frontMatter,
    visuals,
    outline,
  }: Omit<LiveArticle, "article"> & { article?: ArticleRow; slug: string; tree: string },
  view: RenderInput["view"],
): Promise<RenderInput> {
  const media = await findMedia(site.db, mediaHashes(tree));
  const identity = site.identity.current;
  return {
    slug,
    tree,
    identity,
    frontMatter: { ...frontMatter, lang: frontMatter.lang ?? ownLanguage(identity) },
    view,
    id: article?.id,
    publication: {
      url: `${publicUrl(site.settings)}/articles/${slug}`,
      at: article?.published_at ?? undefined,
    },
    tables: await readTables(
      site.db,
      outline.files,
      view === "preview" ? site.lanes.articles : site.lanes.pages,
    ),
    placements: toPlacements(site.settings, visuals),
    assets: site.build.assets,
    videoHosts: site.settings.CUEBOOK_VIDEO_HOSTS,
    answers: Boolean(site.settings.CUEBOOK_MODEL),
    imageSizes: Object.fromEntries(
      media.flatMap(({ hash, width, height, type, alt }) =>
        width && height ? [[hash, { width, height, type, alt }]] : [],
      ),
    ),
  };
}

/** The live revision's compiled tree. After an upgrade of Cuebook, the first reader has it compiled again. */
export async function readLiveTree(site: Compiler, article: ArticleRow): Promise<string> {
  const { db, lanes, log } = site;
  const stored = await db
    .selectFrom("live_trees")
    .select(["compiler", "tree"])
    .where("article_id", "=", article.id)
    .executeTakeFirstOrThrow(() => notFound("This article has just been unpublished."));
  if (stored.compiler === compilerId(site)) return stored.tree;
  const revision = await requireRevision(db, article, article.live_revision ?? 0);
  const input = { slug: article.slug, source: revision.source };
  const { tree, outline } = await compileInLane(
    { ...site, settings: { ...site.settings, CUEBOOK_MAX_ARTICLE_MB: Infinity } },
    input,
    lanes.pages,
  );
  if (!outline) return stored.tree;
  // Not awaited, since writes queue behind uploads. It changes nothing if a publish got there first.
  db.updateTable("live_trees")
    .set({ compiler: compilerId(site), tree })
    .where("article_id", "=", article.id)
    .where("compiler", "=", stored.compiler)
    .execute()
    .catch((error: Error) => log.warn({ reason: error.message }, "could not keep a recompiled article"));
  return tree;
}
