import { z } from "zod";
import { calling, type Definition, flag, numeric, path, text, url, widget, words } from "./attributes.ts";

const label = text.optional().describe("What it is called.");
const caption = text.optional().describe("Shown below it.");
const tone = z.enum(["note", "tip", "success", "warning", "danger"]).optional().describe("Its colour.");

export const dataAttributes = {
  data: z
    .array(z.unknown(), "must be a list of objects")
    .optional()
    .describe("The rows, as a list of objects."),
  src: z
    .string()
    .regex(/^\/media\/[0-9a-f]{64}/, "must be an uploaded file's /media/ address")
    .optional()
    .describe("In place of `data`: an uploaded CSV or JSON file."),
  decimal: z
    .enum(["point", "comma"])
    .optional()
    .describe("The file's decimal mark, when the file does not show it."),
  dates: z
    .enum(["dmy", "mdy"])
    .optional()
    .describe("The order in the file's dates, when the file does not show it."),
};

const player = (description: string, own: z.ZodRawShape = {}): Definition => ({
  group: "Display",
  schema: z
    .object({
      src: url.describe("The recording."),
      subtitles: z
        .union(
          [url, z.record(z.string(), url)],
          "must be the address of a WebVTT file, or one for each language",
        )
        .optional()
        .describe("A WebVTT file, or one for each language: `{{ en: …, fr: … }}`."),
      caption,
      loop: flag.optional().describe("Starts again at the end."),
      ...own,
      widget,
    })
    .describe(description),
  live: "all",
});
const shown = (description: string, shape: z.ZodRawShape): Definition => ({
  group: "Display",
  schema: z.object(shape).describe(description),
  live: "all",
});

export const displayComponents = {
  Callout: {
    group: "Display",
    schema: z
      .object({ type: tone, title: text.optional().describe("Its heading.") })
      .describe("Sets a passage apart in a box."),
    live: ["title"],
  },
  Metric: shown("One figure, large.", {
    label,
    value: z.unknown().nonoptional().describe("The figure."),
    unit: text.optional().describe("Shown after it."),
    delta: numeric().optional().describe("How much it has changed."),
  }),
  Progress: shown("A bar.", {
    label,
    value: numeric().describe("How far along."),
    max: numeric().optional().describe("The value of a full bar: 1, unless you say."),
  }),
  Status: shown("A short message that screen readers announce when it changes. Empty, it shows nothing.", {
    value: z.unknown().nonoptional().describe("The message."),
    type: tone,
  }),
  Json: shown("Any value, laid out as JSON.", {
    label,
    value: z.unknown().nonoptional().describe("The value."),
  }),
  Table: {
    ...shown("Rows that the reader can sort, search and select.", {
      ...dataAttributes,
      columns: words.optional().describe("Which columns to show, in order."),
      search: flag.optional().describe("Whether it has a search box. It has one from 11 rows up."),
      bind: path.optional().describe("State that holds the list of selected rows."),
      select: z.enum(["one", "many"]).optional().describe("How many rows can be selected."),
      caption,
      widget,
      ...calling,
    }),
    holds: ["list"],
  },
  Image: shown("A picture whose address follows state, such as one that a handler made.", {
    src: text.describe("Its address. Empty, it shows nothing."),
    alt: text.describe("What it shows, in words."),
  }),
  Audio: player("A sound, with its subtitles shown as it plays."),
  Video: player("A film, with its subtitles.", {
    poster: url.optional().describe("The picture shown before it plays, and in print."),
  }),
} satisfies Record<string, Definition>;

const layout = (description: string, shape: z.ZodRawShape = {}, live: string[] = []): Definition => ({
  group: "Layout",
  schema: z.object(shape).describe(description),
  live,
});

export const layoutComponents = {
  Tabs: layout("Shows one of its Tabs at a time. Print shows them all."),
  Tab: layout("One of Tabs.", { label: text.describe("Its name.") }, ["label"]),
  Columns: layout("Puts passages side by side where there is room."),
  Column: layout("Keeps several blocks together in one of Columns."),
  Details: layout(
    "A section that the reader opens. Print shows it open.",
    { summary: text.describe("Its heading."), open: flag.optional().describe("Starts open.") },
    ["summary"],
  ),
  Aside: layout("A note in the margin, with no number."),
  PrintOnly: layout("Shows a passage only in print."),
  ScreenOnly: layout("Leaves a passage out of print."),
} satisfies Record<string, Definition>;
