import { z } from "zod";
import { diagnosticSchema } from "./diagnostic.ts";
import { librarySchema } from "./libraries.ts";
import { manifestSchema, permissionsSchema } from "./manifest.ts";
import { moreSchema } from "./paging.ts";

export const versionStatusSchema = z.enum(["active", "withdrawn", "blocked"]);

const packVersionSchema = z
  .object({
    version: z.string(),
    manifest: manifestSchema,
    status: versionStatusSchema,
    granted: permissionsSchema,
    bytes: z.number(),
    createdAt: z.string(),
    taken: z.boolean().optional().describe("Whether its trial has taken the snapshot that it lacked."),
  })
  .meta({ id: "PackVersion" });
export type PackVersion = z.infer<typeof packVersionSchema>;

export const packSchema = z
  .object({
    name: z.string(),
    latest: z.string().nullable().describe("The version that an unpinned visual shows."),
    versions: z.array(packVersionSchema).describe("Highest first."),
  })
  .meta({ id: "Pack" });
export type Pack = z.infer<typeof packSchema>;

const packSummarySchema = z
  .object({
    name: z.string(),
    latest: z.string().nullable(),
    manifest: manifestSchema.describe("Of `latest`, else of the highest version."),
    snapshot: z.string().optional(),
  })
  .meta({ id: "PackSummary" });
export type PackSummary = z.infer<typeof packSummarySchema>;

export const packListSchema = z.object({ packs: z.array(packSummarySchema), more: moreSchema });

export const uploadResultSchema = z
  .object({
    name: z.string(),
    version: z.string(),
    warnings: z.array(diagnosticSchema),
    libraries: z.array(librarySchema).describe("What was brought in from npm for it."),
    articles: z
      .array(z.object({ slug: z.string(), title: z.string() }))
      .optional()
      .describe("The articles that now show this version, if there are any."),
  })
  .meta({ id: "UploadResult" });
export type UploadResult = z.infer<typeof uploadResultSchema>;

/** All that a page needs to show one version of a pack. */
export const placementSchema = z
  .object({
    version: z.string(),
    title: z.string(),
    description: z.string().optional(),
    src: z.string(),
    snapshot: z.string().optional(),
    taken: z.boolean().optional().describe("The snapshot is from a trial, so print prefers the frame."),
    dimensions: z.object({ width: z.number(), height: z.number() }).optional(),
    sandbox: z.string(),
    allow: z.string(),
    defaults: z.record(z.string(), z.unknown()),
    exposed: z.record(z.string(), z.unknown()).describe("The exposed values that have a default."),
    sync: z.array(z.string()),
    folders: z.array(z.string()).describe("The properties that take a ZIP as a folder."),
    localized: z.array(z.string()).describe("The properties that take a value for each language."),
  })
  .meta({ id: "Placement" });
export type Placement = z.infer<typeof placementSchema>;

export const versionDetailSchema = z
  .object({
    files: z.array(z.object({ path: z.string(), size: z.number() })),
    readme: z.string().optional().describe("As safe HTML."),
    placement: placementSchema,
    libraries: z.array(librarySchema),
    origins: z
      .array(
        z.object({
          origin: z.string(),
          readers: z.number().describe("How often a reader's frame was refused it."),
        }),
      )
      .describe("The other origins that it names or has asked for, which an admin can grant."),
  })
  .meta({ id: "VersionDetail" });
export type VersionDetail = z.infer<typeof versionDetailSchema>;

export const packUsageSchema = z
  .object({
    owners: z.array(z.object({ id: z.string(), name: z.string() })),
    articles: z.array(
      z.object({
        slug: z.string(),
        title: z.string(),
        published: z.boolean(),
        versions: z.array(z.string()),
      }),
    ),
  })
  .meta({ id: "PackUsage" });
export type PackUsage = z.infer<typeof packUsageSchema>;
