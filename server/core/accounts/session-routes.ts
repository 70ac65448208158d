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
import { requireMail, sendsMail } from "../../platform/mail/smtp.ts";
import type { Site } from "../../platform/site.ts";
import { allow, identify, passCookies, userOf } from "./actor.ts";
import { audit } from "./audit.ts";
import { joinGroup } from "./groups.ts";
import { requireWelcome, waysToJoin } from "./joining.ts";
import { answerSignUp, mailReset } from "./letters.ts";
import { acceptLink, findLink, invitationsOf, spendLink, toLink } from "./links.ts";
import { signOnRoutes } from "./sign-on/routes.ts";
import { createUser, renameUser, setPassword } from "./users.ts";

const tags = ["Sessions"];

const misdirected = (purpose: string, route: string): Refusal =>
  new Refusal(422, "wrong-link", `This link ${purpose}. Send it to /api/session/${route}.`);

export function sessionRoutes(site: Site): Api {
  const { db, auth, settings } = site;
  const api = createApi();
  // A class behind one address signs up, mistypes and signs in within minutes.
  const byAddress = rateLimit(site.db, "attempts from this address", 400, 300);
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
      return c.json({ user: (await identify(site, c)) ?? null, ...waysToJoin(site), provider }, 200);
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

  api.openapi(
    {
      ...form("/api/session/sign-up", "Create a reader's account", schemas.applicationSchema),
      responses: {
        202: { description: "On a site with mail, which needs only the address: a letter says how to go on" },
        ...done,
      },
    },
    async (c) => {
      const { email, name, password, secret, next } = c.req.valid("json");
      const link = secret === undefined ? undefined : await findLink(db, secret);
      if (link && (link.kind !== "group" || !sendsMail(settings)))
        throw misdirected("creates an account", "join");
      if (!link) requireWelcome(site, email);
      await byAddress(clientAddress(c, settings));
      if (sendsMail(settings)) {
        await answerSignUp(site, email, link?.group_id ?? undefined, next);
        return c.body(null, 202);
      }
      if (!name || !password) throw new Refusal(422, "bad-request", 'Give "name" and "password" too.');
      const hash = await hashPassword(password);
      await db
        .transaction()
        .execute((transaction) => createUser(transaction, { name, email }, hash, [], false));
      await signIn(c, { email, password });
      return c.body(null, 204);
    },
  );

  api.openapi(
    {
      ...form(
        "/api/session/forgot",
        "Have a password-reset link mailed",
        schemas.signInSchema.pick({ email: true }),
      ),
      responses: { 202: { description: "The same whether or not the address has an account" }, ...refused },
    },
    async (c) => {
      requireMail(settings);
      await byAddress(clientAddress(c, settings));
      // Not waited for, since the time that it takes would tell.
      mailReset(site, c.req.valid("json").email).catch((error) =>
        site.log.error({ err: error }, "a reset link was not made"),
      );
      return c.body(null, 202);
    },
  );

  api.openapi(
    createRoute({
      ...form("/api/session/link", "Say what a one-time link is for", schemas.linkSecretSchema),
      responses: { 200: json(schemas.linkSchema, "It can be used"), ...refused },
    }),
    async (c) => {
      const link = await findLink(db, c.req.valid("json").secret);
      const group = await db
        .selectFrom("reader_groups")
        .select("name")
        .where("id", "=", link.group_id ?? "")
        .executeTakeFirst();
      return c.json({ ...toLink(link), group: group?.name }, 200);
    },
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
      if (link.kind === "reset") throw misdirected("resets a password", "reset");
      if (link.kind === "group" && sendsMail(settings))
        throw new Refusal(
          422,
          "wrong-link",
          "This site proves addresses first. Send the link to /api/session/sign-up.",
        );
      const person = { ...typed, email: link.email ?? typed.email };
      if (link.kind === "proof" && !link.user_id && !link.group_id) requireWelcome(site, person.email);
      await byAddress(clientAddress(c, settings));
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
        await joinGroup(transaction, link, user.id);
        await audit(
          transaction,
          user,
          "user.join",
          user.name,
          link.group_id ?? (user.roles.join(", ") || "reader"),
        );
        for (const invitation of link.kind === "proof" ? await invitationsOf(transaction, user.email) : [])
          await acceptLink(transaction, invitation, user.id);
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
      if (link.kind !== "reset" || !userId || !email) throw misdirected("creates an account", "join");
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
      summary: "Add a link's roles, group or proof of address to the account that one has",
      middleware: [allow(site, "reader"), smallJson],
      request: { body: jsonBody(schemas.linkSecretSchema) },
      responses: done,
    }),
    async (c) => {
      const { id, email } = userOf(c);
      const link = await findLink(db, c.req.valid("json").secret);
      if (link.kind === "reset") throw misdirected("resets a password", "reset");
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
