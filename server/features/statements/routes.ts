/** What authors and admins can do with statements. */

import { createRoute } from "@hono/zod-openapi";
import { z } from "zod";
import { pagingSchema } from "../../../schemas/paging.ts";
import {
  insightsSchema,
  outboxSchema,
  spanSchema,
  statementListSchema,
} from "../../../schemas/statements.ts";
import { Refusal } from "../../base/refusal.ts";
import { actorOf, allow } from "../../core/accounts/actor.ts";
import { audit } from "../../core/accounts/audit.ts";
import { requireArticle } from "../../core/articles/queries.ts";
import type { Tables } from "../../platform/database/tables.ts";
import {
  type Api,
  createApi,
  cutPage,
  done,
  download,
  json,
  jsonBody,
  refused,
  slugParams,
  smallJson,
} from "../../platform/http/api.ts";
import { asJson, toBody } from "../../platform/http/stream.ts";
import type { Site } from "../../platform/site.ts";
import { csvHeader, toCsvRow } from "./csv.ts";
import { readInsights } from "./insights.ts";
import { describeOutbox, queueAgain, retryOutbox } from "./outbox.ts";
import { cursorOf, pagesOfArticle, readPage, textsOf } from "./pages.ts";
import { reportRoutes } from "./report-routes.ts";

const tags = ["Statements"];
const listQuery = pagingSchema.extend({ article: z.string().describe("The article's slug.") });
const exportQuery = listQuery.extend({
  format: z.enum(["csv", "json"]).default("csv"),
  limit: pagingSchema.shape.limit
    .unwrap()
    .optional()
    .describe("Gives one page, with the next in a Link header."),
});

type Page = Tables["statements"][];

async function* asCsv(pages: AsyncIterable<Page> | Page[]): AsyncGenerator<string> {
  yield csvHeader;
  for await (const rows of pages) yield rows.map((row) => toCsvRow(JSON.parse(row.statement))).join("");
}

export function statementRoutes(site: Site): Api {
  const { db } = site;
  const api = createApi();
  const [author, admin] = [allow(site, "author"), allow(site, "admin")];
  api.route("/", reportRoutes(site));

  api.openapi(
    createRoute({
      method: "get",
      path: "/api/statements",
      tags,
      summary: "An article's xAPI statements, oldest first",
      middleware: [author],
      request: { query: listQuery },
      responses: { 200: json(statementListSchema, "One page"), ...refused },
    }),
    async (c) => {
      const { article: slug, after = "", limit } = c.req.valid("query");
      const { id } = await requireArticle(db, slug);
      const { rows, more } = cutPage(c, await readPage(db, id, after, limit + 1), limit, cursorOf);
      return c.json({ statements: rows.map((row) => JSON.parse(row.statement)), more }, 200);
    },
  );

  api.openapi(
    createRoute({
      method: "get",
      path: "/api/statements/export",
      tags,
      summary: "An article's statements as a file",
      middleware: [author],
      request: { query: exportQuery },
      responses: { 200: { description: "CSV or JSON" }, ...refused },
    }),
    async (c) => {
      const { article, format, after = "", limit } = c.req.valid("query");
      const { id, slug } = await requireArticle(db, article);
      const page = limit ? cutPage(c, await readPage(db, id, after, limit + 1), limit, cursorOf) : undefined;
      if (page?.more) c.header("Link", `<${page.more}>; rel="next"`);
      const pages = page ? [page.rows] : pagesOfArticle(db, id, after);
      const [parts, type] =
        format === "csv"
          ? [asCsv(pages), "text/csv"]
          : [asJson({ statements: textsOf(pages) }), "application/json"];
      return c.body(toBody(parts), 200, download(`${type}; charset=utf-8`, `${slug}-statements.${format}`));
    },
  );

  api.openapi(
    createRoute({
      method: "get",
      path: "/api/articles/{slug}/insights",
      tags,
      summary: "How far people read, what they use and how they score",
      middleware: [author],
      request: { params: slugParams },
      responses: { 200: json(insightsSchema, "Counts of readers"), ...refused },
    }),
    async (c) => c.json(await readInsights(site, await requireArticle(db, c.req.valid("param").slug)), 200),
  );

  api.openapi(
    createRoute({
      method: "put",
      path: "/api/articles/{slug}/recording",
      tags,
      summary: "Turn an article's statements on or off",
      middleware: [author, smallJson],
      request: { params: slugParams, body: jsonBody(z.object({ recording: z.boolean() })) },
      responses: done,
    }),
    async (c) => {
      const { recording } = c.req.valid("json");
      await db.transaction().execute(async (transaction) => {
        const { id, slug } = await requireArticle(transaction, c.req.valid("param").slug);
        if (recording) await transaction.deleteFrom("unrecorded").where("article_id", "=", id).execute();
        else
          await transaction
            .insertInto("unrecorded")
            .values({ article_id: id })
            .onConflict((conflict) => conflict.doNothing())
            .execute();
        await audit(transaction, actorOf(c), "article.recording", slug, recording ? "on" : "off");
      });
      return c.body(null, 204);
    },
  );

  api.openapi(
    createRoute({
      method: "get",
      path: "/api/outbox",
      tags,
      summary: "How forwarding to the record store is going",
      middleware: [admin],
      responses: { 200: json(outboxSchema, "The queue"), ...refused },
    }),
    async (c) => c.json(await describeOutbox(site), 200),
  );

  api.openapi(
    createRoute({
      method: "post",
      path: "/api/outbox/retry",
      tags,
      summary: "End any wait, and queue refused statements again",
      middleware: [admin],
      responses: done,
    }),
    async (c) => {
      await retryOutbox(db);
      return c.body(null, 204);
    },
  );

  api.openapi(
    createRoute({
      method: "post",
      path: "/api/outbox/resend",
      tags,
      summary: "Send the statements of a span of time to the record store again",
      middleware: [admin, smallJson],
      request: { body: jsonBody(spanSchema) },
      responses: { 200: json(z.object({ queued: z.number() }), "How many there are"), ...refused },
    }),
    async (c) => {
      if (!site.settings.CUEBOOK_LRS_URL)
        throw new Refusal(
          409,
          "no-record-store",
          "This site has no record store. Set CUEBOOK_LRS_URL first.",
        );
      const span = c.req.valid("json");
      const queued = await db.transaction().execute(async (transaction) => {
        await audit(transaction, actorOf(c), "statements.resend", `${span.from} to ${span.to ?? "now"}`);
        return queueAgain(transaction, span);
      });
      return c.json({ queued }, 200);
    },
  );

  return api;
}
