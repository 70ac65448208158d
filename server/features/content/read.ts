import { type Content, contentFormat } from "../../../schemas/content.ts";
import { groupsOf } from "../../core/articles/audience.ts";
import { readChosen } from "../../core/identity/store.ts";
import { listFiles } from "../../core/packs/files.ts";
import { libraryFiles } from "../../formats/libraries/files.ts";
import { mediaPath } from "../../formats/media/address.ts";
import type { Database } from "../../platform/database/tables.ts";

/** All that authors and developers have made. Accounts, old revisions and readers' records are left out. */
export async function readContent(db: Database): Promise<Content> {
  const content: Content = {
    format: contentFormat,
    site: await readChosen(db),
    articles: [],
    versions: [],
    media: [],
    mediaRecords: [],
    libraries: [],
    retired: [],
  };

  const slugs = new Map<string, string[]>();
  for (const { slug, article_id: id } of await db.selectFrom("slugs").selectAll().execute())
    slugs.set(id, [...(slugs.get(id) ?? []), slug]);
  const articles = await db
    .selectFrom("articles")
    .leftJoin("revisions as live", (join) =>
      join.onRef("live.article_id", "=", "id").onRef("live.number", "=", "live_revision"),
    )
    .innerJoin("revisions as latest", (join) =>
      join.onRef("latest.article_id", "=", "id").onRef("latest.number", "=", "latest_revision"),
    )
    .selectAll("articles")
    .where("binned_at", "is", null)
    .select(["live.source as live", "latest.source as latest"])
    .execute();
  for (const { id, slug, access, kept_to, used_widgets, address, published_at, live, latest } of articles) {
    content.articles.push({
      slug,
      access,
      groups: kept_to === "[]" ? undefined : groupsOf({ kept_to }),
      usedWidgets: JSON.parse(used_widgets),
      formerSlugs: (slugs.get(id) ?? []).filter((one) => one !== slug),
      address: address ?? undefined,
      publishedAt: published_at ?? undefined,
      published: live ?? undefined,
      draft: latest === live ? undefined : latest,
    });
    slugs.delete(id);
  }
  content.retired = [...slugs.values()].flat().map((article) => ({ article }));

  const versions = await db
    .selectFrom("pack_versions")
    .select(["pack", "version", "status", "granted", "linking"])
    .execute();
  for (const { pack, version, status, granted, linking } of versions) {
    if (status === "deleted") content.retired.push({ pack, version });
    else
      content.versions.push({
        name: pack,
        version,
        status,
        granted: JSON.parse(granted),
        libraries: linking ?? undefined,
        files: await listFiles(db, pack, version),
      });
  }

  for (const row of await db.selectFrom("media").select(["hash", "type", "name", "alt"]).execute()) {
    const [file, title, alt] = [
      mediaPath(row).slice("/media/".length),
      row.name || undefined,
      row.alt || undefined,
    ];
    content.media.push(file);
    if (title || alt) content.mediaRecords.push({ file, title, alt });
  }
  const linkings = await db.selectFrom("linkings").select(["hash", "linking"]).execute();
  content.libraries = [
    ...new Set(linkings.flatMap(({ hash, linking }) => libraryFiles(hash, JSON.parse(linking)))),
  ];
  return content;
}
