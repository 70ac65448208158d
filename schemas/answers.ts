import { z } from "zod";

export const answerSchema = z
  .array(z.string().max(4000))
  .max(100)
  .describe(
    "The IDs of the options chosen or ordered, the text of each field, or the JSON of each value that a task reads.",
  );

export const trySchema = z
  .object({
    id: z.uuid().optional().describe("Makes a retry safe: one ID is counted once."),
    widget: z.string().max(40),
    answer: answerSchema,
  })
  .meta({ id: "Try" });
export type Try = z.infer<typeof trySchema>;

export const markedSchema = z
  .object({
    answer: answerSchema,
    tries: z.number().describe("How many have been used."),
    credit: z.number().describe("The share of the question's points, from 0 to 1."),
    parts: z.array(z.boolean()).describe("Whether each chosen option, or each field, is right."),
    done: z.boolean(),
    notes: z
      .record(z.string(), z.string())
      .describe("The feedback earned, as HTML: by option ID, `solution` and `explanation`."),
  })
  .meta({ id: "Marked" });
export type Marked = z.infer<typeof markedSchema>;

const source = z
  .enum(["graded", "practice", "pack"])
  .describe("Only `graded` was marked with a key that the reader did not have.");

export const resultsSchema = z
  .object({
    max: z.number().describe("The points of the published questions. Packs' scores are no part of it."),
    pass: z.number().nullable(),

    questions: z.array(
      z.object({
        id: z.string(),
        prompt: z.string(),
        source,
        points: z.number(),
        removed: z.boolean(),
        answered: z.number(),
        right: z.number().describe("By their last try."),
        rightAtOnce: z.number(),
        keyChanged: z.number().describe("How many people's last try was marked against an earlier key."),
        choices: z
          .array(z.object({ text: z.string(), right: z.boolean(), people: z.number() }))
          .describe("By each person's last try."),
        mistakes: z
          .array(z.object({ text: z.string(), people: z.number() }))
          .describe("The five commonest, in any try."),
      }),
    ),
    people: z.array(
      z.object({
        id: z.string(),
        name: z.string(),
        email: z.string().nullable(),
        score: z.number().describe("In points."),
        percent: z.number(),
        passed: z.boolean().nullable(),
        answers: z.array(
          z.object({
            question: z.string(),
            source,
            response: z.string(),
            correct: z.boolean().nullable(),
            score: z.number().nullable().describe("In points; from a pack, in percent."),
            tries: z.number().nullable(),
            keyChanged: z.boolean(),
            at: z.string(),
          }),
        ),
      }),
    ),
  })
  .meta({ id: "Results" });
export type Results = z.infer<typeof resultsSchema>;
