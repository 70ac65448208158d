/**
 * Most requests are for a public page or pack file that has just been sent to someone else. Those answers are
 * kept whole, and written again without routing.
 */
import type { IncomingMessage, RequestListener, ServerResponse } from "node:http";
import type { Context } from "hono";
import { LRUCache } from "lru-cache";
import { megabyte } from "../../base/settings.ts";
import type { Changes } from "../changes.ts";
import { framingHeaders } from "./framing.ts";

interface Answer {
  /** Names and values in turn. */
  headers: string[];
  body: Uint8Array;
  tag: string | undefined;
}

const keepers = new WeakMap<IncomingMessage, (answer: Answer) => void>();

/** For a whole 200 answer that would be the same for anyone. */
export function offerForReplay(c: Context, headers: Record<string, string>, body: Uint8Array): void {
  const incoming = (c.env as { incoming?: IncomingMessage } | undefined)?.incoming;
  if (incoming && body.length <= megabyte)
    keepers.get(incoming)?.({
      headers: Object.entries({ ...headers, ...framingHeaders(c.req.path) }).flat(),
      body,
      tag: headers.ETag,
    });
}

export function withReplay(changes: Changes, next: RequestListener): RequestListener {
  const answers = new LRUCache<string, Answer>({
    maxSize: 32 * megabyte,
    sizeCalculation: ({ body }, key) => 2000 + key.length + body.length,
  });
  let era = 0;
  const forget = (): void => {
    era++;
    answers.clear();
  };
  changes.on("packs", forget).on("articles", forget).on("comments", forget);

  return (request: IncomingMessage, response: ServerResponse) => {
    const { method, url, headers } = request;
    if (method !== "GET" || headers.range) return next(request, response);
    const key = `${headers.host} ${headers["accept-encoding"]} ${url}`;
    const answer = answers.get(key);
    const held = headers["if-none-match"];
    if (answer && !held) return void response.writeHead(200, answer.headers).end(answer.body);
    if (answer && held === answer.tag) return void response.writeHead(304, answer.headers).end();
    const started = era;
    keepers.set(request, (fresh) => era === started && answers.set(key, fresh));
    return next(request, response);
  };
}
