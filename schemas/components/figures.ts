/** The figures that need no code, and what a story's steps can change in each kind of figure. */
import { z } from "zod";
import { type Definition, flag, numeric, text, url, widget, word, words } from "./attributes.ts";
import { dataAttributes } from "./display.ts";

const caption = text.optional().describe("Shown below it.");
const column = (description: string): z.ZodOptional<typeof word> => word.optional().describe(description);
const credited = {
  title: text.optional().describe("Shown above it. Say what it shows."),
  unit: text
    .optional()
    .describe('Such as "kg", "%" or "€". It is written as the article\'s language has it.'),
  decimals: numeric(z.number().int().min(0).max(12)).optional().describe("How many a value shows."),
  source: text.optional().describe("Where the data are from."),
  sourceUrl: url.optional().describe("A link for the source."),
  caption,
  widget,
};
const place = z.union([z.number(), z.string()], "must be a number, a date or a name");
const area = z.tuple(
  [z.number(), z.number(), z.number().min(0.5), z.number().min(0.5)],
  "must be [left, top, width, height], in percent",
);
const latLon = z.tuple([z.number().min(-90).max(90), z.number().min(-360).max(360)]);

export const figureComponents = {
  Chart: {
    group: "Figures",
    live: "all",
    schema: z
      .object({
        type: z.enum(["line", "bar", "area", "scatter"]).optional().describe("Its kind."),
        ...dataAttributes,
        x: column("The column along the bottom: the first, unless you say."),
        y: words
          .optional()
          .describe(
            "The column up the side, or several for several series. Without it, every other column of numbers but years.",
          ),
        series: column("A column whose values split the rows into series."),
        highlight: words.optional().describe("The series or bars to point at. The rest are grey."),
        notes: z
          .array(
            z.object({ x: place, y: z.number().optional(), text }),
            'must be a list, such as {[{ x: 1986, text: "The spill" }]}',
          )
          .max(30)
          .optional()
          .describe("Words at a place, as `{ x, y, text }`. With no `y`, a rule marks the moment."),
        xLabel: text.optional().describe("The name of the bottom axis."),
        yLabel: text.optional().describe("The name of the side axis."),
        xMin: place.optional().describe("Where the bottom axis starts."),
        xMax: place.optional().describe("Where it ends."),
        yMin: numeric().optional().describe("Fixes the foot of the side axis."),
        yMax: numeric().optional().describe("Fixes its top."),
        scale: z.enum(["linear", "log"]).optional().describe("That of the values."),
        horizontal: flag.optional().describe("Whether bars lie down. They do if their names would not fit."),
        stacked: flag
          .optional()
          .describe("Whether series are piled up. Areas are, and bars stand side by side."),
        height: numeric(z.number().min(100).max(1000)).optional().describe("In pixels."),
        ...credited,
      })
      .describe("A chart, which prints as vectors."),
  },
  Map: {
    group: "Figures",
    live: [],
    knownBy: ["data", "src", "shapes", "focus", "highlight", "routes"],
    schema: z
      .object({
        shapes: z
          .union(
            [z.enum(["world", "us"]), z.string().regex(/^\/media\/[0-9a-f]{64}/)],
            'must be "world", "us" or an uploaded file\'s /media/ address',
          )
          .optional()
          .describe('"world", "us" for the states, or an uploaded GeoJSON or TopoJSON file.'),
        ...dataAttributes,
        region: column("The column of regions' names or codes: the first, unless the rows are points."),
        value: column("The column that gives the colour, of numbers or of words."),
        breaks: z
          .array(z.number(), "must be a list of numbers")
          .max(12)
          .optional()
          .describe("Where one shade ends and the next begins."),
        lat: column("For points: the column of latitudes, if it is not `lat` or `latitude`."),
        lon: column("And that of longitudes."),
        size: column("The column that gives a point its area."),
        label: column("The column that names a point."),
        routes: z
          .union(
            [z.literal(true), z.array(z.array(z.union([z.string(), latLon])))],
            'must be a list of routes, such as {[["Oslo", "Rome"]]}',
          )
          .optional()
          .describe("Lists of stops, each a name or `[lat, lon]`. By itself, it joins the points in order."),
        focus: z
          .union(
            [z.tuple([z.number(), z.number(), z.number(), z.number()]), words],
            "must be names, or [west, south, east, north]",
          )
          .optional()
          .describe("What to zoom to: regions, points, or `[west, south, east, north]`."),
        highlight: words.optional().describe("The regions or points to name. The rest fade."),
        meridian: numeric(z.number().min(-180).max(180))
          .optional()
          .describe("The longitude in the middle of the world."),
        legend: text.optional().describe("What the colours or sizes mean."),
        ...credited,
      })
      .describe("A map, with no tiles and no network."),
  },
  Compare: {
    group: "Figures",
    live: [],
    schema: z
      .object({
        before: url.describe("The first picture."),
        after: url.describe("The second, of the same shape."),
        beforeLabel: text.optional().describe("Its name, in place of Before."),
        afterLabel: text.optional().describe("Its name, in place of After."),
        alt: text.optional().describe("What they show, in words."),
        position: numeric(z.number().min(0).max(100))
          .optional()
          .describe("Where the line starts, in percent."),
        caption,
        widget,
      })
      .describe("Two pictures, with a line between them that the reader moves."),
  },
  Timeline: {
    group: "Figures",
    live: [],
    knownBy: ["data", "src"],
    schema: z
      .object({
        ...dataAttributes,
        date: column("The column of dates: the first, unless you say."),
        label: column("The column of headings: the second."),
        text: column("The column of details: the third."),
        highlight: words.optional().describe("The dates or headings to point at."),
        caption,
        widget,
      })
      .describe("Events, one under another, in the order of their rows."),
  },
  Gallery: {
    group: "Figures",
    live: [],
    schema: z
      .object({ caption, widget })
      .describe(
        "The pictures inside it, in a row that the reader moves along. A picture's title is its caption.",
      ),
  },
} satisfies Record<string, Definition>;

const counted = z.union([word, z.array(word)], 'must be numbers from 1, or a range such as "2-4"');

/** What `show` takes for the figures that are not components of this table. */
export const showSchemas = {
  picture: {
    zoom: area.describe("The part to show: left, top, width and height, in percent."),
    spotlight: area.describe("The part to light up, in the same form."),
    labels: z
      .array(
        z.object({ x: z.number(), y: z.number(), text }),
        'must be a list, such as {[{ x: 40, y: 60, text: "Here" }]}',
      )
      .max(30)
      .describe("Words at a place, in percent from the left and from the top."),
  },
  code: { lines: counted.describe('The lines to light up, such as 3 or "2-4".') },
  table: {
    rows: counted.describe("The rows to light up: their numbers, or the words of their first cells."),
  },
  formula: { highlight: words.describe("A term, as it is typed."), tex: text.describe("Another formula.") },
  film: { time: numeric(z.number().min(0)).describe("In seconds.") },
};

/** A step cannot change these. */
const fixed = ["widget", "caption", "shapes", "meridian", "before", "after", "alt", "source", "sourceUrl"];

/** What `show` takes for a kind of figure. */
export function showShapeOf(
  kind: keyof typeof showSchemas | keyof typeof figureComponents,
): Record<string, z.ZodType> {
  const shape =
    kind in showSchemas
      ? showSchemas[kind as keyof typeof showSchemas]
      : figureComponents[kind as keyof typeof figureComponents].schema.shape;
  return Object.fromEntries(Object.entries(shape).filter(([key]) => !fixed.includes(key)));
}
