/** Looking after a pack: its versions, its owners and the articles that use it. */
import { createRoute } from "@hono/zod-openapi";
import { z } from "zod";
import { permissionsSchema } from "../../../schemas/manifest.ts";
import { packUsageSchema, versionDetailSchema, versionStatusSchema } from "../../../schemas/packs.ts";
import { quote } from "../../base/diagnostics.ts";
import { notFound, Refusal } from "../../base/refusal.ts";
import { packBase } from "../../base/settings.ts";
import { decodeText } from "../../formats/text.ts";
import { type BlobRef, readBlob } from "../../platform/database/blobs.ts";
import {
  type Api,
  createApi,
  done,
  download,
  json,
  jsonBody,
  refused,
  smallJson,
} from "../../platform/http/api.ts";
import type { Site } from "../../platform/site.ts";
import { actorOf, allow, holds } from "../accounts/actor.ts";
import { audit } from "../accounts/audit.ts";
import { toUser } from "../accounts/users.ts";
import type { Compiler } from "../articles/compiling.ts";
import { compileInLane } from "../articles/compiling.ts";
import { listLibraries } from "../libraries/store.ts";
import { listFiles, readFiles } from "./files.ts";
import { deleteVersion, grant, requireVersion, setStatus } from "./lifecycle.ts";
import { readListing } from "./listing.ts";
import { readNotes } from "./notes.ts";
import { listOwners, requireOwner } from "./owners.ts";
import { findUses, visibleUses } from "./usage.ts";
import { listVersions, resolveVersion, toPlacement } from "./versions.ts";

const tags = ["Packs"];
const path = "/api/packs/{name}/versions/{version}";
const pack = z.object({ name: z.string() });
const params = pack.extend({ version: z.string() });

async function renderReadme(site: Compiler, file: BlobRef | undefined): Promise<string | undefined> {
  if (!file || file.size > 100_000) return undefined;
  const { tree, outline } = await compileInLane(site, {
    slug: "README",
    source: decodeText(await readBlob(site.db, file)),
  });
  return outline && site.lanes.articles.run("renderBody", tree);
}

