import { createRoute } from "@hono/zod-openapi";
import { z } from "zod";
import {
  bodySchema,
  commentListSchema,
  commentSchema,
  communitySchema,
  newCommentSchema,
  reactSchema,
} from "../../../schemas/community.ts";
import { pagingSchema } from "../../../schemas/paging.ts";
import { allow, holds, identify, userOf } from "../../core/accounts/actor.ts";
import { requireLive } from "../../core/articles/live.ts";
import { listWidgets } from "../../core/articles/widgets.ts";
import {
  type Api,
  createApi,
  cutPage,
  done,
  idParams,
  json,
  jsonBody,
  refused,
  slugParams,
  smallJson,
} from "../../platform/http/api.ts";
import type { Site } from "../../platform/site.ts";
import { addComment, describeComments, requireComment, selectComments } from "./comments.ts";
import { eraseComment } from "./erase.ts";
import { contributing, editing, findBan, postJson, requireOwn, tags, written } from "./posts.ts";
import { countReactions } from "./reactions.ts";

export function commentRoutes(site: Site): Api {
  const { db } = site;
  const api = createApi();
  const signedIn = allow(site, "reader");

  api.openapi(
    createRoute({
      method: "get",
      path: "/api/articles/{slug}/community",
      tags,
      summary: "An article's reactions, its widgets, and what the reader may do",
      security: [],
      request: { params: slugParams },
      responses: { 200: json(communitySchema, "For the discussion panel"), ...refused },
    }),
    async (c) => {
      const live = await requireLive(site, c, c.req.valid("param").slug);
      const viewer = await identify(site, c);
      const me = viewer
        ? {
            name: viewer.name,
            moderator: holds(viewer, "moderator"),
            banned: Boolean(await findBan(db, viewer.id)),
          }
        : null;
      const reactionsTo = await countReactions(db, live.article.id, [""], viewer?.id);
      return c.json({ me, reactions: reactionsTo(""), widgets: listWidgets(live) }, 200);
    },
  );

  api.openapi(
    createRoute({
      method: "put",
      path: "/api/articles/{slug}/reactions",
      tags,
      summary: "Give or take back a reaction",
      middleware: [signedIn, smallJson, contributing(site.db, "reactions", 60, 60)],
      request: { params: slugParams, body: jsonBody(reactSchema) },
      responses: done,
    }),
    async (c) => {
      const { article } = await requireLive(site, c, c.req.valid("param").slug);
      const { kind, on, comment = "" } = c.req.valid("json");
      if (comment) await requireComment(db, article.id, comment);
      const row = { article_id: article.id, comment_id: comment, kind, user_id: userOf(c).id };
      if (on)
        await db
          .insertInto("reactions")
          .values(row)
          .onConflict((conflict) => conflict.doNothing())
          .execute();
      else
        await db
          .deleteFrom("reactions")
          .where((eb) => eb.and(row))
          .execute();
      return c.body(null, 204);
    },
  );

  api.openapi(
    createRoute({
      method: "get",
      path: "/api/articles/{slug}/comments",
      tags,
      summary: "Comments, thread by thread, oldest first",
      security: [],
      request: { params: slugParams, query: pagingSchema },
      responses: { 200: json(commentListSchema, "One page. A reply always follows its parent"), ...refused },
    }),
    async (c) => {
      const live = await requireLive(site, c, c.req.valid("param").slug);
      const { after = "", limit } = c.req.valid("query");
      const [thread = "", id = ""] = after.split("_");
      const found = await selectComments(db)
        .where("article_id", "=", live.article.id)
        .where((eb) => eb(eb.refTuple("thread_id", "comments.id"), ">", eb.tuple(thread, id)))
        .orderBy("thread_id")
        .orderBy("comments.id")
        .limit(limit + 1)
        .execute();
      const { rows, more } = cutPage(c, found, limit, (row) => `${row.thread_id}_${row.id}`);
      return c.json(
        { comments: await describeComments(site, live, rows, await identify(site, c)), more },
        200,
      );
    },
  );

  api.openapi(
    createRoute({
      method: "post",
      path: "/api/articles/{slug}/comments",
      tags,
      summary: "Comment on an article, a passage or a widget, or reply",
      middleware: [signedIn, postJson, contributing(site.db, "comments", 20, 600)],
      request: { params: slugParams, body: jsonBody(newCommentSchema) },
      responses: { 201: json(commentSchema, "The comment"), ...refused },
    }),
    async (c) => {
      const live = await requireLive(site, c, c.req.valid("param").slug);
      const row = await addComment(site, live, userOf(c), c.req.valid("json"));
      site.changes.emit("comments", live.article.id);
      return c.json(commentSchema.parse((await describeComments(site, live, [row], userOf(c)))[0]), 201);
    },
  );

  const editSchema = z.object({ body: bodySchema });
  api.openapi(
    createRoute({
      method: "put",
      path: "/api/comments/{id}",
      tags,
      summary: "Edit one's own comment",
      middleware: [signedIn, postJson, editing(db)],
      request: { params: idParams, body: jsonBody(editSchema) },
      responses: {
        200: json(commentSchema.pick({ body: true, html: true, editedAt: true }), "Its new words"),
        ...refused,
      },
    }),
    async (c) => {
      const { id } = c.req.valid("param");
      await requireOwn(db, "comments", id, userOf(c));
      const [words, editedAt] = [written(c.req.valid("json").body), new Date().toISOString()];
      await db
        .updateTable("comments")
        .set({ ...words, edited_at: editedAt })
        .where("id", "=", id)
        .where("user_id", "=", userOf(c).id)
        .execute();
      return c.json({ ...words, editedAt }, 200);
    },
  );

  api.openapi(
    createRoute({
      method: "delete",
      path: "/api/comments/{id}",
      tags,
      summary: "Delete one's own comment; its replies stay",
      middleware: [signedIn],
      request: { params: idParams },
      responses: done,
    }),
    async (c) => {
      const { id } = c.req.valid("param");
      await requireOwn(db, "comments", id, userOf(c));
      await db.transaction().execute((transaction) => eraseComment(transaction, id));
      site.changes.emit("comments");
      return c.body(null, 204);
    },
  );

  return api;
}
