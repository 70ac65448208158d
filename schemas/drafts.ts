import { z } from "zod";

export const previewLinkSchema = z
  .object({
    id: z.string(),
    createdBy: z.string(),
    expiresAt: z.string(),
    url: z.string().optional().describe("Given once, when it is made."),
  })
  .meta({ id: "PreviewLink" });
export type PreviewLink = z.infer<typeof previewLinkSchema>;

export const newNoteSchema = z.object({
  quote: z.string().min(1).max(600).describe("The passage, as the source has it."),
  prefix: z.string().max(100).default("").describe("What stands before it."),
  body: z.string().trim().min(1).max(4000),
});
export const draftNoteSchema = newNoteSchema
  .extend({ id: z.string(), author: z.string(), createdAt: z.string() })
  .meta({ id: "DraftNote" });
export type DraftNote = z.infer<typeof draftNoteSchema>;

export const presenceSchema = z.object({
  others: z.array(z.string()).describe("Who else has it open."),
  revision: z.number().int().describe("The newest."),
});
export type Presence = z.infer<typeof presenceSchema>;
