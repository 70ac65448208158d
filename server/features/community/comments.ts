import { setImmediate } from "node:timers/promises";
import type { Comment, Place, Target } from "../../../schemas/community.ts";
import { notFound, Refusal } from "../../base/refusal.ts";
import type { Actor } from "../../core/accounts/actor.ts";
import type { Compiler } from "../../core/articles/compiling.ts";
import type { LiveArticle } from "../../core/articles/live.ts";
import { readText } from "../../core/articles/text.ts";
import { listWidgets } from "../../core/articles/widgets.ts";
import type { Passage } from "../../formats/passages/passages.ts";
import { timeId } from "../../platform/database/ids.ts";
import type { Database, Tables } from "../../platform/database/tables.ts";
import type { Site } from "../../platform/site.ts";
import { placePassage, placeWidget } from "./placing.ts";
import { toPost, written } from "./posts.ts";
import { countReactions } from "./reactions.ts";
import { notifyOfReply } from "./reply-notice.ts";

type Row = Tables["comments"] & { name: string | null; roles: string | null };

export function selectComments(db: Database) {
  return db
    .selectFrom("comments")
    .leftJoin("users", "users.id", "user_id")
    .selectAll("comments")
    .select(["name", "roles"]);
}

function createPlacer(site: Compiler, live: LiveArticle): (target: Target, was?: string) => Promise<Place> {
  let passages: Passage[] | undefined;
  return async (target, was) => {
    if (target.kind === "widget") return placeWidget(listWidgets(live), target.widget, was);
    passages ??= await readText(site, live);
    return placePassage(passages, target);
  };
}

/** The first reader of a comment after a new revision has it placed again, and that is kept. */
export async function describeComments(
  site: Compiler,
  live: LiveArticle,
  rows: Row[],
  viewer?: Actor,
): Promise<Comment[]> {
  const { id: articleId, live_revision } = live.article;
  const reactionsTo = await countReactions(
    site.db,
    articleId,
    rows.map(({ id }) => id),
    viewer?.id,
  );
  const locate = createPlacer(site, live);
  const comments: Comment[] = [];
  for (const row of rows) {
    let place: Place | null = JSON.parse(row.place ?? "null");
    if (row.target && row.placed_in !== live_revision) {
      place = await locate(JSON.parse(row.target), place?.was);
      await site.db
        .updateTable("comments")
        .set({ place: JSON.stringify(place), placed_in: live_revision ?? 0 })
        .where("id", "=", row.id)
        .execute();
      await setImmediate();
    }
    comments.push({ ...toPost(row, viewer), parent: row.parent_id, place, reactions: reactionsTo(row.id) });
  }
  return comments;
}

export async function requireComment(db: Database, articleId: string, id: string): Promise<Row> {
  const row = await selectComments(db)
    .where("comments.id", "=", id)
    .where("article_id", "=", articleId)
    .executeTakeFirst();
  if (row?.state !== "shown")
    throw notFound("That comment has been deleted or hidden. Reload the discussion.");
  return row;
}

export async function addComment(
  site: Site,
  live: LiveArticle,
  user: Actor,
  { body, parent, target }: { body: string; parent?: string; target?: Target },
): Promise<Row> {
  const place = target && (await createPlacer(site, live)(target));
  if (place?.state === "gone")
    throw new Refusal(
      422,
      `unknown-${place.kind}`,
      `That ${place.kind} is not in the published article. It may have changed: reload the page and choose again.`,
    );
  // The article's own words and their surroundings are kept, and not what the request said they were.
  const { quote, prefix, suffix } = place ?? {};
  const id = timeId();
  const words = written(body);
  return site.db.transaction().execute(async (db) => {
    const answered = parent ? await requireComment(db, live.article.id, parent) : undefined;
    const row: Tables["comments"] = {
      id,
      article_id: live.article.id,
      thread_id: answered?.thread_id ?? id,
      parent_id: parent || null,
      user_id: user.id,
      ...words,
      state: "shown",
      edited_at: null,
      target: target ? JSON.stringify({ ...target, quote, prefix, suffix }) : null,
      place: place ? JSON.stringify({ ...place, state: "here", was: quote ?? place.was }) : null,
      placed_in: live.article.live_revision ?? 0,
    };
    await db.insertInto("comments").values(row).execute();
    if (answered?.user_id) await notifyOfReply({ ...site, db }, live, answered.user_id, user, row);
    return { ...row, name: user.name, roles: JSON.stringify(user.roles) };
  });
}

export async function countComments(db: Database, articleId: string): Promise<number> {
  const { count } = await db
    .selectFrom("comments")
    .select(db.fn.countAll().as("count"))
    .where("article_id", "=", articleId)
    .where("state", "=", "shown")
    .executeTakeFirstOrThrow();
  return Number(count);
}
