import { z } from "zod";
import { diagnosticSchema } from "./diagnostic.ts";

const warnings = z.array(diagnosticSchema);

export const importResultSchema = z
  .object({
    articles: z.array(
      z.object({
        slug: z.string(),
        title: z.string(),
        file: z.string(),
        draft: z.boolean().describe("Whether its own site had it as a draft."),
        warnings,
      }),
    ),
    skipped: warnings.describe("One error for each document that could not be read."),
  })
  .meta({ id: "ImportResult" });
export type ImportResult = z.infer<typeof importResultSchema>;

export const convertedSchema = z.object({ source: z.string(), warnings }).meta({ id: "Converted" });
export type Converted = z.infer<typeof convertedSchema>;
