import { z } from "zod";
import { moreSchema } from "./paging.ts";

export const mediaSchema = z
  .object({
    url: z.string().describe("Named by content hash, and public to anyone who has it."),
    type: z.string().describe("Judged by the bytes, not the name."),
    handlers: z
      .array(z.object({ title: z.string(), pack: z.string().optional(), snippet: z.string() }))
      .describe("The ways to show it in an article."),
  })
  .meta({ id: "Media" });
export type Media = z.infer<typeof mediaSchema>;

const libraryItemSchema = mediaSchema
  .extend({
    name: z.string().describe("What it was called when it first came."),
    alt: z.string(),
    size: z.number().int(),
    width: z.number().int().nullable(),
    height: z.number().int().nullable(),
    thumbnail: z.string().optional(),
    createdAt: z.string(),
    articles: z
      .array(z.object({ slug: z.string(), title: z.string() }))
      .describe("Those whose published or newest text uses it."),
  })
  .meta({ id: "LibraryItem" });
export type LibraryItem = z.infer<typeof libraryItemSchema>;

export const librarySchema = z.object({ media: z.array(libraryItemSchema), more: moreSchema });

export const changeMediaSchema = z.object({ alt: z.string().max(1000) });
