import type { Selectable } from "kysely";
import type { Article, FrontMatter } from "../../../schemas/articles.ts";
import { quote } from "../../base/diagnostics.ts";
import { notFound } from "../../base/refusal.ts";
import type { Outline } from "../../formats/article/widgets/stored-outline.ts";
import type { History } from "../../formats/article/widgets/widget-ids.ts";
import { inBatches } from "../../platform/database/batches.ts";
import type { Database, Tables } from "../../platform/database/tables.ts";
import type { Site } from "../../platform/site.ts";
import type { Checked } from "./checks.ts";
import { checkOutline } from "./checks.ts";

export type ArticleRow = Selectable<Tables["articles"]>;
export type RevisionRow = Selectable<Tables["revisions"]>;

/** By its slug, or by one that it had before. One that is in the bin is found only by asking for that. */
export function findArticle(db: Database, slug: string, inBin = false): Promise<ArticleRow | undefined> {
  return db
    .selectFrom("slugs")
    .innerJoin("articles", "articles.id", "slugs.article_id")
    .selectAll("articles")
    .where("slugs.slug", "=", slug.replaceAll("\0", "?"))
    .where("binned_at", inBin ? "is not" : "is", null)
    .executeTakeFirst();
}

export async function requireArticle(db: Database, slug: string): Promise<ArticleRow> {
  const article = await findArticle(db, slug);
  if (!article) throw notFound(`There is no article ${quote(slug)}.`);
  return article;
}

export async function requireRevision(
  db: Database,
  article: ArticleRow,
  number: number,
): Promise<RevisionRow> {
  const revision = await db
    .selectFrom("revisions")
    .selectAll()
    .where("article_id", "=", article.id)
    .where("number", "=", number)
    .executeTakeFirst();
  if (!revision) throw notFound(`The article has no revision ${number}.`);
  return revision;
}

export const emptyOutline: Outline = {
  visuals: [],
  widgets: [],
  files: [],
  handlers: [],
  types: {},
  names: [],
};

export function allWidgets({ visuals, widgets }: Outline): History["previous"] {
  return [...visuals, ...widgets];
}

export async function readOutline(
  db: Database,
  article: ArticleRow,
  number: number | null,
): Promise<Outline> {
  const row = await db
    .selectFrom("revisions")
    .select("outline")
    .where("article_id", "=", article.id)
    .where("number", "=", number ?? 0)
    .executeTakeFirst();
  return row ? JSON.parse(row.outline) : emptyOutline;
}

export async function readHistory(
  db: Database,
  article: ArticleRow | undefined,
): Promise<History | undefined> {
  if (!article) return undefined;
  const newest = allWidgets(await readOutline(db, article, article.latest_revision));
  const live = allWidgets(await readOutline(db, article, article.live_revision));
  const ids = new Set(newest.map(({ id }) => id));
  return {
    previous: [...newest, ...live.filter(({ id }) => !ids.has(id))],
    used: JSON.parse(article.used_widgets),
  };
}

export function readFrontMatter(json: string, slug: string): FrontMatter & { title: string } {
  const frontMatter: FrontMatter = JSON.parse(json);
  return {
    ...frontMatter,
    title: frontMatter.title ?? slug.replace(/[-_]+/g, " ").replace(/^./, (first) => first.toUpperCase()),
  };
}

export async function describeRevision(
  site: Pick<Site, "db" | "lanes" | "handlers">,
  article: ArticleRow,
  revision: RevisionRow,
): Promise<Article> {
  const checked = await checkOutline(
    site,
    article.slug,
    JSON.parse(revision.outline),
    JSON.parse(revision.diagnostics),
  );
  return toArticle(article, revision, checked);
}

export function pendingOf({
  scheduled_at: at,
  scheduled_revision: revision,
  review_asked_at,
}: Pick<ArticleRow, "scheduled_at" | "scheduled_revision" | "review_asked_at">): Pick<
  Article,
  "scheduled" | "reviewAsked"
> {
  return {
    ...(at && revision && { scheduled: { at, revision } }),
    ...(review_asked_at && { reviewAsked: true }),
  };
}

export const unscheduled = { scheduled_at: null, scheduled_revision: null };

/** A revision as the API shows it to authors. */
export function toArticle(
  article: ArticleRow,
  revision: RevisionRow,
  { widgets, diagnostics }: Checked,
): Article {
  return {
    slug: article.slug,
    revision: revision.number,
    source: revision.source,
    widgets,
    warnings: diagnostics,
    title: readFrontMatter(revision.front_matter, article.slug).title,
    status: revision.status,
    access: article.access,
    groups: JSON.parse(article.kept_to),
    liveRevision: article.live_revision,
    ...pendingOf(article),
  };
}

/** Notes the packs that an article's live and newest revisions place. */
export async function indexPacks(db: Database, article: ArticleRow): Promise<void> {
  const outlines = [
    await readOutline(db, article, article.latest_revision),
    await readOutline(db, article, article.live_revision),
  ];
  const packs = new Set(
    outlines
      .flatMap(({ visuals }) => visuals.map(({ pack }) => pack))
      .filter((pack) => /^[a-z0-9-]{1,64}$/.test(pack)),
  );
  await db.deleteFrom("article_packs").where("article_id", "=", article.id).execute();
  for (const batch of inBatches([...packs])) {
    await db
      .insertInto("article_packs")
      .values(batch.map((pack) => ({ pack, article_id: article.id })))
      .execute();
  }
}
