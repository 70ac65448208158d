import { z } from "zod";
import { type Definition, flag, numeric, text, widget, words } from "./attributes.ts";

const plain = z.union([z.string().trim().min(1), z.number()]);
const typed = {
  answer: z.union(
    [plain, z.array(plain).min(1)],
    "must be a number, a text, or a list of those that are right",
  ),
  tolerance: numeric(z.number().min(0)).optional().describe("How far from the answer a number may be."),
  matchCase: flag.optional().describe("Tells capitals from small letters."),
};

export const questionSchema = z
  .object({
    prompt: text
      .optional()
      .describe("What is asked, in Markdown. Any other text inside the question follows it."),
    ...typed,
    answer: typed.answer
      .optional()
      .describe("The number or the text to type, or a list of those that are right."),
    unit: text.optional().describe("The unit of the number, shown after the field."),
    multiple: flag.optional().describe("Offers checkboxes even though only one option is correct."),
    order: flag.optional().describe("The reader puts the options in the order that they are written in."),
    when: z
      .unknown()
      .optional()
      .describe("For a task: what must be true of the state, or of a visual, on Check."),
    hint: words.optional().describe("A hint that the reader can open, or a list of them, in Markdown."),
    explanation: text
      .optional()
      .describe("Shown once the answer is right or the tries are used, in Markdown."),
    tries: numeric(z.number().int().min(1).max(100))
      .optional()
      .describe("How many there are. Without it, one if it is graded, and otherwise any number."),
    points: numeric(z.number().min(0).max(1000)).optional().describe("What it is worth: 1, unless you say."),
    shuffle: flag.optional().describe("Mixes the options for each reader."),
    graded: flag
      .optional()
      .describe("The server marks it and counts its tries, and its key is not in the page."),
    widget,
  })
  .describe("Asks the reader something, and marks the answer. Its event is `answered`.");
export type QuestionAttributes = z.infer<typeof questionSchema>;

export const questionComponents = {
  Question: { group: "Questions", schema: questionSchema, live: ["when"] },
  Option: {
    group: "Questions",
    schema: z
      .object({
        correct: flag.optional().describe("It is a right answer."),
        feedback: text.optional().describe("Shown to a reader who chose it, in Markdown."),
      })
      .describe("One choice in a Question, or one of the things to put in order."),
    live: [],
  },
  Gap: {
    group: "Questions",
    schema: z
      .object({
        ...typed,
        answer: typed.answer.describe("The word or number, or a list of those that are right."),
      })
      .describe("A field to fill in, in a sentence inside a Question."),
    live: [],
  },
  Score: {
    group: "Questions",
    schema: z
      .object({
        pass: numeric(z.number("must be a percentage, such as 70").min(0).max(100))
          .optional()
          .describe("The article's pass mark, in percent."),
        widget,
      })
      .describe("Shows the reader's points in all the article's questions."),
    live: [],
  },
} satisfies Record<string, Definition>;
