import { z } from "zod";
import { answerSchema } from "./answers.ts";
import { moreSchema } from "./paging.ts";

/** The verbs under http://adlnet.gov/expapi/verbs/, less `voided`, which would cancel other records. */
const verbSchema = z.enum([
  "answered",
  "asked",
  "attempted",
  "attended",
  "commented",
  "completed",
  "exited",
  "experienced",
  "failed",
  "imported",
  "initialized",
  "interacted",
  "launched",
  "mastered",
  "passed",
  "preferred",
  "progressed",
  "registered",
  "responded",
  "resumed",
  "scored",
  "shared",
  "suspended",
  "terminated",
]);

const scoreSchema = z
  .object({ scaled: z.number().min(-1).max(1), raw: z.number(), min: z.number(), max: z.number() })
  .partial()
  .refine(
    ({ raw, min = -Infinity, max = Infinity }) =>
      min < max && (raw === undefined || (min <= raw && raw <= max)),
    "must have min below max, and raw between them",
  );

/** ISO 8601:2004, 4.4.3.2: weeks alone, or the other units in order. Only the last may have a fraction. */
const amount = String.raw`\d+(?:[.,]\d+(?=[A-Z]$))?`;
const units = (letters: string): string => [...letters].map((unit) => `(?:${amount}${unit})?`).join("");
const duration = new RegExp(`^P(?:${amount}W|(?!$)${units("YMD")}(?:T(?!$)${units("HMS")})?)$`);

/** RFC 3987. A URL parser would also take spaces and much else. */
const iri = /^[a-z][a-z\d+.-]*:(?:[^\s<>"{}|\\^`%\p{C}]|%[\da-f]{2})+$/iu;

// xAPI 1.0.3, Data 2.4.5. Other keys are dropped, since a record store would refuse them.
const resultSchema = z
  .object({
    score: scoreSchema,
    success: z.boolean(),
    completion: z.boolean(),
    response: z.union([z.string().max(4000), z.number().transform(String)]),
    duration: z
      .string()
      .max(100)
      .regex(duration, 'must be an ISO 8601 duration, such as "PT1M30S"')
      .overwrite((text) => text.replace(",", ".")),
    extensions: z
      .record(z.string(), z.unknown())
      .refine(
        (all) => Object.keys(all).every((key) => iri.test(key)),
        'must have IRIs for keys, such as "https://example.com/level"',
      ),
  })
  .partial();

export const reportSchema = z
  .object({
    id: z.uuid().optional().describe("Makes a retry safe: one ID is stored once."),
    widget: z.string().max(40).optional().describe("Left out, the report is about the article."),
    version: z.string().max(256).optional().describe("The version of the pack that the reader had."),
    age: z.number().min(0).max(604_800_000).optional().describe("How many milliseconds ago it happened."),
    reader: z.string().max(40).optional().describe("From a receipt. The report is refused from anyone else."),
    verb: verbSchema,
    result: resultSchema.optional(),
    answer: answerSchema.optional().describe("In place of `result`, for a question that is not graded."),
  })
  .meta({ id: "Report" });
export type Report = z.infer<typeof reportSchema>;

export const batchSchema = z.object({
  reports: z.array(z.unknown()).max(50).describe("Each is a Report. A bad one does not hold up the others."),
});

export const receiptSchema = z
  .object({
    recording: z.boolean().describe("False when nothing is kept of this reader on this article."),
    reader: z.string().optional(),
    refused: z.array(z.object({ index: z.number(), message: z.string() })),
  })
  .meta({ id: "Receipt" });
export type Receipt = z.infer<typeof receiptSchema>;

const activitySchema = z.looseObject({ objectType: z.literal("Activity"), id: z.string() });

const statementSchema = z
  .object({
    id: z.string(),
    timestamp: z.string(),
    actor: z.object({
      objectType: z.literal("Agent"),
      name: z.string().optional(),
      account: z.object({ homePage: z.string(), name: z.string() }),
    }),
    verb: z.object({ id: z.string(), display: z.record(z.string(), z.string()) }),
    object: activitySchema,
    result: resultSchema.optional(),
    context: z.looseObject({
      revision: z.string(),
      contextActivities: z.object({ parent: z.array(activitySchema) }).optional(),
      extensions: z.record(z.string(), z.object({ name: z.string(), version: z.string() })).optional(),
    }),
  })
  .meta({ id: "Statement" });
export type Statement = z.infer<typeof statementSchema>;

export const statementListSchema = z.object({ statements: z.array(statementSchema), more: moreSchema });

const readers = z.number().int();

export const insightsSchema = z
  .object({
    title: z.string(),
    recording: z.object({ site: z.boolean(), article: z.boolean() }),
    retentionDays: z.number().nullable(),
    readers,
    depth: z.array(z.object({ percent: z.number(), readers })).describe("How many got at least this far."),
    days: z.array(z.object({ day: z.string(), readers })).describe("The last 90 days, in UTC."),
    widgets: z.array(
      z.object({
        id: z.string(),
        label: z.string(),
        removed: z.boolean(),
        seen: readers,
        used: readers,
        succeeded: readers,
        failed: readers,
        scores: z.array(z.object({ percent: z.number(), readers })).describe("Each reader's latest."),
      }),
    ),
  })
  .meta({ id: "Insights" });
export type Insights = z.infer<typeof insightsSchema>;

export const outboxSchema = z
  .object({
    forwarding: z.boolean(),
    waiting: z.number(),
    refused: z.number(),
    refusals: z.array(z.object({ id: z.string(), reason: z.string() })).describe("The latest 20."),
    problem: z.string().nullable(),
    retryAt: z.string().nullable(),
  })
  .meta({ id: "Outbox" });
export type Outbox = z.infer<typeof outboxSchema>;

const time = z.iso.datetime({ offset: true, error: 'must be a time such as "2026-03-01T00:00:00Z"' });

export const spanSchema = z
  .object({ from: time, to: time.optional().describe("Up to, but not including. Left out, now.") })
  .refine(({ from, to }) => !to || Date.parse(from) < Date.parse(to), {
    path: ["to"],
    error: "must be after the start",
  });
export type Span = z.infer<typeof spanSchema>;

export const statementSettings = {
  CUEBOOK_STATEMENTS: z.stringbool('must be "true" or "false"').default(true),
  CUEBOOK_STATEMENT_DAYS: z.coerce.number("must be a number of days").positive().max(36_500).optional(),
  CUEBOOK_LRS_URL: z
    .url({ protocol: /^https?$/, error: "must be the record store's xAPI endpoint", abort: true })
    .refine((url) => !new URL(url).username, "must hold no user name; set CUEBOOK_LRS_AUTH instead")
    .optional(),
  CUEBOOK_LRS_AUTH: z
    .string()
    .regex(/^(?:\w+ [!-~]+|[!-~]+:[ -~]*)$/, 'must be "KEY:SECRET", or a header such as "Bearer TOKEN"')
    .optional(),
  CUEBOOK_LRS_VERSION: z.enum(["1.0.3", "2.0.0"], 'must be "1.0.3" or "2.0.0"').default("1.0.3"),
};
