import type { Context } from "hono";
import { stream } from "hono/streaming";
import { z } from "zod";
import { convertedSchema, type ImportResult, importResultSchema } from "../../../schemas/imports.ts";
import { error } from "../../base/diagnostics.ts";
import { invalid, Refusal } from "../../base/refusal.ts";
import { type Actor, actorOf, allow } from "../../core/accounts/actor.ts";
import { storePacks } from "../../core/articles/imported.ts";
import { saveArticle } from "../../core/articles/save.ts";
import { storeMedia } from "../../core/media/store.ts";
import type { ImportedUpload } from "../../formats/import/import-upload.ts";
import { type Api, createApi, json, refused, uploadBody } from "../../platform/http/api.ts";
import { Overrun } from "../../platform/jobs/lane.ts";
import type { Site } from "../../platform/site.ts";

type Documents = ImportedUpload["documents"];

/** Converts what a request holds, and stores the files that it names. */
async function convert(site: Site, c: Context, fragment: boolean): Promise<Documents> {
  const { db, lanes, settings: limits } = site;
  const documents = await site.spool(c, (file) =>
    site.intake(async () => {
      const taken = fragment
        ? []
        : (await db.selectFrom("slugs").select("slug").execute()).map(({ slug }) => slug);
      const read = await lanes.uploads
        .run("importUpload", { file, name: c.req.query("name"), limits, taken, fragment })
        .catch((cause) => {
          throw cause instanceof Overrun
            ? new Refusal(
                413,
                "too-large",
                "The documents took too long to convert. Import a part at a time, or use `cuebook publish`.",
              )
            : cause;
        });
      await db.transaction().execute(async (transaction) => {
        for (const media of read.media) await storeMedia(transaction, actorOf(c), media, media.name);
      });
      return read.documents;
    }),
  );
  if (documents.some(({ source }) => source !== undefined)) return documents;
  throw invalid(
    "unreadable-document",
    "The upload",
    documents.flatMap(({ diagnostics }) => diagnostics),
  );
}

async function saveDrafts(
  site: Site,
  actor: Actor,
  documents: Documents,
  onSaved?: (count: number) => unknown,
): Promise<ImportResult> {
  const result: ImportResult = { articles: [], skipped: [] };
  for (const [index, document] of documents.entries()) {
    const { slug, source, path: file, draft, diagnostics } = document;
    await onSaved?.(index);
    try {
      if (source === undefined) result.skipped.push(...diagnostics);
      else {
        const ofPacks = await storePacks(site, actor, document);
        const { title, warnings } = await saveArticle(site, {
          slug,
          source,
          actor,
          status: "draft",
          ifNoneMatch: "*",
        });
        result.articles.push({
          slug,
          title,
          file,
          draft,
          warnings: [...diagnostics, ...ofPacks, ...warnings],
        });
      }
    } catch (cause) {
      if (!(cause instanceof Refusal)) throw cause;
      result.skipped.push(error(cause.code, cause.message, { file }));
    }
  }
  return result;
}

export function importRoutes(site: Site): Api {
  const api = createApi();
  const name = z.string().optional().describe("The file's name, when the body is not a form.");
  const described = { method: "post" as const, tags: ["Articles"] };
  const body = uploadBody("application/octet-stream");

  api.openAPIRegistry.registerPath({
    ...described,
    path: "/api/imports",
    summary: "Make drafts of a document, or of a ZIP of a folder",
    request: {
      body,
      query: z.object({
        name,
        progress: z
          .literal("true")
          .optional()
          .describe("Before the answer, send a line of `{done, total}` for each document."),
      }),
    },
    responses: { 201: json(importResultSchema, "Saved, each under a slug that was free"), ...refused },
  });
  api.post("/api/imports", allow(site, "author"), async (c) => {
    const documents = await convert(site, c, false);
    if (c.req.query("progress") !== "true") return c.json(await saveDrafts(site, actorOf(c), documents), 201);
    c.status(201);
    c.header("Content-Type", "application/x-ndjson");
    return stream(c, async (lines) => {
      const report = (done: number) => lines.writeln(JSON.stringify({ done, total: documents.length }));
      await lines.writeln(JSON.stringify(await saveDrafts(site, actorOf(c), documents, report)));
    });
  });

  api.openAPIRegistry.registerPath({
    ...described,
    path: "/api/imports/text",
    summary: "Convert one document or piece of HTML, store its files, and save no article",
    request: { body, query: z.object({ name }) },
    responses: { 200: json(convertedSchema, "Its MDX"), ...refused },
  });
  api.post("/api/imports/text", allow(site, "author", "contributor"), async (c) => {
    const [document, ...others] = await convert(site, c, true);
    if (!document || others.length > 0)
      throw new Refusal(422, "many-documents", "The ZIP holds several documents. Import it under Articles.");
    return c.json({
      source: document.source,
      warnings: [...document.diagnostics, ...(await storePacks(site, actorOf(c), document))],
    });
  });
  return api;
}
