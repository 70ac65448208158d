import { z } from "zod";
import { diagnosticSchema } from "./diagnostic.ts";
import { moreSchema } from "./paging.ts";

export const slugSchema = z
  .string()
  .max(120)
  .regex(
    /^[a-z0-9]+(?:[-_]+[a-z0-9]+)*$/,
    'must be lower-case letters, digits and hyphens, such as "how-gps-works"',
  );

export const accessSchema = z.enum(["public", "members"]);
export type Access = z.infer<typeof accessSchema>;

export const groupsSchema = z
  .array(z.string().max(120))
  .max(50)
  .describe("The IDs of the groups that it is kept to. Naming any makes its access `members`.");

const revisionStatusSchema = z.enum(["published", "draft"]);
export type RevisionStatus = z.infer<typeof revisionStatusSchema>;

export const saveArticleSchema = z
  .object({
    source: z.string(),
    status: revisionStatusSchema.default("published"),
    access: accessSchema.optional().describe("Stays as it was when left out. A new article is public."),
    publishAt: z.iso
      .datetime({ offset: true, error: "must be an ISO time with its zone, such as 2030-01-31T09:00:00Z" })
      .optional()
      .describe("When readers get it. Until then they have what they had."),
    groups: groupsSchema.optional(),
    autosave: z
      .boolean()
      .optional()
      .describe("Lets this draft replace the same author's autosave of a moment ago."),
  })
  .meta({ id: "SaveArticle" });
export type SaveArticle = z.infer<typeof saveArticleSchema>;

const widgetSchema = z.object({
  id: z.string(),
  kind: z.string().optional().describe("For a widget that is not a visual: its component, such as Slider."),
  pack: z.string().nullable(),
  version: z.string().nullable().describe("The version that it shows now; null when none fits."),
});
export type Widget = z.infer<typeof widgetSchema>;

export const articleSchema = z
  .object({
    slug: z.string(),
    revision: z.number().int(),
    source: z.string().describe("With the widget IDs written in."),
    widgets: z.array(widgetSchema),
    warnings: z.array(diagnosticSchema).describe("For a draft, its errors too."),
    title: z.string(),
    status: revisionStatusSchema,
    access: accessSchema,
    groups: groupsSchema,
    liveRevision: z.number().int().nullable(),
    scheduled: z
      .object({ at: z.string(), revision: z.number().int() })
      .optional()
      .describe("The revision that is waiting to be published."),
    reviewAsked: z.boolean().optional().describe("A contributor has asked for it to be published."),
  })
  .meta({ id: "Article" });
export type Article = z.infer<typeof articleSchema>;

export const languageSchema = z
  .string()
  .regex(
    /^[A-Za-z]{2,3}(?:-[A-Za-z]{4})?(?:-(?:[A-Za-z]{2}|\d{3}))?$/,
    'must be a language tag, such as "en" or "fr-CA"',
  );

export const frontMatterSchema = z.object({
  title: z.string().optional(),
  description: z.string().optional(),
  author: z.string().optional(),
  date: z.string().optional(),
  lang: languageSchema.optional(),
  toc: z.boolean("must be true or false").optional(),
  tags: z.array(z.string()).optional(),
  series: z.string().optional(),
  image: z
    .string()
    .regex(
      /^(?:\/media\/[0-9a-f]{64}|https:\/\/)\S*$/,
      "must be an uploaded picture's address, or start with https://",
    )
    .optional(),
  listed: z.boolean("must be true or false").optional(),
});
export type FrontMatter = z.infer<typeof frontMatterSchema>;

export const changeArticleSchema = z
  .object({
    slug: slugSchema.describe("The old address redirects to the new one."),
    access: accessSchema,
    publishAt: z.null().describe("Calls off a schedule."),
    groups: groupsSchema,
    published: z.literal(false).describe("Takes the article away from readers. Its revisions stay."),
  })
  .partial();
export type ChangeArticle = z.infer<typeof changeArticleSchema>;

const articleSummarySchema = articleSchema
  .pick({
    slug: true,
    title: true,
    revision: true,
    liveRevision: true,
    scheduled: true,
    reviewAsked: true,
    access: true,
    groups: true,
  })
  .extend({ updatedAt: z.string(), savedBy: z.string() })
  .meta({ id: "ArticleSummary" });
export type ArticleSummary = z.infer<typeof articleSummarySchema>;
export const articleListSchema = z.object({ articles: z.array(articleSummarySchema), more: moreSchema });

const revisionSummarySchema = z.object({
  revision: z.number(),
  status: revisionStatusSchema,
  savedBy: z.string(),
  savedAt: z.string(),
});
export type RevisionSummary = z.infer<typeof revisionSummarySchema>;
export const revisionListSchema = z.object({ revisions: z.array(revisionSummarySchema), more: moreSchema });

export const previewSchema = z
  .object({
    html: z.string().describe("The whole page."),
    diagnostics: z.array(diagnosticSchema),
    widgets: z.array(widgetSchema),
    names: z.array(z.string()).describe("Its state and derived values."),
    columns: z
      .record(z.string(), z.array(z.string()))
      .optional()
      .describe("Those of each data file, by its address."),
  })
  .meta({ id: "Preview" });
export type Preview = z.infer<typeof previewSchema>;

export const binSchema = z.object({
  articles: z.array(
    z.object({ slug: z.string(), title: z.string(), until: z.string().describe("When it goes for good.") }),
  ),
});
export type Bin = z.infer<typeof binSchema>;
