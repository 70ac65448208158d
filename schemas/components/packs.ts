import { z } from "zod";
import {
  acting,
  type Definition,
  flag,
  numeric,
  path,
  text,
  url,
  values,
  widget,
  word,
} from "./attributes.ts";

const visualSchema = z
  .object({
    id: word.describe("The pack's name."),
    version: word.optional().describe("Exact, or a range. Without it, the highest stable version."),
    height: z
      .union(
        [z.literal("auto"), numeric(z.number().min(1).max(10_000))],
        'must be 1 to 10,000 pixels, or "auto"',
      )
      .optional()
      .describe(
        'Pixels, or "auto" to follow the content. Without it, the shape of the pack\'s `dimensions`.',
      ),
    widget,
    caption: text.optional().describe("Plain text. Children are a caption with formatting."),
    props: values.optional().describe("Values for the pack's properties."),
    markers: values.optional().describe("Saved states of the pack, by name. The editor captures them."),
    catchUp: z
      .enum(["all", "latest"])
      .optional()
      .describe("Whether a jump sends every cue on the way, or only the last."),
    print: z
      .union([z.enum(["snapshot", "live"]), url], 'must be "live", or the address of an image')
      .optional()
      .describe('"live" prints the frame itself. An image\'s address prints that image.'),
  })
  .describe("Places a pack.");
export type VisualAttributes = z.infer<typeof visualSchema>;

export const cueSchema = z
  .object({
    target: word
      .optional()
      .describe("A widget ID; or a pack's name, for the nearest such visual above, else the first below."),
    name: word.optional().describe("The cue to send."),
    when: z.enum(["visible", "click", "scroll"]).optional().describe("What fires it."),
    params: acting.params,
    offset: numeric(z.number("must be a number from 0 to 1").min(0).max(1))
      .optional()
      .describe("The trigger line, as a fraction of the window's height: 1, or 0.5 in a Scrolly."),
    leave: word.optional().describe("A cue to send when the reader goes back above this one."),
    once: flag.optional().describe("Sends it at most once for each load of the frame."),
    click: word.optional().describe("A CSS selector. Clicks the first element of the pack that matches it."),
    fill: z
      .record(
        z.string(),
        z.union([z.string(), z.number(), z.boolean()], "must be text, a number, true or false"),
        'must be an object, such as {{ "#speed": 5 }}',
      )
      .optional()
      .describe("Values for the pack's inputs, by CSS selector. They are set before `click`."),
    marker: acting.marker,
    set: acting.set,
    bind: path.optional().describe("State that follows a scroll cue's progress, from 0 to 1."),
  })
  .describe("Tells a visual, or the state, where the reader is or what they clicked.");
export type CueAttributes = z.infer<typeof cueSchema>;

export const packComponents = {
  Visual: { group: "Packs", schema: visualSchema, live: ["props", "caption"] },
  Cue: { group: "Packs", schema: cueSchema, live: ["params", "set", "fill"], holds: ["number"] },
  Scrolly: {
    group: "Packs",
    schema: z
      .object({
        layout: z
          .enum(["right", "left", "full"])
          .optional()
          .describe("Where the figure is: on the right, on the left, or behind the text."),
      })
      .describe("Pins a figure while its steps go by. With no Step in it, a step starts at each cue."),
    live: [],
  },
  Step: {
    group: "Packs",
    schema: z
      .object({
        show: values
          .optional()
          .describe("What changes in the figure above it. For a visual, its properties."),
        ...cueSchema.omit({ offset: true }).shape,
      })
      .describe(
        "One step of a story. It also takes the attributes of a Cue, whose target is the visual above.",
      ),
    live: ["params", "set", "fill"],
  },
} satisfies Record<string, Definition>;
