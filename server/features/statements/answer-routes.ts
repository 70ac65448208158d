/** Where graded questions are marked, and where authors see how people did. */

import { createRoute, z } from "@hono/zod-openapi";
import { type Marked, markedSchema, resultsSchema, trySchema } from "../../../schemas/answers.ts";
import { notesFor, type Standing } from "../../../viewer/stage/questions/question.ts";
import { createCache } from "../../base/cache.ts";
import { sha256 } from "../../base/hash.ts";
import { Refusal } from "../../base/refusal.ts";
import { megabyte } from "../../base/settings.ts";
import { allow } from "../../core/accounts/actor.ts";
import { membersOf } from "../../core/accounts/groups.ts";
import { requireLive } from "../../core/articles/live.ts";
import { requireArticle } from "../../core/articles/queries.ts";
import type { OutlineQuestion } from "../../formats/article/widgets/stored-outline.ts";
import {
  type Api,
  createApi,
  download,
  json,
  jsonBody,
  jsonOfAtMost,
  refused,
  slugParams,
} from "../../platform/http/api.ts";
import { clientAddress, rateLimit } from "../../platform/http/rate-limit.ts";
import type { Site } from "../../platform/site.ts";
import { readTries, recordTry, requireQuestion, standingIn } from "./answering.ts";
import { resultsAsCsv } from "./csv.ts";
import { homePageOf, identifyReader } from "./reader.ts";
import { isRecording } from "./record.ts";
import { readResults } from "./results.ts";

const tags = ["Questions"];
const path = "/api/articles/{slug}/answers";
const unshared = { "Cache-Control": "private, no-store" };

export function answerRoutes(site: Site): Api {
  const { db, settings } = site;
  const api = createApi();
  // A whole class may share one address.
  const countAnswer = rateLimit(db, "answers", 3000, 60);
  const homePage = homePageOf(site);
  const rendered = createCache<string>(8 * megabyte, (html) => 2 * html.length);

  async function withNotes(question: OutlineQuestion, standing: Standing): Promise<Marked> {
    const notes: Marked["notes"] = {};
    for (const name of notesFor(question, standing)) {
      const nodes = question.notes?.[name];
      if (nodes)
        notes[name] = await rendered.get(sha256(nodes), () =>
          site.lanes.pages.run("renderBody", `{"body":{"type":"root","children":${nodes}}}`),
        );
    }
    return { ...standing, notes };
  }

  api.openapi(
    createRoute({
      method: "get",
      path,
      tags,
      summary: "Where one stands with an article's graded questions",
      security: [],
      request: { params: slugParams },
      responses: {
        200: json(z.object({ answers: z.record(z.string(), markedSchema) }), "By widget ID"),
        ...refused,
      },
    }),
    async (c) => {
      const live = await requireLive(site, c, c.req.valid("param").slug);
      const graded = live.outline.questions?.filter((question) => question.graded) ?? [];
      const reader = graded.length > 0 && (await identifyReader(site, c));
      const rows = reader ? await readTries(db, live.article.id, reader.id) : [];
      const answers: Record<string, Marked> = {};
      for (const question of graded) {
        const standing = standingIn(rows, question, live.frontMatter.lang);
        if (standing) answers[question.id] = await withNotes(question, standing);
      }
      return c.json({ answers }, 200, unshared);
    },
  );

  api.openapi(
    createRoute({
      method: "post",
      path,
      tags,
      summary: "Answer a graded question, which uses a try",
      security: [],
      middleware: [jsonOfAtMost(65_536)],
      request: { params: slugParams, body: jsonBody(trySchema) },
      responses: { 200: json(markedSchema, "It is marked and counted"), ...refused },
    }),
    async (c) => {
      const given = c.req.valid("json");
      const live = await requireLive(site, c, c.req.valid("param").slug);
      const question = requireQuestion(live, given.widget);
      if (!question.graded)
        throw new Refusal(422, "not-graded", "This question is not graded now. Reload the page.");
      const reader = await identifyReader(site, c);
      if (!reader)
        throw new Refusal(
          401,
          "unauthorized",
          "Your browser asks not to be tracked, so your tries cannot be counted. Sign in to answer this question.",
        );
      await countAnswer(clientAddress(c, settings));
      const home = (await isRecording(site, live.article.id)) ? await homePage() : undefined;
      return c.json(
        await withNotes(question, await recordTry(site, { live, reader, homePage: home }, given)),
        200,
        unshared,
      );
    },
  );

  api.openapi(
    createRoute({
      method: "get",
      path: "/api/articles/{slug}/results",
      tags,
      summary: "Each person's answers, and each question's commonest mistakes",
      middleware: [allow(site, "author")],
      request: {
        params: slugParams,
        query: z.object({
          group: z.string().optional().describe("Only this group, with its members who have not answered."),
          format: z.enum(["json", "csv"]).default("json"),
        }),
      },
      responses: {
        200: {
          description: "The results",
          content: { ...json(resultsSchema, "").content, "text/csv": { schema: z.string() } },
        },
        ...refused,
      },
    }),
    async (c) => {
      const { group, format } = c.req.valid("query");
      const article = await requireArticle(db, c.req.valid("param").slug);
      const results = await readResults(db, article, group ? await membersOf(db, group) : undefined);
      if (format === "json") return c.json(results, 200, unshared);
      return c.body(resultsAsCsv(results), 200, {
        ...unshared,
        ...download("text/csv; charset=utf-8", `${article.slug}-results.csv`),
      });
    },
  );

  return api;
}
