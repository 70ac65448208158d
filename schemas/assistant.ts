import { z } from "zod";

export const questionSchema = z
  .object({
    question: z.string().trim().min(1, "must not be empty").max(1000),
    history: z
      .array(z.object({ question: z.string().trim().min(1).max(1000), answer: z.string().max(4000) }))
      .max(6)
      .default([])
      .describe("Earlier turns, oldest first. The server keeps none."),
    anchor: z.string().max(300).optional().describe("The heading or widget that the reader is at."),
    near: z.string().max(600).optional().describe("Words that the reader has selected or has on screen."),
  })
  .meta({ id: "Question" });
export type Question = z.infer<typeof questionSchema>;

const sourceSchema = z.object({ anchor: z.string(), quote: z.string() });
export type Source = z.infer<typeof sourceSchema>;

export const answerSchema = z
  .object({
    answer: z.string().describe("Markdown. [1] refers to the first source."),
    sources: z.array(sourceSchema),
    mode: z.enum(["model", "quotations"]),
  })
  .meta({ id: "Answer" });
export type Answer = z.infer<typeof answerSchema>;

/** The data of each server-sent event. A stream ends with `done` or `error`. */
export type AnswerEvent =
  | { type: "start"; mode: Answer["mode"] }
  | { type: "text"; text: string }
  | ({ type: "source" } & Source)
  | { type: "error"; code: string; message: string }
  | { type: "done" };

const count = (fallback: number) =>
  z.coerce.number("must be a whole number").int().positive().default(fallback);

export const assistantSettings = {
  CUEBOOK_MODEL: z.string().optional(),
  CUEBOOK_MODEL_API: z.enum(["openai", "anthropic"], 'must be "openai" or "anthropic"').default("openai"),
  CUEBOOK_MODEL_URL: z
    .url({ protocol: /^https?$/, error: 'must be an address such as "http://localhost:11434/v1"' })
    .optional(),
  CUEBOOK_MODEL_KEY: z
    .string()
    .regex(/^[!-~]+$/, "must be printable ASCII with no spaces")
    .optional(),
  CUEBOOK_MODEL_SECONDS: z.coerce.number("must be a number of seconds").positive().max(600).default(60),
  CUEBOOK_MODEL_CHARACTERS: count(0).unwrap().optional(),
  CUEBOOK_MODEL_TOKENS: count(4096),
  CUEBOOK_QUESTIONS_PER_READER: count(50),
  CUEBOOK_QUESTIONS_PER_DAY: count(1000),
};
