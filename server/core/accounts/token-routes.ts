import { randomBytes } from "node:crypto";
import { createRoute } from "@hono/zod-openapi";
import { z } from "zod";
import { lineSchema, tokenSchema } from "../../../schemas/accounts.ts";
import { sha256 } from "../../base/hash.ts";
import { notFound, Refusal } from "../../base/refusal.ts";
import { timeId } from "../../platform/database/ids.ts";
import {
  type Api,
  createApi,
  done,
  idParams,
  json,
  jsonBody,
  refused,
  smallJson,
} from "../../platform/http/api.ts";
import type { Site } from "../../platform/site.ts";
import { allow, userOf } from "./actor.ts";
import { audit } from "./audit.ts";

const tags = ["Tokens"];
const path = "/api/account/tokens";
const mostTokens = 100;

export function tokenRoutes(site: Site): Api {
  const { db } = site;
  const api = createApi();
  const signedIn = allow(site, "reader");
  const tokensOf = (userId: string) =>
    db
      .selectFrom("tokens")
      .select(["id", "name", "created_at as createdAt"])
      .where("user_id", "=", userId)
      .orderBy("id")
      .execute();

  api.openapi(
    createRoute({
      method: "get",
      path,
      tags,
      summary: "One's API tokens",
      middleware: [signedIn],
      responses: {
        200: json(z.object({ tokens: z.array(tokenSchema) }), "Without their secrets"),
        ...refused,
      },
    }),
    async (c) => c.json({ tokens: await tokensOf(userOf(c).id) }, 200),
  );

  api.openapi(
    createRoute({
      method: "post",
      path,
      tags,
      summary: "Make a token that acts with one's own roles",
      middleware: [signedIn, smallJson],
      request: { body: jsonBody(z.object({ name: lineSchema })) },
      responses: { 201: json(tokenSchema, "With its secret, which is not shown again"), ...refused },
    }),
    async (c) => {
      const user = userOf(c);
      if ((await tokensOf(user.id)).length >= mostTokens)
        throw new Refusal(409, "too-many-tokens", `You have ${mostTokens} tokens. Revoke one first.`);
      const token = `cuebook_${randomBytes(24).toString("base64url")}`;
      const made = { id: timeId(), name: c.req.valid("json").name, createdAt: new Date().toISOString() };
      await db.transaction().execute(async (transaction) => {
        await transaction
          .insertInto("tokens")
          .values({
            id: made.id,
            name: made.name,
            created_at: made.createdAt,
            hash: sha256(token),
            user_id: user.id,
          })
          .execute();
        await audit(transaction, user, "token.create", made.name);
      });
      return c.json({ ...made, token }, 201);
    },
  );

  api.openapi(
    createRoute({
      method: "delete",
      path: `${path}/{id}`,
      tags,
      summary: "Revoke a token",
      middleware: [signedIn],
      request: { params: idParams },
      responses: done,
    }),
    async (c) => {
      const user = userOf(c);
      await db.transaction().execute(async (transaction) => {
        const gone = await transaction
          .deleteFrom("tokens")
          .where("id", "=", c.req.valid("param").id)
          .where("user_id", "=", user.id)
          .returning("name")
          .executeTakeFirst();
        if (!gone) throw notFound("You have no such token.");
        await audit(transaction, user, "token.revoke", gone.name);
      });
      return c.body(null, 204);
    },
  );

  return api;
}
