import { z } from "zod";
import { originSchema } from "./manifest.ts";
import { uploadResultSchema } from "./packs.ts";

const trialSchema = z
  .object({
    state: z
      .enum(["waiting", "ran", "failed", "skipped"])
      .describe("`failed` means that readers would get no picture."),
    problems: z.array(z.string()).describe("Its errors and blocked requests; or why it was skipped."),
  })
  .meta({ id: "Trial" });
export type Trial = z.infer<typeof trialSchema>;

export const healthSchema = z.object({
  trial: trialSchema.nullable().describe("Null for a version that was stored without one."),
  failures: z
    .array(z.object({ message: z.string(), readers: z.number() }))
    .describe("How often it has failed for readers. Only its owners are told."),
});
export type Health = z.infer<typeof healthSchema>;

export const rehearsalSchema = uploadResultSchema.extend({
  isNew: z.boolean().describe("False when those same files are there already."),
  trial: trialSchema,
  picture: z.string().optional().describe("What it drew, as a data: URL."),
});
export type Rehearsal = z.infer<typeof rehearsalSchema>;

/** What a reader's page says of a pack. It holds nothing of the reader. */
export const mishapSchema = z.object({
  failure: z.string().min(1).max(2000).optional(),
  origin: originSchema.optional(),
});
