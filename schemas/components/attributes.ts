/** The kinds of attribute that components are made of. */
import { z } from "zod";

// Authors write `height="400"` as readily as `height={400}`, so quoted numbers and booleans count too.
export const numeric = (rule: z.ZodNumber = z.number()) =>
  z.preprocess(
    (value) =>
      typeof value === "string" && /^-?[\d.]+(px)?$/.test(value) ? Number.parseFloat(value) : value,
    rule,
  );
export const flag = z.union([z.boolean(), z.stringbool()], "must be true or false");
export const word = z.union([z.string().min(1), z.number().transform(String)], "must be text");
export const text = z.union([z.string(), z.number().transform(String)], "must be text");
export const values = z.record(z.string(), z.unknown(), "must be an object, such as {{ speed: 2 }}");
export const words = z.union(
  [word.transform((one) => [one]), z.array(word)],
  "must be a name, or a list of names",
);
export const url = z
  .string()
  .regex(/^(?:https:\/\/|\/media\/)/, "must be an uploaded file's /media/ address, or an https: address");

export const widget = z
  .string()
  .regex(/^ww_(?:0|[1-9a-z][0-9a-z]{0,7})$/, 'must look like "ww_0"')
  .optional()
  .describe("Its ID. The server writes it in.");

export const path = z
  .string()
  .regex(
    /^[\p{L}$_][\p{L}\p{N}$_]*(?:\.[\p{L}\p{N}$_]+|\[\d+\])*$/u,
    'must name a state value, such as "speed" or "ball.mass"',
  );

export const calling = {
  handler: word.optional().describe("A server-side handler to call."),
  payload: z.unknown().optional().describe("What the handler is given."),
};

export const acting = {
  set: values.optional().describe("State to change, as `{{ hits: hits + 1 }}`."),
  target: word.optional().describe("The visual to send `cue` or `marker` to: a widget ID or a pack's name."),
  cue: word.optional().describe("A cue to send."),
  params: values.optional().describe("The cue's parameters."),
  marker: word.optional().describe("A marker to take the visual to."),
  ...calling,
};

export interface Definition {
  group: "Packs" | "Logic" | "Controls" | "Questions" | "Display" | "Figures" | "Layout";
  schema: z.ZodObject;
  /** The attributes that may follow state. A component that draws only its attributes lets them all. */
  live: string[] | "all";
  /** The types of state that `bind` may name. */
  holds?: string[];
  /** For a name that other sites use too: a tag is ours only with one of these attributes. */
  knownBy?: string[];
}
