import { z } from "zod";

export const pagingSchema = z.object({
  after: z
    .string()
    .max(300)
    .optional()
    .describe("Where the previous page ended; `more` holds the whole URL."),
  limit: z.coerce.number().int().min(1).max(500).default(50),
});

export const moreSchema = z.string().describe("The path of the next page, or an empty string on the last.");
