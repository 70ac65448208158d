/** The board of feature requests. */
import { createRoute } from "@hono/zod-openapi";
import { z } from "zod";
import {
  offsetSchema,
  requestSchema,
  requestStatusSchema,
  saveRequestSchema,
} from "../../../schemas/community.ts";
import { moreSchema, pagingSchema } from "../../../schemas/paging.ts";
import { actorOf, allow, holds, identify, userOf } from "../../core/accounts/actor.ts";
import { audit } from "../../core/accounts/audit.ts";
import { timeId } from "../../platform/database/ids.ts";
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
import { eraseRequest } from "./erase.ts";
import { contributing, editing, postJson, requireOwn, requirePost, tags, toPost, written } from "./posts.ts";

const path = "/api/requests";
const listQuery = pagingSchema.extend({
  after: offsetSchema,
  status: requestStatusSchema.optional(),
  order: z.enum(["votes", "newest"]).default("votes"),
});

export function requestRoutes(site: Site): Api {
  const { db } = site;
  const api = createApi();
  const signedIn = allow(site, "reader");

  api.openapi(
    createRoute({
      method: "get",
      path,
      tags,
      summary: "Feature requests",
      security: [],
      request: { query: listQuery },
      responses: {
        200: json(z.object({ requests: z.array(requestSchema), more: moreSchema }), "One page"),
        ...refused,
      },
    }),
    async (c) => {
      const { after, limit, status, order } = c.req.valid("query");
      const viewer = await identify(site, c);
      const found = await db
        .selectFrom("requests")
        .leftJoin("users", "users.id", "requests.user_id")
        .selectAll("requests")
        .select((eb) => {
          const votes = eb
            .selectFrom("votes")
            .select(eb.fn.countAll().as("count"))
            .whereRef("request_id", "=", "requests.id");
          return [
            "name",
            "roles",
            votes.as("votes"),
            votes.where("votes.user_id", "=", viewer?.id ?? "").as("voted"),
          ];
        })
        .$if(!holds(viewer, "moderator"), (query) =>
          query.where((eb) => eb("state", "=", "shown").or("requests.user_id", "=", viewer?.id ?? "")),
        )
        .$if(Boolean(status), (query) => query.where("status", "=", status ?? "open"))
        .$if(order === "votes", (query) => query.orderBy("votes", "desc"))
        .orderBy("requests.id", "desc")
        .limit(limit + 1)
        .offset(after)
        .execute();
      const { rows, more } = cutPage(c, found, limit, () => String(after + limit));
      const requests = rows.map((row) => ({
        ...toPost(row, viewer),
        title: row.title,
        status: row.status,
        votes: Number(row.votes),
        voted: Number(row.voted) > 0,
      }));
      return c.json({ requests, more }, 200);
    },
  );

  api.openapi(
    createRoute({
      method: "post",
      path,
      tags,
      summary: "Ask for a feature, and vote for it",
      middleware: [signedIn, postJson, contributing(site.db, "feature requests", 10, 3600)],
      request: { body: jsonBody(saveRequestSchema) },
      responses: { 201: json(idParams, "Its ID"), ...refused },
    }),
    async (c) => {
      const { title, body } = c.req.valid("json");
      const row = { id: timeId(), user_id: userOf(c).id, title, ...written(body) };
      await db.transaction().execute(async (transaction) => {
        await transaction
          .insertInto("requests")
          .values({ ...row, state: "shown", status: "open" })
          .execute();
        await transaction.insertInto("votes").values({ request_id: row.id, user_id: row.user_id }).execute();
      });
      return c.json({ id: row.id }, 201);
    },
  );

  api.openapi(
    createRoute({
      method: "put",
      path: `${path}/{id}`,
      tags,
      summary: "Edit one's own request",
      middleware: [signedIn, postJson, editing(db)],
      request: { params: idParams, body: jsonBody(saveRequestSchema) },
      responses: done,
    }),
    async (c) => {
      const [{ id }, { title, body }] = [c.req.valid("param"), c.req.valid("json")];
      await requireOwn(db, "requests", id, userOf(c));
      await db
        .updateTable("requests")
        .set({ title, ...written(body), edited_at: new Date().toISOString() })
        .where("id", "=", id)
        .execute();
      return c.body(null, 204);
    },
  );

  api.openapi(
    createRoute({
      method: "delete",
      path: `${path}/{id}`,
      tags,
      summary: "Delete one's own request",
      middleware: [signedIn],
      request: { params: idParams },
      responses: done,
    }),
    async (c) => {
      const { id } = c.req.valid("param");
      await requireOwn(db, "requests", id, userOf(c));
      await db.transaction().execute((transaction) => eraseRequest(transaction, id));
      return c.body(null, 204);
    },
  );

  api.openapi(
    createRoute({
      method: "put",
      path: `${path}/{id}/vote`,
      tags,
      summary: "Give or take back one's vote",
      middleware: [signedIn, smallJson, contributing(site.db, "votes", 60, 60)],
      request: { params: idParams, body: jsonBody(z.object({ on: z.boolean() })) },
      responses: done,
    }),
    async (c) => {
      const vote = { request_id: c.req.valid("param").id, user_id: userOf(c).id };
      await requirePost(db, vote.request_id, ["requests"]);
      if (c.req.valid("json").on)
        await db
          .insertInto("votes")
          .values(vote)
          .onConflict((conflict) => conflict.doNothing())
          .execute();
      else
        await db
          .deleteFrom("votes")
          .where((eb) => eb.and(vote))
          .execute();
      return c.body(null, 204);
    },
  );

  api.openapi(
    createRoute({
      method: "put",
      path: `${path}/{id}/status`,
      tags,
      summary: "Set a request's status",
      middleware: [allow(site, "moderator"), smallJson],
      request: { params: idParams, body: jsonBody(z.object({ status: requestStatusSchema })) },
      responses: done,
    }),
    async (c) => {
      const [{ id }, { status }] = [c.req.valid("param"), c.req.valid("json")];
      await db.transaction().execute(async (transaction) => {
        await requirePost(transaction, id, ["requests"]);
        await transaction.updateTable("requests").set({ status }).where("id", "=", id).execute();
        await audit(transaction, actorOf(c), "request.status", id, status);
      });
      return c.body(null, 204);
    },
  );

  return api;
}
