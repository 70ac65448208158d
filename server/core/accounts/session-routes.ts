/** The ways in and out: signing in, signing up, and one-time links. */

import { createRoute } from "@hono/zod-openapi";
import { isAPIError } from "better-auth/api";
import { hashPassword } from "better-auth/crypto";
import type { Context } from "hono";
import type { z } from "zod";
import * as schemas from "../../../schemas/accounts.ts";
import { Refusal } from "../../base/refusal.ts";
import { type Api, createApi, done, json, jsonBody, refused, smallJson } from "../../platform/http/api.ts";
import { clientAddress, rateLimit } from "../../platform/http/rate-limit.ts";
import type { Site } from "../../platform/site.ts";
import { allow, identify, passCookies, userOf } from "./actor.ts";
import { audit } from "./audit.ts";
import { acceptLink, findLink, spendLink, toLink } from "./links.ts";
import { signOnRoutes } from "./sign-on/routes.ts";
import { createUser, renameUser, setPassword } from "./users.ts";

const tags = ["Sessions"];

export function sessionRoutes(site: Site): Api {
  const { db, auth, settings } = site;
  const api = createApi();
  const byAddress = rateLimit(site.db, "attempts from this address", 100, 300);
  const byGuesser = rateLimit(site.db, "attempts to sign in", 10, 300);
  // Wider than the limit above, so that one stranger cannot lock the owner out.
  const byAccount = rateLimit(site.db, "attempts on this account", 100, 3600);

  const form = <Path extends string, Body extends z.ZodType>(path: Path, summary: string, body: Body) =>
    createRoute({
      method: "post",
      path,
      tags,
      summary,
      security: [],
      middleware: [smallJson],
      request: { body: jsonBody(body) },
      responses: done,
    });

  const countGuess = async (c: Context, email: string): Promise<void> => {
    await byAddress(clientAddress(c, settings));
    await byGuesser(`${clientAddress(c, settings)} ${email}`);
    await byAccount(email);
  };
  const signIn = async (c: Context, body: { email: string; password: string }): Promise<void> => {
    const signedIn = await auth.api.signInEmail({ body, returnHeaders: true }).catch((error) => {
      throw isAPIError(error) && error.statusCode < 500
        ? new Refusal(401, "wrong-password", "That email address and password do not match.")
        : error;
    });
    passCookies(c, signedIn);
  };

  api.openapi(
    createRoute({
      method: "get",
      path: "/api/session",
      tags,
      summary: "Who is asking, and the ways to sign in",
      security: [],
      responses: { 200: json(schemas.sessionSchema, "The session") },
    }),
    async (c) => {
      // Opening the dashboard renews a session.
      passCookies(c, await auth.api.getSession({ headers: c.req.raw.headers, returnHeaders: true }));
      const provider = settings.CUEBOOK_OIDC_ISSUER ? settings.CUEBOOK_OIDC_NAME : null;
      return c.json(
        { user: (await identify(site, c)) ?? null, signUp: settings.CUEBOOK_SIGN_UP, provider },
        200,
      );
    },
  );

  api.openapi(form("/api/session", "Sign in", schemas.signInSchema), async (c) => {
    await countGuess(c, c.req.valid("json").email);
    await signIn(c, c.req.valid("json"));
    return c.body(null, 204);
  });

  api.openapi(
    createRoute({
      method: "delete",
      path: "/api/session",
      tags,
      summary: "Sign out",
      middleware: [allow(site, "reader")],
      responses: done,
    }),
    async (c) => {
      passCookies(c, await auth.api.signOut({ headers: c.req.raw.headers, returnHeaders: true }));
      return c.body(null, 204);
    },
  );

  api.openapi(form("/api/session/sign-up", "Create a reader's account", schemas.signUpSchema), async (c) => {
    if (!settings.CUEBOOK_SIGN_UP)
      throw new Refusal(
        403,
        "sign-up-closed",
        "This site does not take sign-ups. Ask an admin for an invitation.",
      );
    await byAddress(clientAddress(c, settings));
    const person = c.req.valid("json");
    const hash = await hashPassword(person.password);
    await db.transaction().execute((transaction) => createUser(transaction, person, hash, [], false));
    await signIn(c, person);
    return c.body(null, 204);
  });

  api.openapi(
    createRoute({
      ...form("/api/session/link", "Say what a one-time link is for", schemas.linkSecretSchema),
      responses: { 200: json(schemas.linkSchema, "It can be used"), ...refused },
    }),
    async (c) => c.json(toLink(await findLink(db, c.req.valid("json").secret)), 200),
  );

  api.openapi(
    form(
      "/api/session/join",
      "Create an account with an invitation or the first-start link",
      schemas.joinSchema,
    ),
    async (c) => {
      const { secret, ...typed } = c.req.valid("json");
      const link = await findLink(db, secret);
      if (link.kind === "reset")
        throw new Refusal(422, "wrong-link", "This link resets a password. Send it to /api/session/reset.");
      const person = { ...typed, email: link.email ?? typed.email };
      const hash = await hashPassword(person.password);
      await db.transaction().execute(async (transaction) => {
        await spendLink(transaction, link);
        const user = await createUser(
          transaction,
          person,
          hash,
          toLink(link).roles,
          link.kind === "setup" || link.email !== null,
        );
        await audit(transaction, user, "user.join", user.name, user.roles.join(", ") || "reader");
      });
      await signIn(c, person);
      return c.body(null, 204);
    },
  );

  api.openapi(
    form("/api/session/reset", "Set a password with a reset link", schemas.resetSchema),
    async (c) => {
      const { secret, password } = c.req.valid("json");
      const link = await findLink(db, secret);
      const { user_id: userId, email } = link;
      if (!userId || !email)
        throw new Refusal(422, "wrong-link", "This link creates an account. Send it to /api/session/join.");
      const hash = await hashPassword(password);
      await db.transaction().execute(async (transaction) => {
        await spendLink(transaction, link);
        await setPassword(transaction, userId, hash);
      });
      await signIn(c, { email, password });
      return c.body(null, 204);
    },
  );

  api.openapi(
    createRoute({
      method: "put",
      path: "/api/account/password",
      tags,
      summary: "Change one's password",
      middleware: [allow(site, "reader"), smallJson],
      request: { body: jsonBody(schemas.changePasswordSchema) },
      responses: done,
    }),
    async (c) => {
      const { id, email } = userOf(c);
      const { currentPassword, password } = c.req.valid("json");
      await countGuess(c, email);
      await auth.api.signInEmail({ body: { email, password: currentPassword } }).catch((error) => {
        throw isAPIError(error)
          ? new Refusal(422, "wrong-password", "That is not your present password.")
          : error;
      });
      const hash = await hashPassword(password);
      await db.transaction().execute((transaction) => setPassword(transaction, id, hash));
      await signIn(c, { email, password });
      return c.body(null, 204);
    },
  );

  api.openapi(
    createRoute({
      method: "post",
      path: "/api/account/invitation",
      tags,
      summary: "Add an invitation's roles to the account that one has",
      middleware: [allow(site, "reader"), smallJson],
      request: { body: jsonBody(schemas.linkSecretSchema) },
      responses: done,
    }),
    async (c) => {
      const { id, email } = userOf(c);
      const link = await findLink(db, c.req.valid("json").secret);
      if (link.kind === "reset")
        throw new Refusal(422, "wrong-link", "This link resets a password. Send it to /api/session/reset.");
      if (link.email !== null && link.email !== email)
        throw new Refusal(
          422,
          "wrong-link",
          `This invitation is for ${link.email}. Sign out, and open it again.`,
        );
      await db.transaction().execute((transaction) => acceptLink(transaction, link, id));
      return c.body(null, 204);
    },
  );

  api.openapi(
    createRoute({
      method: "put",
      path: "/api/account/name",
      tags,
      summary: "Change one's name",
      middleware: [allow(site, "reader"), smallJson],
      request: { body: jsonBody(schemas.nameSchema) },
      responses: done,
    }),
    async (c) => {
      const user = userOf(c);
      await db
        .transaction()
        .execute((transaction) => renameUser(transaction, user, user, c.req.valid("json").name));
      return c.body(null, 204);
    },
  );

  api.route("/", signOnRoutes(site));
  return api;
}
