/** A site's content, as `cuebook pull` and `cuebook push` exchange it and keep it in files. */

import { z } from "zod";
import { accessSchema, groupsSchema, slugSchema } from "./articles.ts";
import { diagnosticSchema } from "./diagnostic.ts";
import { packNameSchema, permissionsSchema, versionSchema } from "./manifest.ts";
import { versionStatusSchema } from "./packs.ts";
import { identityChangeSchema } from "./site.ts";

/** Raised when an older release would misread the files or the messages. */
export const contentFormat = 1;
const format = z.literal(contentFormat, "must be the same on both sides; run one release of Cuebook on both");
const hash = z.string().regex(/^[0-9a-f]{64}$/);

/** A line of articles.jsonl. */
export const articleRecordSchema = z.strictObject({
  slug: slugSchema,
  access: accessSchema.default("public"),
  groups: groupsSchema.optional(),
  usedWidgets: z.array(z.string().regex(/^ww_[0-9a-z]+$/, 'must be a widget ID, such as "ww_0"')).default([]),
  formerSlugs: z.array(slugSchema).default([]),
  address: z.url().optional(),
  publishedAt: z.iso.datetime().optional(),
});

/** A line of packs.jsonl. */
export const versionRecordSchema = z.strictObject({
  name: packNameSchema,
  version: versionSchema,
  status: versionStatusSchema.default("active"),
  granted: permissionsSchema.default({ network: [], features: [] }),
  libraries: hash.optional().describe("The file in libraries/ that lists what was brought in for it."),
});

const mediaDetails = {
  title: z.string().max(200).optional().describe("Its name in the media library."),
  alt: z.string().max(1000).optional(),
};
/** A line of media.jsonl. */
export const mediaRecordSchema = z.strictObject({ file: z.string(), ...mediaDetails });

/** A line of retired.jsonl: a name that was deleted, and is never used again. */
export const retiredSchema = z.union(
  [z.strictObject({ article: slugSchema }), z.strictObject({ pack: packNameSchema, version: versionSchema })],
  'must have an "article", or a "pack" and a "version"',
);
export type Retired = z.infer<typeof retiredSchema>;

const articleSchema = articleRecordSchema.extend({
  published: z.string().optional(),
  draft: z.string().optional().describe("The newest revision, where readers do not have it."),
});
export type ArticleContent = z.infer<typeof articleSchema>;

const versionContentSchema = versionRecordSchema.extend({
  files: z.array(
    z.object({
      path: z.string().refine((path) => !/\\|(?:^|\/)(?:\.{0,2}|\.git)(?:\/|$)/i.test(path)),
      hash,
    }),
  ),
});
export type VersionContent = z.infer<typeof versionContentSchema>;

export const contentSchema = z
  .object({
    format,
    articles: z.array(articleSchema),
    site: identityChangeSchema.optional().describe("What its admins have set."),
    versions: z.array(versionContentSchema),
    media: z.array(z.string().regex(/^[0-9a-f]{64}\.[\w-]+$/)).describe("Their names under /media/."),
    mediaRecords: z.array(mediaRecordSchema).default([]).describe("For those with a name or alt text."),
    libraries: z
      .array(z.string().regex(/^[0-9a-f]{64}\.\w+$/))
      .default([])
      .describe("Their names under libraries/."),
    retired: z.array(retiredSchema),
  })
  .meta({ id: "Content" });
export type Content = z.infer<typeof contentSchema>;

const base = z.string().optional().describe("The fingerprint that the site's copy must still have.");
const size = z.number().int().min(0);

/** The first line of a push. The libraries' files follow it, then the versions' ZIPs, and then the media, as listed. */
export const pushSchema = z.object({
  format,
  dryRun: z.boolean(),
  site: z.object({ content: identityChangeSchema, base }).optional(),
  articles: z.array(z.object({ content: articleSchema, base })),
  versions: z.array(
    z.object({ content: versionRecordSchema, base, size: size.describe("0 when the site has the files.") }),
  ),
  libraries: z.array(z.object({ size })).default([]),
  media: z.array(z.object({ name: z.string(), size, ...mediaDetails })),
  removals: z.array(z.object({ what: retiredSchema, base })),
  retired: z.array(retiredSchema),
});
export type Push = z.infer<typeof pushSchema>;

export const pushResultSchema = z.object({
  warnings: z.array(diagnosticSchema),
  media: z
    .record(z.string(), z.string())
    .describe("The address of each file, by the name that it came under."),
});
export type PushResult = z.infer<typeof pushResultSchema>;