export function versionRoutes(site: Site): Api {
  const { db, settings } = site;
  const api = createApi();
  const [makers, developer] = [allow(site, "developer", "author"), allow(site, "developer")];

  api.openapi(
    createRoute({
      method: "get",
      path,
      tags,
      summary: "A version's files, libraries and README",
      middleware: [makers],
      request: { params },
      responses: { 200: json(versionDetailSchema, "The version"), ...refused },
    }),
    async (c) => {
      const key = c.req.valid("param");
      const placement = toPlacement(await requireVersion(db, key), packBase(settings));
      const files = await listFiles(db, key.name, key.version);
      const { linking } = (await readListing(db, key.name, key.version)) ?? {};
      const origins = (await readNotes(db, key.name, key.version, "origin")).map(({ text, readers }) => ({
        origin: text,
        readers,
      }));
      const readme = await renderReadme(
        site,
        files.find((file) => /^readme(?:\.md|\.txt)?$/i.test(file.path)),
      );
      return c.json(
        {
          files: files.map((file) => ({ path: file.path, size: file.size })),
          readme,
          placement,
          libraries: listLibraries(linking),
          origins,
        },
        200,
      );
    },
  );

  api.openapi(
    createRoute({
      method: "get",
      path: `${path}/zip`,
      tags,
      summary: "A version's files as a ZIP",
      middleware: [makers],
      request: { params },
      responses: { 200: { description: "The ZIP" }, ...refused },
    }),
    async (c) => {
      const { name, version } = c.req.valid("param");
      const { status } = await requireVersion(db, { name, version });
      if (status === "blocked" && !holds(actorOf(c), "admin"))
        throw new Refusal(410, "blocked", "An admin has blocked this version.");
      const zip = await site.intake(async () =>
        site.lanes.uploads.run("zipFiles", await readFiles(db, name, version)),
      );
      return c.body(zip, 200, download("application/zip", `${name}-${version}.zip`));
    },
  );

  api.openapi(
    createRoute({
      method: "put",
      path: `${path}/status`,
      tags,
      summary: "Withdraw or restore a version; admins can also block it",
      middleware: [developer, smallJson],
      request: { params, body: jsonBody(z.object({ status: versionStatusSchema })) },
      responses: done,
    }),
    async (c) => {
      await setStatus(site, actorOf(c), c.req.valid("param"), c.req.valid("json").status);
      return c.body(null, 204);
    },
  );

  api.openapi(
    createRoute({
      method: "put",
      path: `${path}/grants`,
      tags,
      summary: "Set which of the permissions that a version asks for it has",
      middleware: [allow(site, "admin"), smallJson],
      request: { params, body: jsonBody(permissionsSchema) },
      responses: done,
    }),
    async (c) => {
      await grant(site, actorOf(c), c.req.valid("param"), c.req.valid("json"));
      return c.body(null, 204);
    },
  );

  api.openapi(
    createRoute({
      method: "delete",
      path,
      tags,
      summary: "Delete a version that no article needs",
      middleware: [developer],
      request: { params },
      responses: done,
    }),
    async (c) => {
      await deleteVersion(site, actorOf(c), c.req.valid("param"));
      return c.body(null, 204);
    },
  );

  api.openapi(
    createRoute({
      method: "get",
      path: "/api/packs/{name}/usage",
      tags,
      summary: "A pack's owners, and the articles that use it",
      middleware: [makers],
      request: { params: pack },
      responses: { 200: json(packUsageSchema, "Drafts are listed only for authors"), ...refused },
    }),
    async (c) => {
      const { name } = c.req.valid("param");
      const versions = await listVersions(db, name);
      const articles = visibleUses(await findUses(db, name), actorOf(c)).map(({ visuals, ...use }) => ({
        ...use,
        versions: [
          ...new Set(visuals.flatMap(({ range }) => resolveVersion(versions, range)?.version ?? [])),
        ],
      }));
      return c.json({ owners: await listOwners(db, name), articles }, 200);
    },
  );

  api.openapi(
    createRoute({
      method: "post",
      path: "/api/packs/{name}/owners",
      tags,
      summary: "Add an owner",
      middleware: [developer, smallJson],
      request: { params: pack, body: jsonBody(z.object({ email: z.email("must be an email address") })) },
      responses: done,
    }),
    async (c) => {
      const { name } = c.req.valid("param");
      await db.transaction().execute(async (transaction) => {
        if ((await listVersions(transaction, name)).length === 0)
          throw notFound(`There is no pack named ${quote(name)}.`);
        await requireOwner(transaction, actorOf(c), name);
        const row = await transaction
          .selectFrom("users")
          .selectAll()
          .where("email", "=", c.req.valid("json").email.toLowerCase())
          .executeTakeFirst();
        if (!row || !holds(toUser(row), "developer"))
          throw new Refusal(
            422,
            "not-developer",
            "No pack developer has that email address. Ask an admin to invite them.",
          );
        await transaction
          .insertInto("pack_owners")
          .values({ pack: name, user_id: row.id })
          .onConflict((conflict) => conflict.doNothing())
          .execute();
        await audit(transaction, actorOf(c), "pack.owner-added", name, row.name);
      });
      return c.body(null, 204);
    },
  );

  api.openapi(
    createRoute({
      method: "delete",
      path: "/api/packs/{name}/owners/{id}",
      tags,
      summary: "Remove an owner",
      middleware: [developer],
      request: { params: pack.extend({ id: z.string() }) },
      responses: done,
    }),
    async (c) => {
      const { name, id } = c.req.valid("param");
      await db.transaction().execute(async (transaction) => {
        await requireOwner(transaction, actorOf(c), name);
        const owner = (await listOwners(transaction, name)).find((one) => one.id === id);
        if (!owner) throw notFound("The pack has no such owner.");
        await transaction
          .deleteFrom("pack_owners")
          .where("pack", "=", name)
          .where("user_id", "=", id)
          .execute();
        await audit(transaction, actorOf(c), "pack.owner-removed", name, owner.name);
      });
      return c.body(null, 204);
    },
  );

  return api;
}
