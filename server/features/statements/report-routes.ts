/** Where readers' pages say what happened. */

import { createRoute } from "@hono/zod-openapi";
import type { Context } from "hono";
import {
  batchSchema,
  type Receipt,
  receiptSchema,
  reportSchema,
  type Statement,
} from "../../../schemas/statements.ts";
import { describeIssue } from "../../base/diagnostics.ts";
import { sha256 } from "../../base/hash.ts";
import { Refusal } from "../../base/refusal.ts";
import { publicUrl } from "../../base/settings.ts";
import { admitReader, findLive } from "../../core/articles/live.ts";
import { listWidgets } from "../../core/articles/widgets.ts";
import { settleFact } from "../../platform/database/facts.ts";
import {
  type Api,
  createApi,
  done,
  json,
  jsonBody,
  jsonOfAtMost,
  refused,
  slugParams,
} from "../../platform/http/api.ts";
import { clientAddress, rateLimit } from "../../platform/http/rate-limit.ts";
import type { Site } from "../../platform/site.ts";
import { identifyReader } from "./reader.ts";
import { recordsArticle, storeStatements } from "./record.ts";
import { buildStatement } from "./statement.ts";

const tags = ["Statements"];

export function reportRoutes(site: Site): Api {
  const { db, settings } = site;
  const api = createApi();
  // A whole class may share one address.
  const countReports = rateLimit(site.db, "statements", 3000, 60);

  let homePage: string | undefined;

  async function receive(c: Context, slug: string, reports: unknown[]) {
    const live = await admitReader(site, c, await findLive(site.db, slug));
    const recording = settings.CUEBOOK_STATEMENTS && (await recordsArticle(db, live.article.id));
    const reader = recording && (await identifyReader(site, c));
    const refusals = new Map<number, Refusal>();
    if (!reader) return { refusals };
    await countReports(clientAddress(c, settings), Math.max(reports.length, 1));

    const tag = sha256(reader.id).slice(0, 12);
    const widgets = listWidgets(live);
    // An Agent is its account and home page together, so the site's first public address stays its home page.
    homePage ??= settings.CUEBOOK_URL && (await settleFact(db, "accounts' home page", settings.CUEBOOK_URL));
    const home = homePage ?? publicUrl(settings);
    const toStatement = (input: unknown): Statement => {
      const { data, error } = reportSchema.safeParse(input, { reportInput: true });
      if (!data) throw new Refusal(422, "bad-request", error.issues.map(describeIssue).join(" "));
      if (data.reader && data.reader !== tag)
        throw new Refusal(409, "other-reader", "This report was made for another reader of this browser.");
      return buildStatement(live, widgets, reader, data, home);
    };
    const statements: Statement[] = [];
    for (const [index, report] of reports.entries()) {
      try {
        statements.push(toStatement(report));
      } catch (error) {
        if (!(error instanceof Refusal)) throw error;
        refusals.set(index, error);
      }
    }
    await storeStatements(site, live.article.id, reader.id, statements);
    return { tag, refusals };
  }

  api.openapi(
    createRoute({
      method: "post",
      path: "/api/articles/{slug}/statements",
      tags,
      summary: "Record one thing that a reader did",
      security: [],
      middleware: [jsonOfAtMost(32_768)],
      request: { params: slugParams, body: jsonBody(reportSchema) },
      responses: done,
    }),
    async (c) => {
      const { refusals } = await receive(c, c.req.valid("param").slug, [c.req.valid("json")]);
      if (refusals.size > 0) throw refusals.get(0);
      return c.body(null, 204);
    },
  );

  api.openapi(
    createRoute({
      method: "post",
      path: "/api/articles/{slug}/statements/batch",
      tags,
      summary: "Record several",
      security: [],
      middleware: [jsonOfAtMost(65_536)],
      request: { params: slugParams, body: jsonBody(batchSchema) },
      responses: { 200: json(receiptSchema, "None of them needs sending again"), ...refused },
    }),
    async (c) => {
      const { tag, refusals } = await receive(c, c.req.valid("param").slug, c.req.valid("json").reports);
      const refused = [...refusals].map(([index, { message }]) => ({ index, message }));
      return c.json({ recording: Boolean(tag), reader: tag, refused } satisfies Receipt, 200);
    },
  );

  return api;
}
