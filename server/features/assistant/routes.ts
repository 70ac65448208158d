import { createRoute } from "@hono/zod-openapi";
import { streamSSE } from "hono/streaming";
import { z } from "zod";
import {
  type Answer,
  type AnswerEvent,
  answerSchema,
  type Question,
  questionSchema,
} from "../../../schemas/assistant.ts";
import { Refusal } from "../../base/refusal.ts";
import { identify } from "../../core/accounts/actor.ts";
import { requireLive } from "../../core/articles/live.ts";
import { type Api, createApi, jsonBody, jsonOfAtMost, refused, slugParams } from "../../platform/http/api.ts";
import { clientAddress, rateLimit } from "../../platform/http/rate-limit.ts";
import type { Site } from "../../platform/site.ts";
import { checkCitations } from "./citations.ts";
import { gatherKnowledge, type Knowledge } from "./knowledge.ts";
import { roomOf, writePrompt } from "./prompt.ts";
import { answerWithQuotations } from "./quotations.ts";

const day = 86_400;

async function* answer(
  site: Pick<Site, "settings" | "log">,
  knowledge: Knowledge,
  asked: Question,
  cancelled: AbortSignal,
): AsyncGenerator<AnswerEvent> {
  if (!site.settings.CUEBOOK_MODEL) return yield* answerWithQuotations(knowledge);
  yield { type: "start", mode: "model" };
  const { askModel } = await import("./model.ts");
  const prompt = writePrompt(knowledge, asked, roomOf(site.settings));
  yield* checkCitations(askModel(site, prompt, cancelled), knowledge.passages);
}

async function collect(events: AsyncIterable<AnswerEvent>): Promise<Answer> {
  const whole: Answer = { answer: "", sources: [], mode: "quotations" };
  for await (const event of events) {
    if (event.type === "start") whole.mode = event.mode;
    if (event.type === "text") whole.answer += event.text;
    if (event.type === "source") whole.sources.push({ anchor: event.anchor, quote: event.quote });
  }
  return whole;
}

export function assistantRoutes(site: Site): Api {
  const { settings } = site;
  const api = createApi();
  const countBurst = rateLimit(site.db, "questions", 60, 60);
  // A whole class may share one address.
  const countSharedBurst = rateLimit(site.db, "questions", 300, 60);
  const countReader = rateLimit(
    site.db,
    "questions from you today",
    settings.CUEBOOK_QUESTIONS_PER_READER,
    day,
  );
  const countSite = rateLimit(
    site.db,
    "questions on this site today",
    settings.CUEBOOK_QUESTIONS_PER_DAY,
    day,
  );

  api.openapi(
    createRoute({
      method: "post",
      path: "/api/articles/{slug}/ask",
      tags: ["Assistant"],
      summary: "Ask a question about an article",
      security: [],
      middleware: [jsonOfAtMost(131_072)],
      request: { params: slugParams, body: jsonBody(questionSchema) },
      responses: {
        200: {
          description: "Server-sent events, or the whole answer for Accept: application/json",
          content: {
            "application/json": { schema: answerSchema },
            "text/event-stream": { schema: z.string() },
          },
        },
        ...refused,
      },
    }),
    async (c) => {
      const live = await requireLive(site, c, c.req.valid("param").slug);
      // A cookie can be thrown away, so an anonymous reader is counted by address.
      const actor = await identify(site, c);
      const reader = actor?.id ?? clientAddress(c, settings);
      await (actor ? countBurst : countSharedBurst)(reader);
      if (settings.CUEBOOK_MODEL) {
        // In this order, so that one reader's refused questions do not spend the site's share.
        await countReader(reader);
        await countSite("");
      }
      const asked = c.req.valid("json");
      const left = new AbortController();
      const knowledge = await gatherKnowledge(site, live, asked);
      const events = answer(site, knowledge, asked, AbortSignal.any([c.req.raw.signal, left.signal]));
      const accept = c.req.header("Accept") ?? "";
      if (accept.includes("application/json") && !accept.includes("text/event-stream"))
        return c.json(await collect(events), 200);

      // Asks nginx not to hold the stream back.
      c.header("X-Accel-Buffering", "no");
      return streamSSE(c, async (stream) => {
        stream.onAbort(() => left.abort());
        const send = (event: AnswerEvent) => stream.writeSSE({ data: JSON.stringify(event) });
        try {
          for await (const event of events) await send(event);
          await send({ type: "done" });
        } catch (error) {
          if (!(error instanceof Refusal)) throw error;
          await send({ type: "error", ...error.body.error });
        }
      });
    },
  );

  return api;
}
