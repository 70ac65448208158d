/** A reader's own data: that of their account, and that of this browser's pseudonym. */

import { createRoute } from "@hono/zod-openapi";
import type { Context } from "hono";
import { z } from "zod";
import type { User } from "../../../schemas/accounts.ts";
import { type Api, createApi, done, download, refused } from "../../platform/http/api.ts";
import { clientAddress, rateLimit } from "../../platform/http/rate-limit.ts";
import { asJson, toBody } from "../../platform/http/stream.ts";
import type { Site } from "../../platform/site.ts";
import { identify, operator, requireRole } from "./actor.ts";
import { audit } from "./audit.ts";
import { groupsOfUser } from "./groups.ts";
import { keepAnAdmin } from "./users.ts";

const tags = ["Community"];
const path = "/api/reader/data";

export function ownDataRoutes(site: Site): Api {
  const { db, keepers } = site;
  const api = createApi();
  const countUse = rateLimit(site.db, "exports and erasures", 30, 3600);
  const countShared = rateLimit(site.db, "exports and erasures", 200, 3600);

  async function identifyOwner(c: Context): Promise<{ user?: User; actorId?: string }> {
    const actor = await identify(site, c);
    // A token that has lapsed must not be told that its account's data is gone.
    if (c.req.header("Authorization")?.startsWith("Bearer ")) requireRole(actor, "reader");
    await (actor ? countUse(actor.id) : countShared(clientAddress(c, site.settings)));

    return { user: actor?.id === operator.id ? undefined : actor, actorId: actor?.id };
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
      const { user, actorId } = await identifyOwner(c);
      const [held, lists] = [user ? { account: user, groups: await groupsOfUser(db, user.id) } : {}, {}];
      for (const keeper of keepers) {
        Object.assign(held, user && (await keeper.readAccount?.(db, user.id)));
        Object.assign(lists, keeper.listRecords?.(db, c, actorId));
      }
      const parts = asJson(lists, held);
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
      const { user, actorId } = await identifyOwner(c);
      const { account } = c.req.valid("query");
      if (account) {
        const leaving = requireRole(user, "reader");
        await db.transaction().execute((transaction) => keepAnAdmin(transaction, leaving));
      }
      // The account goes last, so that an erasure that is cut off can be asked for again.
      for (const keeper of keepers) await keeper.eraseRecords?.(db, c, actorId);
      if (user)
        await db.transaction().execute(async (transaction) => {
          for (const keeper of keepers) await keeper.eraseAccount?.(transaction, user.id);
          if (!account) return;
          await keepAnAdmin(transaction, user);
          await transaction.deleteFrom("users").where("id", "=", user.id).execute();
          await audit(transaction, { ...user, name: "A former reader" }, "user.leave", user.id);
        });
      if (user) site.changes.emit("comments");

      return c.body(null, 204);
    },
  );

  return api;
}
