import { randomUUID } from "node:crypto";
import type { Article, SaveArticle } from "../../../schemas/articles.ts";
import type { Settings } from "../../../schemas/settings.ts";
import { isError, quote } from "../../base/diagnostics.ts";
import { invalid, Refusal } from "../../base/refusal.ts";
import { publicUrl } from "../../base/settings.ts";
import type { Compiled } from "../../formats/article/pipeline.ts";
import type { Database } from "../../platform/database/tables.ts";
import type { Site } from "../../platform/site.ts";
import type { Actor } from "../accounts/actor.ts";
import { audit } from "../accounts/audit.ts";
import { changeAudience, describeAudience } from "./audience.ts";
import { checkOutline } from "./checks.ts";
import { compileInLane, compilerId } from "./compiling.ts";
import { doubtsAboutPublishing } from "./doubts.ts";
import { listArticle } from "./listing.ts";
import {
  type ArticleRow,
  allWidgets,
  emptyOutline,
  findArticle,
  indexPacks,
  type RevisionRow,
  readHistory,
  readOutline,
  requireRevision,
  toArticle,
  unscheduled,
} from "./queries.ts";
import { requireOwn, requirePublisher } from "./writers.ts";

export interface Save extends SaveArticle {
  slug: string;
  actor: Actor;
  ifMatch?: string;
  ifNoneMatch?: string;
}

/** source → compiled → checked against packs and files → stored. `created` is true for an article's first revision. */
export async function saveArticle(site: Site, given: Save): Promise<Article & { created: boolean }> {
  const { db } = site;
  const save = { ...given, publishAt: readSchedule(given) };
  const { slug, source, status } = save;
  // IDs depend on the revision before, so a save that another overtakes starts again from that one.
  for (;;) {
    const before = await admitSave(db, save);
    const compiled = await compileInLane(site, { slug, source, history: await readHistory(db, before) });
    // A draft that could not be read passes the widgets before it on to the next revision.
    const outline =
      compiled.outline ??
      (before && status === "draft" ? await readOutline(db, before, before.latest_revision) : emptyOutline);
    const checked = await checkOutline(site, slug, outline, compiled.diagnostics);
    if (status === "published" && compiled.diagnostics.some(isError))
      throw invalid("invalid-article", "The article", checked.diagnostics);
    const stored = await db
      .transaction()
      .execute((transaction) =>
        storeRevision({ ...site, db: transaction }, save, before, { ...compiled, outline }),
      );
    if (!stored) continue;
    const isPublic = stored.article.access === "public";
    if (status === "published")
      checked.diagnostics.unshift(...doubtsAboutPublishing(compiled, { ...save, isPublic }));
    if (status === "published" || !before || describeAudience(stored.article) !== describeAudience(before))
      site.changes.emit("articles");
    return { ...toArticle(stored.article, stored.revision, checked), created: !before };
  }
}

/** Undefined for a time that has come already. */
function readSchedule({ publishAt, status }: Save): string | undefined {
  if (publishAt && status === "draft")
    throw new Refusal(422, "bad-request", 'A draft cannot have "publishAt". Leave out one of the two.');
  return publishAt && Date.parse(publishAt) > Date.now() ? new Date(publishAt).toISOString() : undefined;
}

/** The article as it is before the save, if the save may go ahead. */
async function admitSave(
  db: Database,
  { slug, ifMatch, ifNoneMatch, actor, status, access, groups }: Save,
): Promise<ArticleRow | undefined> {
  // In this order, or an article that is created between the two reads would look like a deleted one.
  const taken = await db.selectFrom("slugs").select("slug").where("slug", "=", slug).executeTakeFirst();
  const article = await findArticle(db, slug);
  requireOwn(actor, article);
  if (status === "published" || ((access || groups) && (article?.live_revision || article?.scheduled_at)))
    requirePublisher(actor);
  if ((article || taken) && article?.slug !== slug) {
    const fate = article
      ? `was renamed to ${quote(article.slug)}. Save it there`
      : "was deleted, and a slug is never given to another. Restore it from the bin, or choose a new slug";
    throw new Refusal(409, "slug-taken", `The article ${quote(slug)} ${fate}.`);
  }
  if (article && ifNoneMatch === "*")
    throw new Refusal(412, "exists", `There is an article ${quote(slug)} already. Choose another slug.`);
  const tags = ifMatch?.split(",").map((tag) => tag.trim().replace(/^(?:W\/)?"(.*)"$/, "$1"));
  if (!tags || (article && (tags.includes("*") || tags.includes(String(article.latest_revision)))))
    return article;
  const found = article
    ? `Someone has saved revision ${article.latest_revision} since`
    : "The article does not exist";
  throw new Refusal(
    412,
    "conflict",
    `${found}, so nothing was saved. Fetch it, merge your changes and save again.`,
  );
}

