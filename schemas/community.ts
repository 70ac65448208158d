import { z } from "zod";
import { lineSchema } from "./accounts.ts";
import { moreSchema } from "./paging.ts";

/** PostgreSQL cannot store NUL. */
const text = (most: number) =>
  z
    .string()
    .max(most)
    .regex(/^[^\0]*$/, "must not hold a NUL character");
export const bodySchema = text(5000).trim().min(1, "must not be empty").describe("Markdown.");
export const reasonSchema = z.object({ reason: text(300).trim().default("") });

const targetSchema = z.discriminatedUnion("kind", [
  z.object({ kind: z.literal("widget"), widget: text(40) }),
  z.object({
    kind: z.literal("passage"),
    quote: text(600).trim().min(1),
    prefix: text(100).default("").describe("The text just before, to tell repeats apart."),
    suffix: text(100).default(""),
  }),
]);
export type Target = z.infer<typeof targetSchema>;

const placeSchema = z.object({
  kind: z.enum(["widget", "passage"]),
  state: z.enum(["here", "reworded", "gone"]),
  was: z.string().describe("The quote, or the widget's label, when the comment was written."),
  anchor: z.string().optional(),
  quote: z.string().optional().describe("The passage as it reads now."),
  prefix: z.string().optional(),
  suffix: z.string().optional(),
});
export type Place = z.infer<typeof placeSchema>;

export const reactionKindSchema = z.enum(["like", "insightful", "surprising", "confusing"]);
export type ReactionKind = z.infer<typeof reactionKindSchema>;
const reactionsSchema = z.array(z.object({ kind: reactionKindSchema, count: z.number(), mine: z.boolean() }));
export type Reactions = z.infer<typeof reactionsSchema>;
export const reactSchema = z.object({
  kind: reactionKindSchema,
  on: z.boolean(),
  comment: text(40).optional().describe("Left out, it is a reaction to the article."),
});

/** What comments and feature requests share. Of a hidden one, only its writer and moderators get the words. */
const postSchema = z.object({
  id: z.string(),
  state: z.enum(["shown", "hidden", "deleted"]),
  writer: z.string().nullable(),
  staff: z.boolean().describe("Whether the writer has a role besides reader."),
  mine: z.boolean(),
  body: z.string(),
  html: z.string(),
  createdAt: z.string(),
  editedAt: z.string().nullable(),
});
export type Post = z.infer<typeof postSchema>;

export const commentSchema = postSchema
  .extend({ parent: z.string().nullable(), place: placeSchema.nullable(), reactions: reactionsSchema })
  .meta({ id: "Comment" });
export type Comment = z.infer<typeof commentSchema>;
export const commentListSchema = z.object({ comments: z.array(commentSchema), more: moreSchema });
export type CommentList = z.infer<typeof commentListSchema>;
export const newCommentSchema = z
  .object({ body: bodySchema, parent: text(40).optional(), target: targetSchema.optional() })
  .refine(({ parent, target }) => !(parent && target), {
    path: ["target"],
    error: "must be left out of a reply, which shares its thread's place",
  });

export const communitySchema = z
  .object({
    me: z.object({ name: z.string(), moderator: z.boolean(), banned: z.boolean() }).nullable(),
    reactions: reactionsSchema,
    widgets: z.array(z.object({ id: z.string(), label: z.string() })),
  })
  .meta({ id: "Community" });
export type Community = z.infer<typeof communitySchema>;

export const saveBookmarkSchema = z.object({ anchor: text(300), finished: z.boolean() }).partial();
export const bookmarkSchema = z
  .object({
    slug: z.string(),
    title: z.string(),
    anchor: z.string(),
    finished: z.boolean(),
    savedAt: z.string(),
  })
  .meta({ id: "Bookmark" });
export type Bookmark = z.infer<typeof bookmarkSchema>;

export const requestStatusSchema = z.enum(["open", "planned", "started", "done", "declined"]);
export type RequestStatus = z.infer<typeof requestStatusSchema>;
export const saveRequestSchema = z.object({ title: lineSchema, body: text(5000).trim().default("") });
export const requestSchema = postSchema
  .extend({ title: z.string(), status: requestStatusSchema, votes: z.number(), voted: z.boolean() })
  .meta({ id: "FeatureRequest" });
export type FeatureRequest = z.infer<typeof requestSchema>;

export const reviewSchema = postSchema
  .extend({
    writerId: z.string().nullable(),
    title: z.string().nullable().describe("Of a feature request."),
    article: z.string().nullable().describe("The slug, for a comment."),
    reasons: z.array(z.string()).describe("One for each open report."),
  })
  .meta({ id: "Review" });
export type Review = z.infer<typeof reviewSchema>;

export const banSchema = z.object({ id: z.string(), name: z.string(), reason: z.string() });
export type Ban = z.infer<typeof banSchema>;

export const hitSchema = z
  .object({
    slug: z.string(),
    title: z.string(),
    anchor: z.string(),
    snippet: z.array(z.object({ text: z.string(), match: z.boolean() })),
  })
  .meta({ id: "SearchHit" });
export type Hit = z.infer<typeof hitSchema>;

/** For lists in order of rank, which have no key to resume from. */
export const offsetSchema = z.coerce.number().int().min(0).max(10_000).default(0);
