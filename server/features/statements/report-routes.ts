/** Where readers' pages say what happened. */

import { createRoute } from "@hono/zod-openapi";
import type { Context } from "hono";
import {
  batchSchema,
  type Receipt,
  type Report,
  receiptSchema,
  reportSchema,
  type Statement,
} from "../../../schemas/statements.ts";
import { createCache } from "../../base/cache.ts";
import { describeIssue } from "../../base/diagnostics.ts";
import { sha256 } from "../../base/hash.ts";
import { Refusal } from "../../base/refusal.ts";
import { megabyte } from "../../base/settings.ts";
import { admitReader, findLive, type LiveArticle } from "../../core/articles/live.ts";
import { findWidget, listWidgets } from "../../core/articles/widgets.ts";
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
import { recordTry, requireQuestion } from "./answering.ts";
import { homePageOf, identifyReader } from "./reader.ts";
import { createRecorder, isRecording } from "./record.ts";
import { buildStatement } from "./statement.ts";

const tags = ["Statements"];

/** Only the server says how a question was answered, and whether an article with a pass mark was passed. */
function refuseOwnMarks(live: LiveArticle, { widget, verb, result, answer }: Report): void {
  const question = answer
    ? requireQuestion(live, widget)
    : findWidget(live.outline.questions ?? [], widget ?? "");
  const isMark = question
    ? answer
      ? question.graded
      : result || !["experienced", "interacted"].includes(verb)
    : widget === undefined &&
      live.outline.pass !== undefined &&
      (["passed", "failed", "mastered", "scored"].includes(verb) ||
        result?.score ||
        result?.success !== undefined);
  if (isMark)
    throw new Refusal(
      422,
      "marked-by-server",
      'The server marks this. Send an "answer", and for a graded question send it to /api/articles/:slug/answers.',
    );
}

export function reportRoutes(site: Site): Api {
  const { settings } = site;
  const api = createApi();
  // A whole class may share one address.
  const countReports = rateLimit(site.db, "statements", 3000, 60);

  const homePage = homePageOf(site);
  const record = createRecorder(site);
  const lives = createCache<LiveArticle | undefined>(
    16 * megabyte,
    (live) => JSON.stringify(live ?? "").length,
  );
  site.changes.on("packs", lives.clear).on("articles", lives.clear);

  /** A page does not send such a report again, so the operator is told too. */
  const reportsOfAtMost = (bytes: number) =>
    jsonOfAtMost(bytes, () => {
      site.log.info({ mostBytes: bytes }, "a statement was too large to record");
      return new Refusal(
        413,
        "too-large",
        `Nothing was recorded: this request can be at most ${bytes} bytes. Send fewer reports at once, or less in a result's "extensions".`,
      );
    });

  async function receive(c: Context, slug: string, reports: unknown[]) {
    const live = await admitReader(site, c, await lives.get(slug, () => findLive(site.db, slug)));
    const reader = (await isRecording(site, live.article.id)) && (await identifyReader(site, c));
    const refusals = new Map<number, Refusal>();
    if (!reader) return { refusals };
    await countReports(clientAddress(c, settings), Math.max(reports.length, 1));

    const tag = sha256(reader.id).slice(0, 12);
    const widgets = listWidgets(live);
    const home = await homePage();
    const read = (input: unknown): Report => {
      const { data, error } = reportSchema.safeParse(input, { reportInput: true });
      if (!data) throw new Refusal(422, "bad-request", error.issues.map(describeIssue).join(" "));
      if (data.reader && data.reader !== tag)
        throw new Refusal(409, "other-reader", "This report was made for another reader of this browser.");
      refuseOwnMarks(live, data);
      return data;
    };
    const statements: Statement[] = [];
    for (const [index, report] of reports.entries()) {
      try {
        const { answer, widget, ...rest } = read(report);
        if (answer && widget)
          await recordTry(site, { live, reader, homePage: home }, { ...rest, widget, answer });
        else statements.push(buildStatement(live, widgets, reader, { ...rest, widget }, home));
      } catch (error) {
        if (!(error instanceof Refusal)) throw error;
        refusals.set(index, error);
      }
    }
    if (statements.length > 0) await record({ reader: reader.id, statements }, live.article.id);
    return { tag, refusals };
  }

  api.openapi(
    createRoute({
      method: "post",
      path: "/api/articles/{slug}/statements",
      tags,
      summary: "Record one thing that a reader did",
      security: [],
      middleware: [reportsOfAtMost(32_768)],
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
      middleware: [reportsOfAtMost(65_536)],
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
