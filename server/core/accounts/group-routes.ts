/** Groups, such as a class, which articles can be kept to. */

import { createRoute } from "@hono/zod-openapi";
import { z } from "zod";
import { groupSchema, linkSchema, nameSchema } from "../../../schemas/accounts.ts";
import { quote } from "../../base/diagnostics.ts";
import { notFound, Refusal } from "../../base/refusal.ts";
import { keyFor } from "../../formats/labels.ts";
import type { Database } from "../../platform/database/tables.ts";
import type { Api } from "../../platform/http/api.ts";
import { createApi, done, idParams, json, jsonBody, refused, smallJson } from "../../platform/http/api.ts";
import type { Site } from "../../platform/site.ts";
import { actorOf, allow } from "./actor.ts";
import { audit } from "./audit.ts";
import { addGroup, joinGroup } from "./groups.ts";
import { createLink } from "./links.ts";
import { findUser } from "./users.ts";

const tags = ["People"];

export function groupRoutes(site: Site): Api {
  const { db, settings } = site;
  const api = createApi();
  const admin = allow(site, "admin");

  const withGroup = <Result>(
    id: string,
    act: (transaction: Database, name: string) => Promise<Result>,
  ): Promise<Result> =>
    db.transaction().execute(async (transaction) => {
      const group = await transaction
        .selectFrom("reader_groups")
        .select("name")
        .where("id", "=", id)
        .executeTakeFirst();
      if (!group) throw notFound("There is no such group.");
      return act(transaction, group.name);
    });
  const onGroup = <Method extends "post" | "delete", Path extends string>(
    method: Method,
    path: Path,
    summary: string,
  ) =>
    createRoute({
      method,
      path,
      tags,
      summary,
      middleware: [admin],
      request: { params: idParams },
      responses: done,
    });
  const endLinks = (transaction: Database, id: string): Promise<unknown> =>
    transaction.deleteFrom("links").where("group_id", "=", id).execute();

  api.openapi(
    createRoute({
      method: "get",
      path: "/api/groups",
      tags,
      summary: "List the groups",
      middleware: [allow(site, "author")],
      responses: { 200: json(z.object({ groups: z.array(groupSchema) }), "All of them"), ...refused },
    }),
    async (c) => {
      const rows = await db
        .selectFrom("reader_groups")
        .select(({ selectFrom, fn }) => [
          "id",
          "name",
          selectFrom("memberships")
            .select(fn.countAll().as("count"))
            .whereRef("group_id", "=", "reader_groups.id")
            .as("members"),
          selectFrom("links")
            .select("expires_at")
            .whereRef("group_id", "=", "reader_groups.id")
            .where("kind", "=", "group")
            .where("expires_at", ">", new Date().toISOString())
            .limit(1)
            .as("openUntil"),
        ])
        .orderBy("id")
        .execute();
      return c.json({ groups: rows.map((row) => ({ ...row, members: Number(row.members) })) }, 200);
    },
  );

  api.openapi(
    createRoute({
      method: "post",
      path: "/api/groups",
      tags,
      summary: "Make a group",
      middleware: [admin, smallJson],
      request: { body: jsonBody(nameSchema) },
      responses: { 201: json(groupSchema, "Its ID is made from its name"), ...refused },
    }),
    async (c) => {
      const { name } = c.req.valid("json");
      const id = keyFor(name);
      if (!id) throw new Refusal(422, "bad-name", "A group's name needs a letter or a digit.");
      await db.transaction().execute(async (transaction) => {
        if (!(await addGroup(transaction, actorOf(c), id, name)))
          throw new Refusal(
            409,
            "exists",
            `There is already a group like ${quote(name)}. Choose another name.`,
          );
        // Schools use a class's name again each year.
        const kept = await transaction
          .selectFrom("articles")
          .select("slug")
          .where("kept_to", "like", `%"${id}"%`)
          .orderBy("slug")
          .limit(10)
          .execute();
        if (kept.length > 0)
          throw new Refusal(
            409,
            "name-in-use",
            `A deleted group had that name, and the new one could read its articles: ${quote(kept.map(({ slug }) => slug))}. Add the year to the name, or choose other readers for those articles first.`,
          );
      });
      return c.json({ id, name, members: 0, openUntil: null }, 201);
    },
  );

  api.openapi(
    onGroup("delete", "/api/groups/{id}", "Delete a group; its articles stay closed to others"),
    async (c) => {
      const { id } = c.req.valid("param");
      await withGroup(id, async (transaction, name) => {
        await transaction.deleteFrom("reader_groups").where("id", "=", id).execute();
        await audit(transaction, actorOf(c), "group.delete", name);
      });
      return c.body(null, 204);
    },
  );

  api.openapi(
    {
      ...onGroup(
        "post",
        "/api/groups/{id}/link",
        "Make a joining link for any number of people, and end the last one",
      ),
      responses: { 201: json(linkSchema, "With its URL, which is not shown again"), ...refused },
    },
    async (c) => {
      const { id } = c.req.valid("param");
      const link = await withGroup(id, async (transaction, name) => {
        await endLinks(transaction, id);
        await audit(transaction, actorOf(c), "group.open", name);
        return createLink({ db: transaction, settings }, { kind: "group", roles: [], groupId: id });
      });
      return c.json(link, 201);
    },
  );

  api.openapi(onGroup("delete", "/api/groups/{id}/link", "End the joining link"), async (c) => {
    const { id } = c.req.valid("param");
    await withGroup(id, async (transaction, name) => {
      await endLinks(transaction, id);
      await audit(transaction, actorOf(c), "group.close", name);
    });
    return c.body(null, 204);
  });

  for (const [method, summary] of [
    ["put", "Add someone to a group"],
    ["delete", "Take someone out of a group"],
  ] as const)
    api.openapi(
      createRoute({
        method,
        path: "/api/groups/{id}/members/{user}",
        tags,
        summary,
        middleware: [admin],
        request: { params: idParams.extend({ user: z.string() }) },
        responses: done,
      }),
      async (c) => {
        const { id: group_id, user: user_id } = c.req.valid("param");
        await withGroup(group_id, async (transaction, name) => {
          const user = await findUser(transaction, user_id);
          if (!user) throw notFound("There is no such user.");
          if (method === "put") await joinGroup(transaction, { group_id }, user_id);
          else
            await transaction
              .deleteFrom("memberships")
              .where((eb) => eb.and({ group_id, user_id }))
              .execute();
          await audit(
            transaction,
            actorOf(c),
            method === "put" ? "group.add" : "group.remove",
            name,
            user.name,
          );
        });
        return c.body(null, 204);
      },
    );

  return api;
}
