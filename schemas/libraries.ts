import { z } from "zod";

const hash = z.string().regex(/^[0-9a-f]{64}$/);

export const librarySchema = z
  .object({
    name: z.string(),
    version: z.string(),
    license: z.string().describe("As the package states it."),
  })
  .meta({ id: "Library" });
export type Library = z.infer<typeof librarySchema>;

/** How a version's outside addresses are answered. It is stored for good, and is part of content in git. */
export const linkingSchema = z.object({
  /** `hash` is its tarball's. The files of one that is `served` are the version's too, in `libraryFolder`. */
  libraries: z.array(librarySchema.extend({ hash: hash.optional(), served: z.boolean().optional() })),
  /** As `linkedPath` reads them. */
  addresses: z.record(z.string(), z.string()),
  /** What was built for it. One with the path of an uploaded file is served in that one's place. */
  files: z.array(z.object({ path: z.string(), hash, size: z.number().int().min(0) })),
  /** The served libraries' files that an export carries. */
  needed: z.array(z.string()),
  /** By address: why it has no answer, or not the very one that it asks for. */
  problems: z.record(z.string(), z.string()),
});
export type Linking = z.infer<typeof linkingSchema>;
