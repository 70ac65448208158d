/** Which articles use a pack, and what a change to the pack means for them. */
import semver from "semver";
import type { Diagnostic } from "../../../schemas/diagnostic.ts";
import type { Manifest } from "../../../schemas/manifest.ts";
import { quote, warning } from "../../base/diagnostics.ts";
import type { Outline, OutlineVisual } from "../../formats/article/widgets/stored-outline.ts";
import type { Database } from "../../platform/database/tables.ts";
import { type Actor, holds } from "../accounts/actor.ts";
import { readFrontMatter } from "../articles/queries.ts";
import { cueNames, listVersions, resolveVersion } from "./versions.ts";

export interface Use {
  slug: string;
  title: string;
  /** Whether it is the live revision, rather than a newer draft. */
  published: boolean;
  visuals: OutlineVisual[];
}

/** Each live or newest revision that places the pack, live ones first. */
export async function findUses(db: Database, pack: string): Promise<Use[]> {
  const rows = await db
    .selectFrom("article_packs")
    .innerJoin("articles", "articles.id", "article_packs.article_id")
    .innerJoin("revisions", (join) =>
      join
        .onRef("revisions.article_id", "=", "articles.id")
        .on((eb) =>
          eb("number", "in", [eb.ref("latest_revision"), eb.ref("live_revision").$castTo<number>()]),
        ),
    )
    .select(["slug", "number", "live_revision", "front_matter", "outline"])
    .where("pack", "=", pack)
    .where("binned_at", "is", null)
    .orderBy("slug")
    .orderBy("number")
    .execute();
  return rows
    .map(({ slug, number, live_revision, front_matter, outline }) => ({
      slug,
      title: readFrontMatter(front_matter, slug).title,
      published: number === live_revision,
      visuals: (JSON.parse(outline) as Outline).visuals.filter((visual) => visual.pack === pack),
    }))
    .filter(({ visuals }) => visuals.length > 0);
}

/** One use for each article. A draft is named only to authors. */
export function visibleUses<One extends Use>(uses: One[], actor: Actor): One[] {
  return uses
    .filter(({ published }) => published || holds(actor, "author"))
    .filter(({ slug }, index, all) => all[index - 1]?.slug !== slug);
}

/** The articles that a new version changes, stored yet or not, and the cues of theirs that it drops. */
export async function describeImpact(
  db: Database,
  actor: Actor,
  manifest: Manifest,
): Promise<{ articles: { slug: string; title: string }[]; warnings: Diagnostic[] }> {
  const { name: pack, version } = manifest;
  const earlier = (await listVersions(db, pack)).filter((one) => one.version !== version);
  const versions = [...earlier, { version, status: "active" as const }].sort((a, b) =>
    semver.rcompare(a.version, b.version),
  );
  const kept = cueNames({ manifest });
  const changed = (await findUses(db, pack))
    .map((use) => ({
      ...use,
      visuals: use.visuals.filter(({ range }) => resolveVersion(versions, range)?.version === version),
    }))
    .filter(({ visuals }) => visuals.length > 0);
  const uses = visibleUses(changed, actor);
  const warnings = uses.flatMap(({ slug, visuals }) => {
    const dropped = visuals.flatMap(({ range, cues }) => {
      const before = resolveVersion(earlier, range);
      return cues
        .map(({ name }) => name)
        .filter((name) => before && cueNames(before).includes(name) && !kept.includes(name));
    });
    return [...new Set(dropped)].map((name) =>
      warning(
        "cue-dropped",
        `This version drops the cue ${quote(name)}, which the article ${quote(slug)} sends. Withdraw the version, or change or pin the article.`,
        { file: "manifest.json" },
      ),
    );
  });
  return { articles: uses.map(({ slug, title }) => ({ slug, title })), warnings };
}
