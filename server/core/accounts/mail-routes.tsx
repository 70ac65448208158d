import { createRoute } from "@hono/zod-openapi";
import { noticesSchema, topicSchema, unsentSchema } from "../../../schemas/accounts.ts";
import { say } from "../../../viewer/stage/words.ts";
import type { Api } from "../../platform/http/api.ts";
import { createApi, done, json, jsonBody, refused, smallJson } from "../../platform/http/api.ts";
import { sendNotePage } from "../../platform/http/message-page.tsx";
import { readOutbox } from "../../platform/mail/outbox.ts";
import { requireMail } from "../../platform/mail/smtp.ts";
import type { Site } from "../../platform/site.ts";
import { allow, userOf } from "./actor.ts";
import { mailOwnLink } from "./letters.ts";
import { readNotices, readUnsubscribe } from "./notices.ts";
import { findUser } from "./users.ts";

const tags = ["Mail"];
const path = "/api/account/notices";

export function mailRoutes(site: Site): Api {
  const { db } = site;
  const api = createApi();
  const signedIn = allow(site, "reader");

  // Mail filters open links, so only a POST acts. Mail programs send one themselves: RFC 8058.
  api.get("/unsubscribe/:token", (c) => {
    const { topic } = readUnsubscribe(site, c.req.param("token"));
    return sendNotePage(site, c, 200, () => ({
      title: say("Stop these messages"),
      message: topic === "replies" ? say("Replies to your comments") : say("Requests to review a draft"),
      action: (
        <form method="post">
          <button type="submit" className="cb-send">
            {say("Unsubscribe")}
          </button>
        </form>
      ),
    }));
  });
  api.post("/unsubscribe/:token", async (c) => {
    const row = readUnsubscribe(site, c.req.param("token"));
    if (await findUser(db, row.user_id))
      await db
        .insertInto("unsubscriptions")
        .values(row)
        .onConflict((conflict) => conflict.doNothing())
        .execute();
    return sendNotePage(site, c, 200, () => ({
      title: say("You are unsubscribed"),
      message: say("You can turn these messages on again in your account."),
      action: <a href="/admin/account">{say("Your account")}</a>,
    }));
  });

  api.openapi(
    createRoute({
      method: "get",
      path,
      tags,
      summary: "The notices that one gets",
      middleware: [signedIn],
      responses: { 200: json(noticesSchema, "As they are"), ...refused },
    }),
    async (c) => c.json(await readNotices(db, userOf(c).id), 200),
  );

  api.openapi(
    createRoute({
      method: "put",
      path,
      tags,
      summary: "Choose them",
      middleware: [signedIn, smallJson],
      request: { body: jsonBody(noticesSchema.pick({ topics: true })) },
      responses: done,
    }),
    async (c) => {
      const [user_id, { topics }] = [userOf(c).id, c.req.valid("json")];
      await db.transaction().execute(async (transaction) => {
        await transaction.deleteFrom("unsubscriptions").where("user_id", "=", user_id).execute();
        for (const topic of topicSchema.options.filter((one) => !topics.includes(one)))
          await transaction
            .insertInto("unsubscriptions")
            .values({ user_id, topic })
            .onConflict((conflict) => conflict.doNothing())
            .execute();
      });
      return c.body(null, 204);
    },
  );

  api.openapi(
    createRoute({
      method: "post",
      path: "/api/account/proof",
      tags,
      summary: "Have a link mailed that proves one's address",
      middleware: [signedIn],
      responses: done,
    }),
    async (c) => {
      const user = userOf(c);
      requireMail(site.settings);
      await mailOwnLink(site, "proof", user);
      return c.body(null, 204);
    },
  );

  api.openapi(
    createRoute({
      method: "get",
      path: "/api/mail",
      tags,
      summary: "Mail that has not gone yet",
      middleware: [allow(site, "admin")],
      responses: { 200: json(unsentSchema, "With the newest failures"), ...refused },
    }),
    async (c) => c.json(await readOutbox(db), 200),
  );

  return api;
}
