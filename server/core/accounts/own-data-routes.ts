/** A reader's own data: that of their account, and that of this browser's pseudonym. */
import { createRoute } from "@hono/zod-openapi";
import type { Context } from "hono";
import { z } from "zod";
import type { User } from "../../../schemas/accounts.ts";
import type { Site } from "../../app/open.ts";
import { eraseContributions } from "../../features/community/erase.ts";
import { findBan, tags } from "../../features/community/posts.ts";
import { asJson, pagesOfReaders, toBody } from "../../features/statements/pages.ts";
import { dropPseudonym, knownPseudonym } from "../../features/statements/reader.ts";
import { forget } from "../../features/statements/retention.ts";
import { timeOfId } from "../../platform/database/ids.ts";
import type { Database } from "../../platform/database/tables.ts";
import { withoutSecrets } from "../../platform/handlers/secrets.ts";
import { type Api, createApi, done, download, refused } from "../../platform/http/api.ts";
import { clientAddress, rateLimit } from "../../platform/http/rate-limit.ts";
import { identify, operator, requireRole } from "./actor.ts";
import { audit } from "./audit.ts";
import { keepAnAdmin } from "./users.ts";

const path = "/api/reader/data";

export function ownDataRoutes(site: Site): Api {
  const { db } = site;
  const api = createApi();
  const countUse = rateLimit(site, "exports and erasures", 30, 3600);

  async function identifyOwner(c: Context): Promise<{ user?: User; readers: string[] }> {
    const actor = await identify(site, c);
    // A token that has lapsed must not be told that its account's data is gone.
    if (c.req.header("Authorization")?.startsWith("Bearer ")) requireRole(actor, "reader");
    await countUse(actor?.id ?? clientAddress(c, site.settings));
    const readers = [actor?.id, knownPseudonym(c)].filter((id) => id !== undefined);
    return { user: actor?.id === operator.id ? undefined : actor, readers };
  }

  api.openapi(
    createRoute({
      method: "get",
      path,
      tags,
      summary: "Export one's own data",
      security: [],
      responses: { 200: { description: "A JSON file" }, ...refused },
    }),
    async (c) => {
      const { user, readers } = await identifyOwner(c);
      const parts = asJson(pagesOfReaders(db, readers), user && (await readContributions(db, user)));
      return c.body(toBody(parts), 200, download("application/json; charset=utf-8", "cuebook-data.json"));
    },
  );

  api.openapi(
    createRoute({
      method: "delete",
      path,
      tags,
      summary: "Erase one's own data",
      security: [],
      request: {
        query: z.object({ account: z.stringbool().default(false).describe("Remove the account too.") }),
      },
      responses: done,
    }),
    async (c) => {
      const { user, readers } = await identifyOwner(c);
      const { account } = c.req.valid("query");
      if (account) {
        const leaving = requireRole(user, "reader");
        await db.transaction().execute((transaction) => keepAnAdmin(transaction, leaving));
      }
      // The account goes last, so that an erasure that is cut off can be asked for again.
      for (const reader of readers) await forget(db, { reader });
      if (user)
        await db.transaction().execute(async (transaction) => {
          await eraseContributions(transaction, user.id);
          if (!account) return;
          await keepAnAdmin(transaction, user);
          await transaction.deleteFrom("users").where("id", "=", user.id).execute();
          await audit(transaction, { ...user, name: "A former reader" }, "user.leave", user.id);
        });
      dropPseudonym(c);
      return c.body(null, 204);
    },
  );

  return api;
}

async function readContributions(db: Database, account: User): Promise<object> {
  const { id } = account;
  const dated = <Row extends { id: string }>(rows: Row[]) =>
    rows.map((row) => ({ ...row, createdAt: timeOfId(row.id) }));
  const comments = await db
    .selectFrom("comments")
    .innerJoin("articles", "articles.id", "article_id")
    .select([
      "comments.id",
      "slug as article",
      "parent_id as parent",
      "target",
      "body",
      "state",
      "edited_at as editedAt",
    ])
    .where("user_id", "=", id)
    .orderBy("comments.id")
    .execute();
  const saved = await db
    .selectFrom("reader_states")
    .innerJoin("articles", "articles.id", "article_id")
    .select(["slug", "entries"])
    .where("user_id", "=", id)
    .execute();
  const handled = await db
    .selectFrom("live_states")
    .innerJoin("articles", "articles.id", "article_id")
    .select(["slug", "state"])
    .where("user_id", "=", id)
    .execute();
  return {
    account,
    state: saved.map(({ slug, entries }) => ({ article: slug, entries: JSON.parse(entries) })),
    handlerState: handled.map(({ slug, state }) => ({
      article: slug,
      state: withoutSecrets(JSON.parse(state)),
    })),
    ban: (await findBan(db, id)) ?? null,
    comments: dated(comments).map((comment) => ({
      ...comment,
      target: JSON.parse(comment.target ?? "null"),
    })),
    requests: dated(
      await db
        .selectFrom("requests")
        .select(["id", "title", "body", "status", "state"])
        .where("user_id", "=", id)
        .execute(),
    ),
    votes: await db.selectFrom("votes").select("request_id as request").where("user_id", "=", id).execute(),
    reports: await db
      .selectFrom("flags")
      .select(["post_id as post", "reason"])
      .where("user_id", "=", id)
      .execute(),
    reactions: await db
      .selectFrom("reactions")
      .innerJoin("articles", "articles.id", "article_id")
      .select(["slug as article", "comment_id as comment", "kind"])
      .where("user_id", "=", id)
      .execute(),
    bookmarks: await db
      .selectFrom("bookmarks")
      .innerJoin("articles", "articles.id", "article_id")
      .select(["slug as article", "anchor", "finished"])
      .where("user_id", "=", id)
      .execute(),
  };
}
