import { z } from "zod";

const number = "(?:0|[1-9]\\d{0,14})";
const label = "(?:0|[1-9]\\d*|\\d*[A-Za-z-][0-9A-Za-z-]*)";

export const packNameSchema = z
  .string()
  .max(64)
  .regex(/^[a-z0-9]+(?:-[a-z0-9]+)*$/, 'must be kebab-case, such as "particle-sim"');

export const versionSchema = z
  .string()
  .max(64)
  .regex(
    new RegExp(`^${number}\\.${number}\\.${number}(?:-${label}(?:\\.${label})*)?$`),
    'must be a semantic version with no "+build" part, such as "1.0.0"',
  );

/** Each becomes a sandbox token or an `allow` entry of the frame once an admin grants it. */
const featureSchema = z.enum([
  "autoplay",
  "clipboard-write",
  "downloads",
  "fullscreen",
  "gamepad",
  "modals",
  "pointer-lock",
  "popups",
]);
export type Feature = z.infer<typeof featureSchema>;

// No wildcard, path or space: the text goes into policy headers as it is.
export const originSchema = z
  .string()
  .max(255)
  .regex(
    /^(?:https?|wss?):\/\/[a-z0-9](?:[a-z0-9.-]*[a-z0-9])?(?::\d{1,5})?$/,
    'must be an origin with no path or wildcard, such as "https://api.example.com"',
  );

export const permissionsSchema = z
  .object({
    network: z.array(originSchema).max(32).default([]),
    features: z.array(featureSchema).max(32).default([]),
  })
  .meta({ id: "Permissions" });
export type Permissions = z.infer<typeof permissionsSchema>;

const name = z.string().min(1).max(200);
const text = z.union([z.string(), z.record(z.string(), z.string())], "must be text, or text per language");
const pixels = z.number().positive().max(10_000);
const plain = z.union([z.string(), z.number(), z.boolean()]);

const propertySchema = z
  .looseObject({
    id: name,
    type: z.enum([
      "string",
      "number",
      "integer",
      "boolean",
      "color",
      "choice",
      "json",
      "code",
      "widget",
      "file",
    ]),
    label: text.optional(),
    description: text.optional(),
    default: z.unknown().optional(),
    required: z.boolean().optional(),
    min: z.number().optional(),
    max: z.number().optional(),
    minimum: z.number().optional().describe("Another spelling of `min`."),
    maximum: z.number().optional().describe("Another spelling of `max`."),
    step: z.number().positive().optional(),
    choices: z
      .array(
        z.union(
          [plain, z.looseObject({ value: plain, label: text.optional() })],
          'must be a value, or an object with a "value"',
        ),
      )
      .optional(),
    placeholder: text.optional(),
    group: text.optional().describe("The heading that it comes under in the property panel."),
    hidden: z
      .union([z.boolean(), z.string()], "must be true, false or an expression")
      .optional()
      .describe("An expression over the other properties, such as \"mode != 'orbit'\"."),
    accept: z
      .string()
      .optional()
      .describe(
        'For a file: "image", "audio", "video", "json", or "folder" for a ZIP that is served as one.',
      ),
    localized: z
      .boolean()
      .optional()
      .describe("For a file: whether an author may give one for each language."),
  })
  .meta({ id: "Property" });
export type Property = z.infer<typeof propertySchema>;

/** A cue's parameters or an event's data. Any other form is kept, and is not checked against. */
const fields = z.array(propertySchema).or(z.unknown()).optional();
const declaredSchema = z.looseObject({
  name,
  label: text.optional(),
  params: fields,
  data: fields,
  default: z.unknown().optional(),
});
export type Declared = z.infer<typeof declaredSchema>;
const named = z.union([name, declaredSchema], 'must be a name, or an object with a "name"');

/** A manifest's cues, events, exposed values or sync groups, all in their long form. */
export function declaredIn(items: (string | Declared)[] = []): Declared[] {
  return items.map((item) => (typeof item === "string" ? { name: item } : item));
}

/** The typed fields of a cue's `params` or an event's `data`; undefined if it declares none. */
export function fieldsOf(declared: unknown): Property[] | undefined {
  return z.array(propertySchema).safeParse(declared).data;
}

export const manifestSchema = z
  .looseObject({
    $schema: z.string().optional(),
    name: packNameSchema.describe("The pack's name. It belongs to whoever first uploads it."),
    version: versionSchema.describe("A semantic version. A version is never used twice."),
    entry: z.string().min(1).describe("The HTML file in the ZIP that the frame opens."),
    title: z.string().optional(),
    description: z.string().optional(),
    author: z.string().optional(),
    snapshot: z.string().min(1).optional().describe("An SVG or PNG in the ZIP: the static picture."),
    dimensions: z.object({ width: pixels, height: pixels }).optional().describe("Preferred size in pixels."),
    cues: z.array(named).optional().describe("The cues that the pack handles."),
    properties: z.array(propertySchema).optional().describe("The values that an author can set."),
    events: z.array(named).optional(),
    exposes: z.array(named).optional(),
    sync: z.array(named).optional(),
    mediaTypes: z
      .array(z.string().regex(/^[\w.+-]+\/(?:\*|[\w.+-]+)$/, 'must be a media type, such as "image/*"'))
      .optional()
      .describe("Kinds of file that the pack can show."),
    adapter: z.enum(["pandasuite", "writer", "none"]).optional().describe("Found from the pack's files."),
    adapterOptions: z
      .object({
        reload: z.boolean(),
        addsMarkers: z.boolean(),
        markerDefaults: z.record(z.string(), z.unknown()),
      })
      .partial()
      .optional(),
    permissions: z
      .strictObject(permissionsSchema.shape)
      .partial()
      .optional()
      .describe("Origins and browser features that stay off until an admin grants them."),
  })
  .meta({ id: "Manifest", title: "Cuebook pack manifest" });
export type Manifest = z.infer<typeof manifestSchema>;
