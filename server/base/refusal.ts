import type { ContentfulStatusCode } from "hono/utils/http-status";
import type { Diagnostic, RefusalBody } from "../../schemas/diagnostic.ts";
import type { Settings } from "../../schemas/settings.ts";
import { counted, isError } from "./diagnostics.ts";

/** Thrown anywhere below a route to answer with an error that the caller can act on. */
export class Refusal extends Error {
  constructor(
    readonly status: ContentfulStatusCode,
    readonly code: string,
    message: string,
    readonly diagnostics?: Diagnostic[],
    readonly retryAfterSeconds?: number,
  ) {
    super(message);
  }

  get body(): RefusalBody {
    return { error: { code: this.code, message: this.message }, diagnostics: this.diagnostics };
  }
}

export function notFound(message: string): Refusal {
  return new Refusal(404, "not-found", message);
}

export function invalid(code: string, subject: string, diagnostics: Diagnostic[]): Refusal {
  const errors = diagnostics.filter(isError);
  const lead = errors.length > 1 ? `has ${counted(errors.length, "problem")}. The first:` : "has a problem:";
  return new Refusal(422, code, `${subject} ${lead} ${errors[0]?.message}`, diagnostics);
}

export type Limit = Extract<keyof Settings, `CUEBOOK_MAX_${string}`>;
export type Limits = Pick<Settings, Limit | "CUEBOOK_WARN_PACK_MB">;

export function pastLimit(found: string, limit: Limit, limits: Limits): Refusal {
  const amount = limit.endsWith("_MB")
    ? `${limits[limit]} MB`
    : limit.endsWith("_FILES")
      ? counted(limits[limit], "file")
      : limits[limit];
  return new Refusal(
    413,
    "too-large",
    `${found} the limit of ${amount}. Make it smaller, or ask the operator to raise ${limit}.`,
  );
}