/** Gives undefined, having changed nothing, when the article is no longer as `before` has it. */
async function storeRevision(
  {
    db,
    settings,
    build,
    handlers,
    identity,
  }: Pick<Site, "db" | "settings" | "build" | "handlers" | "identity">,
  { slug, status: asked, publishAt, access, groups, actor, autosave }: Save,
  before: ArticleRow | undefined,
  compiled: Required<Compiled>,
): Promise<{ article: ArticleRow; revision: RevisionRow } | undefined> {
  const now = new Date().toISOString();
  const id = before?.id ?? randomUUID();
  const number = (before?.latest_revision ?? 0) + 1;
  const { outline } = compiled;
  const status = publishAt ? "draft" : asked;
  const change = {
    latest_revision: number,
    updated_at: now,
    used_widgets: JSON.stringify([
      ...new Set([
        ...JSON.parse(before?.used_widgets ?? "[]"),
        ...allWidgets(outline).map((widget) => widget.id),
      ]),
    ]),
    ...(await changeAudience(db, before, { access, groups })),
    ...(publishAt && { scheduled_at: publishAt, scheduled_revision: number, review_asked_at: null }),
    ...(status === "published" && asLive(settings, before ?? { slug }, number)),
  };

  const claim = db
    .insertInto("slugs")
    .values({ slug, article_id: id })
    .onConflict((conflict) => conflict.doNothing());
  if (!before && !(await claim.returning("slug").executeTakeFirst())) return undefined;
  const article = before
    ? await db
        .updateTable("articles")
        .set(change)
        .where("id", "=", id)
        .where("latest_revision", "=", number - 1)
        .where("binned_at", "is", null)
        .returningAll()
        .executeTakeFirst()
    : await db
        .insertInto("articles")
        .values({ id, slug, access: "public", created_by: actor.id, ...change })
        .returningAll()
        .executeTakeFirst();
  if (!article) return undefined;

  const revision: RevisionRow = {
    article_id: id,
    number,
    status,
    saved_by: actor.name,
    autosaved: autosave && asked === "draft" ? 1 : 0,
    created_at: now,
    front_matter: JSON.stringify(compiled.frontMatter),
    outline: JSON.stringify(outline),
    diagnostics: JSON.stringify(compiled.diagnostics),
    source: compiled.source,
  };
  await db.insertInto("revisions").values(revision).execute();
  if (revision.autosaved) await dropLastAutosave(db, revision);
  if (before && describeAudience(article) !== describeAudience(before))
    await audit(db, actor, "article.access", slug, describeAudience(article));
  if (publishAt) await audit(db, actor, "article.schedule", slug, `revision ${number} at ${publishAt}`);
  if (status === "published")
    await keepLive({ db, build, handlers, identity }, actor, article, compiled.tree);
  await indexPacks(db, article);
  return { article, revision };
}

/** Autosaves thin out to one in five minutes. One that much text has since been cut from is kept. */
async function dropLastAutosave(
  db: Database,
  { article_id, number, saved_by, created_at, source }: RevisionRow,
): Promise<void> {
  const periodStart = new Date(Math.floor(Date.parse(created_at) / 300_000) * 300_000).toISOString();
  await db
    .deleteFrom("revisions")
    .where((eb) => eb.and({ article_id, number: number - 1, saved_by, autosaved: 1 }))
    .where("created_at", ">=", periodStart)
    .where((eb) => eb(eb.fn("length", ["source"]), "<", source.length + 200))
    .execute();
}

/** What changes in an article's row when a revision goes live. That ends any schedule. */
export function asLive(
  settings: Settings,
  before: Pick<ArticleRow, "slug"> & Partial<ArticleRow>,
  number: number,
): Partial<ArticleRow> {
  return {
    ...unscheduled,
    review_asked_at: null,
    live_revision: number,
    address: before.address ?? `${publicUrl(settings)}/articles/${before.slug}`,
    published_at: before.published_at ?? new Date().toISOString(),
  };
}

export async function keepLive(
  { db, ...compiler }: Pick<Site, "db" | "build" | "handlers" | "identity">,
  actor: Actor,
  article: ArticleRow,
  tree: string,
): Promise<void> {
  await audit(db, actor, "article.publish", article.slug, `revision ${article.live_revision}`);
  const { front_matter, source } = await requireRevision(db, article, article.live_revision ?? 0);
  await listArticle(db, article, JSON.parse(front_matter), source);
  const live = { compiler: compilerId(compiler), tree };
  await db
    .insertInto("live_trees")
    .values({ article_id: article.id, ...live })
    .onConflict((conflict) => conflict.column("article_id").doUpdateSet(live))
    .execute();
}
