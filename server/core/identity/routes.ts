import { createRoute } from "@hono/zod-openapi";
import { identityChangeSchema, identitySchema } from "../../../schemas/site.ts";
import { quote } from "../../base/diagnostics.ts";
import { Refusal } from "../../base/refusal.ts";
import { type Api, createApi, json, jsonBody, jsonOfAtMost, refused } from "../../platform/http/api.ts";
import { sendsMail } from "../../platform/mail/smtp.ts";
import type { Site } from "../../platform/site.ts";
import { actorOf, allow, holds, identify } from "../accounts/actor.ts";
import { findArticle } from "../articles/queries.ts";
import { refreshIdentity, storeChosen } from "./store.ts";

const route = { path: "/api/site", tags: ["Site"] };

export function identityRoutes(site: Site): Api {
  const api = createApi();

  api.openapi(
    createRoute({
      ...route,
      method: "get",
      summary: "The site's name, look, language and ways to join",
      security: [],
      responses: { 200: json(identitySchema, "Only authors are told `featured`") },
    }),
    async (c) => {
      const { featured: chosen, ...identity } = site.identity.current;
      const isTold = chosen && holds(await identify(site, c), "author");
      // It may have been renamed since.
      const featured = isTold ? ((await findArticle(site.db, chosen))?.slug ?? chosen) : null;
      return c.json({ ...identity, featured }, 200);
    },
  );

  api.openapi(
    createRoute({
      ...route,
      method: "patch",
      summary: "Change any of them, with effect at once",
      middleware: [allow(site, "admin"), jsonOfAtMost(65_536)],
      request: { body: jsonBody(identityChangeSchema) },
      responses: { 200: json(identitySchema, "As it is now"), ...refused },
    }),
    async (c) => {
      const change = c.req.valid("json");
      if (change.domains?.length && !sendsMail(site.settings))
        throw new Refusal(
          422,
          "no-mail",
          "Sign-up by mail domain needs mail, to prove each address. Ask the operator to set CUEBOOK_SMTP_URL and CUEBOOK_MAIL_FROM.",
        );
      if (change.featured && !(await findArticle(site.db, change.featured)))
        throw new Refusal(
          422,
          "no-article",
          `There is no article ${quote(change.featured)} to feature. Check its slug.`,
        );
      await site.db
        .transaction()
        .execute((transaction) =>
          storeChosen(transaction, actorOf(c), (before) => ({ ...before, ...change })),
        );
      await refreshIdentity(site);
      return c.json(site.identity.current, 200);
    },
  );

  return api;
}
