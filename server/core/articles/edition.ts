/** The one revision, with its packs resolved, that an export or an embed is made from. */

import type { Context } from "hono";
import { sha256 } from "../../base/hash.ts";
import { Refusal } from "../../base/refusal.ts";
import { withKeys } from "../../formats/article/questions/keys.ts";
import type { RenderInput } from "../../formats/page/input.ts";
import type { Doorkeeper } from "../accounts/actor.ts";
import { identify, requireRole } from "../accounts/actor.ts";
import { resolveVisuals } from "./checks.ts";
import type { Compiler } from "./compiling.ts";
import { compileInLane } from "./compiling.ts";
import { type LiveArticle, readLiveTree, requireLive, toRenderInput } from "./live.ts";
import { readFrontMatter, requireArticle, requireRevision } from "./queries.ts";

export interface Edition extends LiveArticle {
  /** Changes whenever what is made from the edition would. */
  key: string;
  isPublic: boolean;
  toInput(view: RenderInput["view"]): Promise<RenderInput>;
}

function toEdition(
  site: Compiler,
  found: LiveArticle,
  revision: unknown,
  readTree: () => Promise<string>,
): Omit<Edition, "isPublic"> {
  const { id, slug, published_at } = found.article;
  const packs = found.visuals.map(({ pack, shown }) => [pack, shown?.version, shown?.granted, shown?.taken]);
  return {
    ...found,
    key: sha256(
      JSON.stringify([site.build.id, site.identity.current, id, slug, published_at, revision, packs]),
    ).slice(0, 32),
    toInput: async (view) => toRenderInput(site, { ...found, slug, tree: await readTree() }, view),
  };
}

/** The published revision, for whoever may read it. */
export async function liveEdition(site: Compiler & Doorkeeper, c: Context, slug: string): Promise<Edition> {
  const live = await requireLive(site, c, slug);
  const { article } = live;
  return {
    ...toEdition(site, live, article.live_revision, () => readLiveTree(site, article)),
    isPublic: article.access === "public",
  };
}

/** With the keys of its questions, which `shown` prints. The caller sees to it that an author is asking. */
export function keyedEdition(edition: Edition, shown = false): Edition {
  return {
    ...edition,
    key: sha256(`${edition.key} keyed ${shown}`).slice(0, 32),
    isPublic: false,
    async toInput(view) {
      const input = await edition.toInput(view);
      const tree = withKeys(input.tree, edition.outline, shown);
      return { ...input, tree };
    },
  };
}

/** Any revision, for authors. */
export async function numberedEdition(
  site: Compiler & Doorkeeper,
  c: Context,
  slug: string,
  number: string,
): Promise<Edition> {
  requireRole(await identify(site, c), "author");
  if (!/^\d{1,9}$/.test(number))
    throw new Refusal(
      400,
      "bad-request",
      '"revision" must be a number. Leave it out for the published text.',
    );
  const article = await requireArticle(site.db, slug);
  const { source, front_matter, outline: json } = await requireRevision(site.db, article, Number(number));
  const outline: LiveArticle["outline"] = JSON.parse(json);
  const found = {
    article,
    outline,
    frontMatter: readFrontMatter(front_matter, article.slug),
    visuals: await resolveVisuals(site.db, outline),
  };
  const input = { slug: article.slug, source };
  // An autosave rewrites its revision, so the number alone does not name the text.
  const edition = toEdition(site, found, sha256(source), async () => (await compileInLane(site, input)).tree);
  return { ...edition, isPublic: false };
}
