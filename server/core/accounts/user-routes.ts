/** What admins do: people, their roles, invitations and the audit log. */

import { createRoute } from "@hono/zod-openapi";
import { z } from "zod";
import {
  auditListSchema,
  invitationSchema,
  linkSchema,
  nameSchema,
  rolesSchema,
  type User,
  userListSchema,
} from "../../../schemas/accounts.ts";
import { pagingSchema } from "../../../schemas/paging.ts";
import { notFound } from "../../base/refusal.ts";
import { timeOfId } from "../../platform/database/ids.ts";
import { contains } from "../../platform/database/like.ts";
import type { Database } from "../../platform/database/tables.ts";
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
import { actorOf, allow } from "./actor.ts";
import { audit } from "./audit.ts";
import { mailLink } from "./letters.ts";
import { createLink, revokeLink, toLink } from "./links.ts";
import { findUser, keepAnAdmin, renameUser, storedRoles, toUser } from "./users.ts";

const tags = ["People"];

export function userRoutes(site: Site): Api {
  const { db, settings } = site;
  const api = createApi();
  const admin = allow(site, "admin");
  const madeLink = { 201: json(linkSchema, "With its URL, which is not shown again"), ...refused };

  const withUser = <Result>(
    id: string,
    act: (transaction: Database, user: User) => Promise<Result>,
  ): Promise<Result> =>
    db.transaction().execute(async (transaction) => {
      const user = await findUser(transaction, id);
      if (!user) throw notFound("There is no such user.");
      return act(transaction, user);
    });

  api.openapi(
    createRoute({
      method: "get",
      path: "/api/users",
      tags,
      summary: "List users by email address",
      middleware: [admin],
      request: {
        query: pagingSchema.extend({
          q: z.string().max(100).optional().describe("Part of a name or address."),
          group: z.string().max(200).optional().describe("The ID of a group that they are in."),
        }),
      },
      responses: { 200: json(userListSchema, "One page"), ...refused },
    }),
    async (c) => {
      const { after = "", limit, q = "", group } = c.req.valid("query");
      const found = await db
        .selectFrom("users")
        .selectAll()
        .where("email", ">", after)
        .$if(group !== undefined, (query) =>
          query.where(
            "id",
            "in",
            db
              .selectFrom("memberships")
              .select("user_id")
              .where("group_id", "=", group ?? ""),
          ),
        )
        .where((eb) => eb.or([contains("name", q), contains("email", q)]))
        .orderBy("email")
        .limit(limit + 1)
        .execute();
      const { rows, more } = cutPage(c, found, limit, ({ email }) => email);
      return c.json({ users: rows.map(toUser), more }, 200);
    },
  );

  api.openapi(
    createRoute({
      method: "put",
      path: "/api/users/{id}/roles",
      tags,
      summary: "Set a user's roles",
      middleware: [admin, smallJson],
      request: { params: idParams, body: jsonBody(z.object({ roles: rolesSchema })) },
      responses: done,
    }),
    async (c) => {
      const { roles } = c.req.valid("json");
      await withUser(c.req.valid("param").id, async (transaction, user) => {
        if (!roles.includes("admin")) await keepAnAdmin(transaction, user);
        await transaction
          .updateTable("users")
          .set({ roles: storedRoles(roles) })
          .where("id", "=", user.id)
          .execute();
        await audit(
          transaction,
          actorOf(c),
          "user.roles",
          user.name,
          `${user.roles.join(", ") || "reader"} → ${roles.join(", ") || "reader"}`,
        );
      });
      return c.body(null, 204);
    },
  );

  api.openapi(
    createRoute({
      method: "put",
      path: "/api/users/{id}/name",
      tags,
      summary: "Rename a user",
      middleware: [admin, smallJson],
      request: { params: idParams, body: jsonBody(nameSchema) },
      responses: done,
    }),
    async (c) => {
      await withUser(c.req.valid("param").id, (transaction, user) =>
        renameUser(transaction, actorOf(c), user, c.req.valid("json").name),
      );
      return c.body(null, 204);
    },
  );

  api.openapi(
    createRoute({
      method: "delete",
      path: "/api/users/{id}",
      tags,
      summary: "Remove an account; its articles and packs stay",
      middleware: [admin],
      request: { params: idParams },
      responses: done,
    }),
    async (c) => {
      await withUser(c.req.valid("param").id, async (transaction, user) => {
        await keepAnAdmin(transaction, user);
        for (const keeper of site.keepers) await keeper.eraseAccount?.(transaction, user.id);
        await transaction.deleteFrom("users").where("id", "=", user.id).execute();
        await audit(transaction, actorOf(c), "user.remove", user.name);
      });
      site.changes.emit("comments");
      return c.body(null, 204);
    },
  );

  api.openapi(
    createRoute({
      method: "post",
      path: "/api/users/{id}/reset-link",
      tags,
      summary: "Make a password-reset link",
      middleware: [admin],
      request: { params: idParams },
      responses: madeLink,
    }),
    async (c) => {
      const link = await withUser(c.req.valid("param").id, async (transaction, { id, name, email }) => {
        await audit(transaction, actorOf(c), "user.reset-link", name);
        return createLink({ db: transaction, settings }, { kind: "reset", email, roles: [], userId: id });
      });
      return c.json(link, 201);
    },
  );

  api.openapi(
    createRoute({
      method: "post",
      path: "/api/invitations",
      tags,
      summary: "Make an invitation link, and mail it if it names an address",
      middleware: [admin, smallJson],
      request: { body: jsonBody(invitationSchema) },
      responses: madeLink,
    }),
    async (c) => {
      const invitation = c.req.valid("json");
      const link = await db.transaction().execute(async (transaction) => {
        await audit(
          transaction,
          actorOf(c),
          "user.invite",
          invitation.email ?? "anyone with the link",
          invitation.roles.join(", ") || "reader",
        );
        const made = await createLink({ db: transaction, settings }, { kind: "invitation", ...invitation });
        return invitation.email && (await mailLink({ ...site, db: transaction }, made))
          ? { ...made, mailed: true }
          : made;
      });
      return c.json(link, 201);
    },
  );

  api.openapi(
    createRoute({
      method: "get",
      path: "/api/invitations",
      tags,
      summary: "Invitations that can still be used",
      middleware: [admin],
      responses: { 200: json(z.object({ invitations: z.array(linkSchema) }), "All of them"), ...refused },
    }),
    async (c) => {
      const rows = await db
        .selectFrom("links")
        .selectAll()
        .where("kind", "=", "invitation")
        .where("expires_at", ">", new Date().toISOString())
        .orderBy("expires_at")
        .execute();
      return c.json({ invitations: rows.map(toLink) }, 200);
    },
  );

  api.openapi(
    createRoute({
      method: "delete",
      path: "/api/invitations/{id}",
      tags,
      summary: "Revoke an invitation",
      middleware: [admin],
      request: { params: idParams },
      responses: done,
    }),
    async (c) => {
      await db.transaction().execute((transaction) => revokeLink(transaction, c.req.valid("param").id));
      return c.body(null, 204);
    },
  );

  api.openapi(
    createRoute({
      method: "get",
      path: "/api/audit",
      tags,
      summary: "The audit log, newest first",
      middleware: [admin],
      request: { query: pagingSchema },
      responses: { 200: json(auditListSchema, "One page"), ...refused },
    }),
    async (c) => {
      const { after = "9", limit } = c.req.valid("query");
      const found = await db
        .selectFrom("audit")
        .select(["id", "actor", "action", "subject", "detail"])
        .where("id", "<", after)
        .orderBy("id", "desc")
        .limit(limit + 1)
        .execute();
      const { rows, more } = cutPage(c, found, limit, ({ id }) => id);
      return c.json({ entries: rows.map((row) => ({ ...row, at: timeOfId(row.id) })), more }, 200);
    },
  );

  return api;
}
