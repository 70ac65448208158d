/** Who may read which articles. */

import { type Expression, expressionBuilder, type SqlBool } from "kysely";
import type { Access } from "../../../schemas/articles.ts";
import { quote } from "../../base/diagnostics.ts";
import { Refusal } from "../../base/refusal.ts";
import { keyFor } from "../../formats/labels.ts";
import type { Database, Tables } from "../../platform/database/tables.ts";
import { type Actor, holds } from "../accounts/actor.ts";
import { groupsOfUser } from "../accounts/groups.ts";
import type { ArticleRow } from "./queries.ts";

/** A member is given by the groups that they are in. Authors can open any article in the editor. */
export type Reader = "stranger" | "author" | string[];

export async function readerOf(db: Database, actor: Actor | undefined): Promise<Reader> {
  if (!actor) return "stranger";
  return holds(actor, "author") ? "author" : groupsOfUser(db, actor.id);
}

export function groupsOf({ kept_to }: Pick<ArticleRow, "kept_to">): string[] {
  return JSON.parse(kept_to);
}

export function mayRead(reader: Reader, article: ArticleRow): boolean {
  if (article.access === "public" || reader === "author") return true;
  const groups = groupsOf(article);
  return reader !== "stranger" && (groups.length === 0 || groups.some((id) => reader.includes(id)));
}

/** `mayRead` as a condition, which all of the readers must meet. A group's ID holds no quote or wildcard. */
export function readableBy(...readers: Reader[]): Expression<SqlBool> {
  const eb = expressionBuilder<Tables, "articles">();
  return eb.and(
    readers
      .filter((reader) => reader !== "author")
      .map((reader) =>
        reader === "stranger"
          ? eb("access", "=", "public")
          : eb.or([eb("kept_to", "=", "[]"), ...reader.map((id) => eb("kept_to", "like", `%"${id}"%`))]),
      ),
  );
}

/** The readers with the fewest rights who can open an article. Its page shows only what all of them may see. */
export function leastReadersOf(article: ArticleRow): Reader[] {
  if (article.access === "public") return ["stranger"];
  const groups = groupsOf(article);
  return groups.length > 0 ? groups.map((id) => [id]) : [[]];
}

/** The columns to set. Groups make an article one for members, and a public one has none. */
export async function changeAudience(
  db: Database,
  before: ArticleRow | undefined,
  { access, groups }: { access?: Access; groups?: string[] },
): Promise<{ access?: Access; kept_to?: string }> {
  if (!groups?.length)
    return { ...(access && { access }), ...((groups || access === "public") && { kept_to: "[]" }) };
  if (access === "public")
    throw new Refusal(
      422,
      "bad-access",
      'A public article cannot be kept to groups. Set "access" to "members".',
    );
  const ids = [...new Set(groups.map(keyFor))].sort();
  const rows = await db.selectFrom("reader_groups").select("id").where("id", "in", ids).execute();
  const known = [...rows.map(({ id }) => id), ...(before ? groupsOf(before) : [])];
  const unknown = groups.find((name) => !known.includes(keyFor(name)));
  if (unknown !== undefined)
    throw new Refusal(
      422,
      "no-group",
      `There is no group ${quote(unknown)}. An admin can make it under People.`,
    );
  return { access: "members", kept_to: JSON.stringify(ids) };
}

export function describeAudience(article: ArticleRow): string {
  return [article.access, ...groupsOf(article)].join(", ");
}
