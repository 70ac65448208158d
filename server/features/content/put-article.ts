import { randomUUID } from "node:crypto";
import type { RevisionStatus } from "../../../schemas/articles.ts";
import type { ArticleContent } from "../../../schemas/content.ts";
import type { Diagnostic } from "../../../schemas/diagnostic.ts";
import type { Actor } from "../../core/accounts/actor.ts";
import { addGroup } from "../../core/accounts/groups.ts";
import { changeArticle, claimSlug } from "../../core/articles/manage.ts";
import { requireArticle } from "../../core/articles/queries.ts";
import { saveArticle } from "../../core/articles/save.ts";
import { keyFor } from "../../formats/labels.ts";
import type { Database } from "../../platform/database/tables.ts";
import type { Site } from "../../platform/site.ts";

/** Takes an article from `held` to `wanted`, with no more revisions than that needs. Gives its warnings. */
export async function putArticle(
  site: Site,
  actor: Actor,
  wanted: ArticleContent,
  held: ArticleContent | undefined,
): Promise<Diagnostic[]> {
  const { db } = site;
  const { slug, access, groups = [], published, draft } = wanted;
  // A group that this site lacks is made, with nobody in it.
  const added = groups.filter((name) => keyFor(name) && !held?.groups?.includes(name));
  for (const name of added) await addGroup(db, actor, keyFor(name), name);
  const unpublish = held?.published !== undefined && published === undefined;
  if (!held) await createEmpty(db, wanted);
  if (
    String(held?.groups ?? []) !== String(groups) ||
    (held && (held.slug !== slug || held.access !== access || unpublish))
  )
    await changeArticle(site, actor, held?.slug ?? slug, {
      slug,
      access,
      groups,
      ...(unpublish && { published: false }),
    });

  // Before the text, so that a new widget is not given a retired ID.
  const row = await requireArticle(db, slug);
  await db
    .updateTable("articles")
    .set({
      used_widgets: JSON.stringify([...new Set([...JSON.parse(row.used_widgets), ...wanted.usedWidgets])]),
      address: row.address ?? wanted.address ?? null,
      published_at: row.published_at ?? wanted.publishedAt ?? null,
    })
    .where("id", "=", row.id)
    .execute();
  for (const former of wanted.formerSlugs) await claimSlug(db, former, row.id);

  const warnings: Diagnostic[] = [];
  let newest = held?.draft ?? held?.published;
  let revision = row.latest_revision;
  const save = async (source: string, status: RevisionStatus, folder: string): Promise<void> => {
    const saved = await saveArticle(site, { slug, source, status, actor, ifMatch: String(revision) });
    [newest, revision] = [source, saved.revision];
    // A draft may have errors, and they do not stop a push.
    warnings.push(
      ...saved.warnings.map(
        (one): Diagnostic => ({ ...one, severity: "warning", file: `${folder}/${slug}.mdx` }),
      ),
    );
  };
  if (
    published !== undefined &&
    (published !== held?.published || (draft === undefined && newest !== published))
  )
    await save(published, "published", "articles");
  if (draft !== undefined && draft !== newest) await save(draft, "draft", "drafts");
  return warnings;
}

async function createEmpty(db: Database, { slug, access }: ArticleContent): Promise<void> {
  const id = randomUUID();
  await claimSlug(db, slug, id);
  await db
    .insertInto("articles")
    .values({
      id,
      slug,
      access,
      latest_revision: 0,
      used_widgets: "[]",
      updated_at: new Date().toISOString(),
    })
    .execute();
}
