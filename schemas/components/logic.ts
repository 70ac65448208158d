import { z } from "zod";
import { acting, type Definition, path, word } from "./attributes.ts";

const name = z.string().regex(/^[A-Za-z]\w*$/, "must be a name of letters and digits");

export const logicComponents = {
  If: {
    group: "Logic",
    schema: z
      .object({ when: z.unknown().nonoptional().describe("The condition.") })
      .describe("Shows a passage while a condition holds."),
    live: ["when"],
  },
  For: {
    group: "Logic",
    schema: z
      .object({
        each: z.array(z.unknown()).describe("The list. Its first 1,000 items are shown."),
        as: name
          .optional()
          .describe("What to call each item: `item`, unless you say. Its position is `index`."),
      })
      .describe("Repeats a passage for each item of a list."),
    live: ["each"],
  },
  On: {
    group: "Logic",
    schema: z
      .object({
        source: word.optional().describe("The widget to listen to: its ID, or a pack's name."),
        event: word
          .optional()
          .describe("The event to wait for. Its data is `event` in the other attributes."),
        reached: word.optional().describe("In place of `event`: a marker that the pack reports reaching."),
        change: path
          .optional()
          .describe("In place of `source`: state to watch. `event` has its `value` and `previous`."),
        when: z.unknown().optional().describe("A further condition."),
        ...acting,
      })
      .describe("Acts on a widget's event, or on a change of state."),
    live: ["when", "set", "params", "payload"],
  },
} satisfies Record<string, Definition>;
