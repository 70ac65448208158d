import { createRoute } from "@hono/zod-openapi";
import { z } from "zod";
import { banSchema, reasonSchema, reviewSchema } from "../../../schemas/community.ts";
import { moreSchema, pagingSchema } from "../../../schemas/paging.ts";
import { notFound, Refusal } from "../../base/refusal.ts";
import { actorOf, allow, holds, userOf } from "../../core/accounts/actor.ts";
import { audit } from "../../core/accounts/audit.ts";
import { findUser } from "../../core/accounts/users.ts";
import {
  type Api,
  createApi,
  cutPage,
  done,
  idParams,
  json,
  jsonBody,
  refused,
  smallJson,
} from "../../platform/http/api.ts";
import type { Site } from "../../platform/site.ts";
import { contributing, requirePost } from "./posts.ts";
import { listForReview } from "./review.ts";

const tags = ["Moderation"];

export function moderationRoutes(site: Site): Api {
  const { db } = site;
  const api = createApi();
  const moderator = allow(site, "moderator");

  api.openapi(
    createRoute({
      method: "post",
      path: "/api/posts/{id}/flags",
      tags,
      summary: "Report a comment or a request to the moderators",
      middleware: [allow(site, "reader"), smallJson, contributing(site.db, "reports", 20, 3600)],
      request: { params: idParams, body: jsonBody(reasonSchema) },
      responses: done,
    }),
    async (c) => {
      const [{ id }, { reason }] = [c.req.valid("param"), c.req.valid("json")];
      await requirePost(db, id);
      await db
        .insertInto("flags")
        .values({ post_id: id, user_id: userOf(c).id, reason })
        .onConflict((conflict) => conflict.columns(["post_id", "user_id"]).doUpdateSet({ reason }))
        .execute();
      return c.body(null, 204);
    },
  );

  api.openapi(
    createRoute({
      method: "get",
      path: "/api/moderation/posts",
      tags,
      summary: "Comments and requests, newest first",
      middleware: [moderator],
      request: {
        query: pagingSchema.extend({ show: z.enum(["reported", "hidden", "all"]).default("reported") }),
      },
      responses: {
        200: json(z.object({ posts: z.array(reviewSchema), more: moreSchema }), "One page"),
        ...refused,
      },
    }),
    async (c) => {
      const query = c.req.valid("query");
      const found = await listForReview(db, actorOf(c), { ...query, limit: query.limit + 1 });
      const { rows, more } = cutPage(c, found, query.limit, ({ id }) => id);
      return c.json({ posts: rows, more }, 200);
    },
  );

  api.openapi(
    createRoute({
      method: "put",
      path: "/api/moderation/posts/{id}",
      tags,
      summary: "Hide or show a comment or a request. Either closes its reports",
      middleware: [moderator, smallJson],
      request: { params: idParams, body: jsonBody(z.object({ hidden: z.boolean() })) },
      responses: done,
    }),
    async (c) => {
      const [{ id }, { hidden }] = [c.req.valid("param"), c.req.valid("json")];
      await db.transaction().execute(async (transaction) => {
        const { table } = await requirePost(transaction, id);
        await transaction
          .updateTable(table)
          .set({ state: hidden ? "hidden" : "shown" })
          .where("id", "=", id)
          .where("state", "!=", "deleted")
          .execute();
        await transaction.deleteFrom("flags").where("post_id", "=", id).execute();
        await audit(transaction, actorOf(c), hidden ? "post.hide" : "post.show", id);
      });
      site.changes.emit("comments");
      return c.body(null, 204);
    },
  );

  api.openapi(
    createRoute({
      method: "get",
      path: "/api/moderation/bans",
      tags,
      summary: "Who is banned",
      middleware: [moderator],
      request: { query: pagingSchema },
      responses: {
        200: json(z.object({ bans: z.array(banSchema), more: moreSchema }), "One page"),
        ...refused,
      },
    }),
    async (c) => {
      const { after = "", limit } = c.req.valid("query");
      const found = await db
        .selectFrom("bans")
        .innerJoin("users", "id", "user_id")
        .select(["id", "name", "reason"])
        .where("user_id", ">", after)
        .orderBy("user_id")
        .limit(limit + 1)
        .execute();
      const { rows, more } = cutPage(c, found, limit, ({ id }) => id);
      return c.json({ bans: rows, more }, 200);
    },
  );

  const newBanSchema = reasonSchema.extend({ hidePosts: z.boolean().default(false) });
  api.openapi(
    createRoute({
      method: "put",
      path: "/api/moderation/bans/{id}",
      tags,
      summary: "Ban an account from posting, reacting, voting and reporting",
      middleware: [moderator, smallJson],
      request: { params: idParams, body: jsonBody(newBanSchema) },
      responses: done,
    }),
    async (c) => {
      const { reason, hidePosts } = c.req.valid("json");
      await db.transaction().execute(async (transaction) => {
        const user = await findUser(transaction, c.req.valid("param").id);
        if (!user) throw notFound("There is no such account.");
        if (holds(user, "moderator"))
          throw new Refusal(
            409,
            "moderator",
            "A moderator or admin cannot be banned. An admin can take the role away first.",
          );
        await transaction
          .insertInto("bans")
          .values({ user_id: user.id, reason })
          .onConflict((conflict) => conflict.column("user_id").doUpdateSet({ reason }))
          .execute();
        for (const table of hidePosts ? (["comments", "requests"] as const) : []) {
          await transaction
            .updateTable(table)
            .set({ state: "hidden" })
            .where("user_id", "=", user.id)
            .execute();
          const posts = transaction.selectFrom(table).select("id").where("user_id", "=", user.id);
          await transaction.deleteFrom("flags").where("post_id", "in", posts).execute();
        }
        await audit(transaction, actorOf(c), "user.ban", user.name, reason);
      });
      if (hidePosts) site.changes.emit("comments");
      return c.body(null, 204);
    },
  );

  api.openapi(
    createRoute({
      method: "delete",
      path: "/api/moderation/bans/{id}",
      tags,
      summary: "Lift a ban",
      middleware: [moderator],
      request: { params: idParams },
      responses: done,
    }),
    async (c) => {
      await db.transaction().execute(async (transaction) => {
        const user = await findUser(transaction, c.req.valid("param").id);
        if (!user) throw notFound("There is no such account.");
        await transaction.deleteFrom("bans").where("user_id", "=", user.id).execute();
        await audit(transaction, actorOf(c), "user.unban", user.name);
      });
      return c.body(null, 204);
    },
  );

  return api;
}
