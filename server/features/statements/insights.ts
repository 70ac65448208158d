import type { Insights } from "../../../schemas/statements.ts";
import { findLive } from "../../core/articles/live.ts";
import type { ArticleRow } from "../../core/articles/queries.ts";
import { findWidget, listWidgets } from "../../core/articles/widgets.ts";
import type { Site } from "../../platform/site.ts";
import { recordsArticle } from "./record.ts";
import type { Measure } from "./tables.ts";

export async function readInsights(
  site: Pick<Site, "db" | "settings">,
  article: ArticleRow,
): Promise<Insights> {
  const { db, settings } = site;
  const live = await findLive(site.db, article.slug);
  const present = live ? listWidgets(live) : [];
  const tallies = await db
    .selectFrom("tallies")
    .selectAll()
    .where("article_id", "=", article.id)
    .where("readers", ">", 0)
    .orderBy("subject")
    .orderBy("value")
    .execute();
  const of = (subject: string, measure: Measure) =>
    tallies.filter((tally) => tally.subject === subject && tally.measure === measure);
  const count = (subject: string, measure: Measure, least = 0): number =>
    of(subject, measure).reduce((sum, { value, readers }) => sum + (value >= least ? readers : 0), 0);

  const seen = tallies.filter(({ measure }) => measure === "seen").map(({ subject }) => subject);
  const days = Array.from({ length: 90 }, (_, index) =>
    new Date(Date.now() - (89 - index) * 86_400_000).toISOString().slice(0, 10),
  );
  return {
    title: live?.frontMatter.title ?? article.slug,
    recording: { site: settings.CUEBOOK_STATEMENTS, article: await recordsArticle(db, article.id) },
    retentionDays: settings.CUEBOOK_STATEMENT_DAYS ?? null,
    readers: count("", "depth"),
    depth: Array.from({ length: 11 }, (_, tenth) => ({
      percent: tenth * 10,
      readers: count("", "depth", tenth * 10),
    })),
    days: days.map((day) => ({ day, readers: count(day, "day") })),
    widgets: [...new Set([...present.map(({ id }) => id), ...seen])].map((id) => ({
      id,
      label: findWidget(present, id)?.label ?? "Removed widget",
      removed: !findWidget(present, id),
      seen: count(id, "seen"),
      used: count(id, "used"),
      succeeded: count(id, "success", 1),
      failed: count(id, "success") - count(id, "success", 1),
      scores: of(id, "score").map(({ value, readers }) => ({ percent: value, readers })),
    })),
  };
}
