import { OpenAPIHono } from "@hono/zod-openapi";
import type { Context, MiddlewareHandler } from "hono";
import { bodyLimit } from "hono/body-limit";
import { z } from "zod";
import type { User } from "../../../schemas/accounts.ts";
import { refusalSchema } from "../../../schemas/diagnostic.ts";
import { describeIssue, error } from "../../base/diagnostics.ts";
import { invalid, Refusal } from "../../base/refusal.ts";

export interface Env {
  Variables: { actor: User | undefined };
}
export type Api = OpenAPIHono<Env>;

/** A group of routes whose zod schemas both check requests and describe the API. */
export function createApi(): Api {
  return new OpenAPIHono<Env>({
    defaultHook(result) {
      if (result.success) return;
      const { data } = result as { data?: unknown };
      const problems = result.error.issues.map((issue) => {
        const input = issue.path.reduce((value, key) => Object(value)[key], data);
        const shown =
          issue.path.some((key) => /password/i.test(String(key))) && input !== undefined ? "…" : input;
        return error("bad-request", describeIssue({ ...issue, input: shown } as z.core.$ZodIssue));
      });
      throw invalid("bad-request", "The request", problems);
    },
  });
}

type JsonContent<Schema> = { description: string; content: { "application/json": { schema: Schema } } };

export function json<Schema extends z.ZodType>(schema: Schema, description: string): JsonContent<Schema> {
  return { description, content: { "application/json": { schema } } };
}

export function jsonBody<Schema extends z.ZodType>(schema: Schema): JsonContent<Schema> & { required: true } {
  return { ...json(schema, ""), required: true };
}

export const refused = { "4XX": json(refusalSchema, "A refusal, with every problem found") };
export const done = { 204: { description: "Done" }, ...refused };

/** Bounds a JSON body before it is read, and says so plainly when it is not labelled as JSON. */
export function jsonOfAtMost(
  maxSize: number,
  tooLarge = (): Refusal =>
    new Refusal(413, "too-large", `The body of this request can be at most ${maxSize} bytes.`),
): MiddlewareHandler {
  const limit = bodyLimit({
    maxSize,
    onError() {
      throw tooLarge();
    },
  });
  return (c, next) => {
    // Hono's own check makes a stream of the body, which costs more than reading a small one.
    const fits =
      Number(c.req.header("Content-Length") ?? Infinity) <= maxSize && !c.req.header("Transfer-Encoding");
    if (/^application\/json\b/i.test(c.req.header("Content-Type") ?? ""))
      return fits ? next() : limit(c, next);
    throw new Refusal(
      415,
      "not-json",
      'Send the body as JSON, with the header "Content-Type: application/json".',
    );
  };
}

/** Cuts one page from `limit + 1` rows. `more` is the same request, resumed after the page's last row. */
export function cutPage<Row>(
  c: Context,
  rows: Row[],
  limit: number,
  cursor: (row: Row) => string,
): { rows: Row[]; more: string } {
  const last = rows[limit - 1];
  if (rows.length <= limit || last === undefined) return { rows, more: "" };
  const url = new URL(c.req.url);
  url.searchParams.set("after", cursor(last));
  return { rows: rows.slice(0, limit), more: url.pathname + url.search };
}

/** For the small bodies of forms. */
export const smallJson = jsonOfAtMost(16_384);

export const slugParams = z.object({ slug: z.string() });
export const idParams = z.object({ id: z.string() });

/** The headers of a file to save. `name` is made of slugs and versions, which need no escaping. */
export function download(type: string, name: string): Record<string, string> {
  return {
    "Content-Type": type,
    "Content-Disposition": `attachment; filename="${name}"`,
    "X-Content-Type-Options": "nosniff",
  };
}

const binary = z.string().meta({ format: "binary" });

/** Describes an upload. Its route is registered apart, because a declared form would be read into memory whole. */
export function uploadBody(...types: string[]): { content: Record<string, { schema: z.ZodType }> } {
  return {
    content: {
      ...Object.fromEntries(types.map((type) => [type, { schema: binary }])),
      "multipart/form-data": { schema: z.object({ file: binary }) },
    },
  };
}
