import { createRoute } from "@hono/zod-openapi";
import { z } from "zod";
import type { Rehearsal, Trial } from "../../../schemas/trials.ts";
import { healthSchema, mishapSchema, rehearsalSchema } from "../../../schemas/trials.ts";
import { actorOf, allow } from "../../core/accounts/actor.ts";
import { requireVersion } from "../../core/packs/lifecycle.ts";
import { listUnstored } from "../../core/packs/listing.ts";
import { addNotes, readNotes } from "../../core/packs/notes.ts";
import { isOwner } from "../../core/packs/owners.ts";
import { toPlainText } from "../../core/packs/photograph.ts";
import { describeUpload, packUpload, prepareUpload } from "../../core/packs/upload.ts";
import type { Api } from "../../platform/http/api.ts";
import { createApi, done, json, jsonBody, refused, smallJson } from "../../platform/http/api.ts";
import { clientAddress, rateLimit } from "../../platform/http/rate-limit.ts";
import type { Uploaded } from "../../platform/http/spool.ts";
import { createQueue } from "../../platform/queue.ts";
import type { Site } from "../../platform/site.ts";
import { tryVersion, turnedOff } from "./run.ts";

const tags = ["Packs"];
const path = "/api/packs/{name}/versions/{version}";
const params = z.object({ name: z.string(), version: z.string() });

export function trialRoutes(site: Site): Api {
  const { db, settings } = site;
  const api = createApi();
  const rehearsing = createQueue(4, "trying other uploads");
  // A whole class may share one address.
  const countMishap = rateLimit(db, "reports about packs", 600, 60);

  api.openAPIRegistry.registerPath({
    method: "post",
    path: "/api/trials",
    tags,
    summary: "Try an upload, and say what it would change, without storing it",
    request: packUpload,
    responses: { 200: json(rehearsalSchema, "What an upload would answer, and how it ran"), ...refused },
  });
  api.post("/api/trials", allow(site, "developer"), async (c) => {
    const given = { name: c.req.query("name"), version: c.req.query("version") };
    const rehearse = async (file: Uploaded): Promise<Rehearsal> => {
      const prepared = await site.intake(() => prepareUpload(site, actorOf(c), file, given));
      const { trial, png } = await tryVersion(
        site,
        await listUnstored(db, prepared.pack, prepared),
        c.req.raw.signal,
      );
      const picture = png && `data:image/png;base64,${Buffer.from(png).toString("base64")}`;
      return { ...(await describeUpload(db, actorOf(c), prepared)), isNew: prepared.isNew, trial, picture };
    };
    return c.json(await site.spool(c, (file) => rehearsing(() => rehearse(file))));
  });

  api.openapi(
    createRoute({
      method: "get",
      path: `${path}/health`,
      tags,
      summary: "How a version ran in its trial, and how it has failed for readers",
      middleware: [allow(site, "developer", "author")],
      request: { params },
      responses: { 200: json(healthSchema, "Its trial and failures"), ...refused },
    }),
    async (c) => {
      const { name: pack, version } = c.req.valid("param");
      await requireVersion(db, { name: pack, version });
      const row = await db
        .selectFrom("trials")
        .select("outcome")
        .where((eb) => eb.and({ pack, version }))
        .executeTakeFirst();
      const waiting: Trial = settings.CUEBOOK_TRIALS ? { state: "waiting", problems: [] } : turnedOff.trial;
      const notes = (await isOwner(db, actorOf(c), pack))
        ? await readNotes(db, pack, version, "failure")
        : [];
      const trial: Trial | null = row ? (JSON.parse(row.outcome ?? "null") ?? waiting) : null;
      return c.json({ trial, failures: notes.map(({ text, readers }) => ({ message: text, readers })) }, 200);
    },
  );

  api.openapi(
    createRoute({
      method: "post",
      path: `${path}/mishaps`,
      tags,
      summary: "Count a failure of a version on a reader's page, or an origin that it was refused",
      security: [],
      middleware: [smallJson],
      request: { params, body: jsonBody(mishapSchema) },
      responses: done,
    }),
    async (c) => {
      const { name, version } = c.req.valid("param");
      const { failure, origin } = c.req.valid("json");
      await countMishap(clientAddress(c, settings));
      await requireVersion(db, { name, version });
      if (failure) await addNotes(db, name, version, "failure", [toPlainText(failure)], 1);
      if (origin) await addNotes(db, name, version, "origin", [origin], 1);
      return c.body(null, 204);
    },
  );
  return api;
}
