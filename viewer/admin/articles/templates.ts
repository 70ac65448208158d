/** What a new article can start from. The words say what to do with each part. */
export const templates: Record<string, { line: string; text: string }> = {
  Blank: { line: "An empty page.", text: "" },
  Essay: {
    line: "Sections, a quotation and a note in the margin.",
    text: `Open with the question that you will answer. Type / on an empty line for a picture or any other block.

## The argument

Make one point in each paragraph. A note goes in the margin.[^1]

> Quote someone whom you agree with, or do not.

## What follows

End with what the reader should think or do now.

[^1]: Like this one.
`,
  },
  "Data story": {
    line: "A chart that changes as the reader scrolls.",
    text: `Say what the numbers show. Then click the chart, and paste your own cells from a spreadsheet.

<Scrolly>

<Chart data={[{ year: 2021, North: 3, South: 4 }, { year: 2022, North: 5, South: 4 }, { year: 2023, North: 9, South: 3 }]} />

<Step>First show the whole picture.</Step>
<Step show={{ highlight: "North" }}>Then point at one thing. Click a line in the preview, and press Add step.</Step>

</Scrolly>

## What it means

Say what the reader should take from it.
`,
  },
  Lesson: {
    line: "An aim, an explanation, and questions.",
    text: `<Callout type="tip" title="By the end">

Say what the learner will be able to do.

</Callout>

## The idea

Explain one thing, with an example.

## Check yourself

<Question prompt="Ask about the idea.">
  <Option correct>The right answer</Option>
  <Option feedback="Say why it is tempting, and why it is wrong.">A likely mistake</Option>
</Question>
`,
  },
};
