/** Everything that the toolbar and the `/` menu can put into an article. */
import { type ComponentName, definitions } from "../../../schemas/components.ts";

export interface Block {
  title: string;
  group: string;
  line: string;
  /** A path in a box of 24 by 24. */
  picture: string;
  /** The cursor goes to `¦`, or selects what is between two. Without one, it goes to the end, which opens its panel. */
  text: string;
  /** The state that it needs. Each name is made free, and put in place of `§`. */
  state?: [name: string, initial: unknown];
  /** The ID of a control of the toolbar to press. */
  opens?: string;
}

const box = "M3 5h18v14H3z";
const field = "M2 8h20v8H2z";
const lines = "M4 7h16M4 12h16M4 17h10";
const photo = `${box}M3 16l5-5 5 5 3-3 5 4M16 9h.1`;
const grid = `${box}M3 10h18M3 14.5h18M10 5v14`;
const braces = "M9 4Q6 4 6 8t-3 4q3 0 3 4t3 4M15 4q3 0 3 4t3 4q-3 0-3 4t-3 4";
const bolt = "M13 3 5 14h6l-1 7 8-11h-6z";
const tick = "M4 4h16v16H4zM8 12l3 3 5-6";

const written = (title: string, line: string, picture: string, text: string, opens?: string): Block => ({
  title,
  group: "Text",
  line,
  picture,
  text,
  opens,
});
const prose: Block[] = [
  written("Heading", "Starts a section.", "M6 5v14M18 5v14M6 12h12", "## ¦Heading¦"),
  written("Picture", "A photo or a drawing from your computer.", photo, "", "cb-add-file"),
  written("List", "Points, one under another.", "M4 7h.1M4 12h.1M4 17h.1M8 7h12M8 12h12M8 17h12", "- ¦"),
  written("Numbered list", "Points in order.", "M4 6l1-1v5M4 14h2l-2 4h2M10 8h10M10 16h10", "1. ¦"),
  written("Quotation", "Someone else's words, set in.", "M5 5v14M10 8h10M10 12h10M10 16h6", "> ¦"),
  written("Simple table", "A few rows, typed by hand.", grid, "| ¦Name¦ | Value |\n|---|---|\n| One | 1 |"),
  written("Code", "A listing, in colour.", "M8 7l-5 5 5 5M16 7l5 5-5 5", "```js\n¦\n```"),
  written("Formula", "Maths in TeX, on a line of its own.", "M18 5H6l7 7-7 7h12", "$$\n¦E = mc^2¦\n$$"),
  written(
    "Diagram",
    "Boxes and arrows, written in Mermaid.",
    "M3 4h8v5H3zM13 15h8v5h-8zM7 9v8h6",
    "```mermaid\nflowchart LR\n  ¦Rain --> River --> Sea¦\n```",
  ),
  written("Rule", "A break between parts.", "M3 12h18", "---\n\n¦"),
];

type Sample = [title: string, picture: string, text: string, state?: Block["state"], opens?: string];
const rows = "{[{ year: 2020, value: 3 }, { year: 2021, value: 5 }, { year: 2022, value: 4 }]}";
const around = (name: string, inner: string, attributes = ""): string =>
  `<${name}${attributes}>\n\n${inner}\n\n</${name}>`;
const control = (name: string, title: string, picture: string, state: Block["state"], more = ""): Sample => [
  title,
  picture,
  `<${name} bind="§" label="${title}"${more} />`,
  state,
];
const options = ' options={["One", "Two"]}';

/** Undefined for one that comes only with another. A new component fails to compile until it is here. */
const samples: Record<ComponentName, Sample | undefined> = {
  Chart: ["Chart", "M3 4v16h18M6 15l5-6 4 4 5-7", `<Chart data=${rows} />`],
  Map: [
    "Map",
    "M3 6l6-2 6 2 6-2v14l-6 2-6-2-6 2zM9 4v14M15 6v14",
    '<Map data={[{ country: "Brazil", value: 3 }, { country: "India", value: 5 }]} />',
  ],
  Table: ["Table", grid, `<Table data=${rows} />`],
  Timeline: [
    "Timeline",
    "M6 3v18M4 7h4M4 16h4M12 7h8M12 16h6",
    '<Timeline data={[{ date: "1969-07-20", what: "The first landing" }]} />',
  ],
  Compare: ["Before and after", `${box}M12 3v18M9 10l-2 2 2 2M15 10l2 2-2 2`, "<Compare />"],
  Gallery: ["Gallery", "M6 6h12v12H6zM2 8v8M22 8v8", around("Gallery", "¦"), undefined, "cb-add-file"],
  Scrolly: ["Story", "M12 5h9v14h-9zM3 7h6M3 12h6M3 17h6", around("Scrolly", "¦")],
  Step: ["Step", "M3 19h6v-5h6V9h6V4", "<Step>¦</Step>"],
  Visual: [
    "Visual",
    "M12 3l8 4.5v9L12 21l-8-4.5v-9zM4 7.5l8 4.5 8-4.5M12 12v9",
    "",
    undefined,
    "cb-insert-visual",
  ],
  Cue: ["Cue", "M6 21V4h12l-3 4 3 4H6", '<Cue name="start" />'],
  Video: ["Film", `${box}M10 9l5 3-5 3z`, "<Video />"],
  Audio: ["Sound", "M4 10v4M8 7v10M12 4v16M16 8v8M20 11v2", "<Audio />"],
  Question: [
    "Question",
    "M9 9a3 3 0 1 1 5 2q-2 1-2 3M12 18h.1M3 3h18v18H3z",
    '<Question prompt="Which is it?">\n  <Option correct>The right answer</Option>\n  <Option>A wrong one</Option>\n</Question>',
  ],
  Option: ["Option", tick, "<Option>¦</Option>"],
  Gap: [
    "Sentence with a gap",
    "M2 12h4M18 12h4M8 9h8v6H8z",
    '<Question prompt="Fill in the gap.">\n  The Moon goes round the <Gap answer="Earth" />¦.\n</Question>',
  ],
  Score: ["Score", "M12 3l3 6 6 1-4 5 1 6-6-3-6 3 1-6-4-5 6-1z", "<Score />"],
  Callout: ["Callout", `${box}M12 8v5M12 16h.1`, around("Callout", "¦", ' type="note"')],
  Aside: ["Margin note", "M3 7h11M3 12h11M3 17h11M18 7h3M18 10h3", "<Aside>¦</Aside>"],
  Details: ["Folded section", "M4 8l3 3 3-3M13 9h8M4 16h17", around("Details", "¦", ' summary="More"')],
  Tabs: [
    "Tabs",
    "M3 19V5h8v4h10v10zM11 5h7v4",
    around(
      "Tabs",
      `${around("Tab", "¦", ' label="One"')}\n\n${around("Tab", "Other words.", ' label="Two"')}`,
    ),
  ],
  Tab: undefined,
  Columns: [
    "Columns",
    `${box}M12 5v14`,
    around("Columns", `${around("Column", "¦")}\n\n${around("Column", "Other words.")}`),
  ],
  Column: undefined,
  PrintOnly: ["Only on paper", "M6 3h9l4 4v14H6zM9 12h7M9 16h7", around("PrintOnly", "¦")],
  ScreenOnly: ["Only on screen", "M3 5h18v11H3zM8 20h8M12 16v4", around("ScreenOnly", "¦")],
  Metric: ["Large number", "M9 4 7 20M17 4l-2 16M4 9h16M4 15h16", '<Metric label="Total" value={42} />'],
  Progress: ["Progress", `${field}M5 12h8`, '<Progress label="Done" value={0.5} />'],
  Status: ["Status", "M4 5h16v11H10l-4 4v-4H4z", '<Status value="Ready" />'],
  Json: ["JSON", braces, "<Json value={{ answer: 42 }} />"],
  Image: ["Changing picture", photo, '<Image src={§} alt="What it shows" />', ["picture", ""]],
  Button: ["Button", `${field}M9 12h6`, '<Button label="Add one" set={{ §: § + 1 }} />', ["count", 0]],
  Slider: control("Slider", "Slider", "M2 12h20M13 8h4v8h-4z", ["amount", 50]),
  DragNumber: control("DragNumber", "Number to drag", "M6 8l-4 4 4 4M18 8l4 4-4 4M11 9l1-1v8", ["amount", 5]),
  NumberInput: control("NumberInput", "Number", `${field}M6 11l1-1v4`, ["amount", 1]),
  TextInput: control("TextInput", "Line of text", `${field}M6 10v4`, ["words", ""]),
  TextArea: control("TextArea", "Lines of text", `${box}M6 9h12M6 13h8`, ["words", ""]),
  Select: control("Select", "Menu", `${field}M15 11l2 2 2-2`, ["choice", "One"], options),
  MultiSelect: control(
    "MultiSelect",
    "Several choices",
    "M3 7l2 2 3-4M3 16l2 2 3-4M12 7h9M12 16h9",
    ["choices", []],
    options,
  ),
  Radio: control(
    "Radio",
    "One choice",
    "M12 4a8 8 0 1 0 .1 0M12 11a1 1 0 1 0 .1 0",
    ["choice", "One"],
    options,
  ),
  Checkbox: control("Checkbox", "Checkbox", tick, ["ticked", false]),
  Toggle: control("Toggle", "Switch", "M8 7h8a5 5 0 0 1 0 10H8A5 5 0 0 1 8 7M16 11v2", ["on", false]),
  DateInput: control("DateInput", "Date", "M4 6h16v14H4zM4 10h16M8 4v3M16 4v3", ["day", ""]),
  ColorInput: control("ColorInput", "Colour", "M12 3q7 8 6 12a6 6 0 0 1-12 0q-1-4 6-12", [
    "colour",
    "#336699",
  ]),
  FileInput: control("FileInput", "Reader's file", "M12 15V4M8 8l4-4 4 4M4 20h16", ["file", {}]),
  Download: [
    "Download",
    "M12 4v11M8 11l4 4 4-4M4 20h16",
    '<Download filename="notes.txt" data="Words to keep" />',
  ],
  Form: ["Form", "M4 4h16v5H4zM4 15h8v5H4z", around("Form", "¦", ' submit="Send"')],
  If: ["Condition", "M12 21v-8L5 5M12 13l7-8", around("If", "¦", " when={§}"), ["shown", true]],
  For: ["Repeat", lines, around("For", "¦{item}¦", ' each={["One", "Two"]}')],
  On: ["On a change", bolt, '<On change="§" set={{}} />', ["watched", 0]],
};

const groups: Partial<Record<ComponentName, string>> = {
  Table: "Figures",
  Video: "Figures",
  Audio: "Figures",
  Scrolly: "Figures",
  Step: "Figures",
  Callout: "Layout",
};

const questions: Block[] = [
  written(
    "Typed answer",
    "Asks for a number or a word.",
    `${field}M6 10v4`,
    '<Question prompt="How many days has a week?" answer={7} />',
  ),
  written(
    "Put in order",
    "Asks for an order. Write the right one.",
    "M4 7h9M4 12h9M4 17h9M18 6v12M15 15l3 3 3-3",
    '<Question prompt="Which comes first?" order>\n  <Option>Spring</Option>\n  <Option>Summer</Option>\n  <Option>Autumn</Option>\n</Question>',
  ),
  {
    ...written(
      "Task",
      "Asks the reader to set a control.",
      "M2 16h20M13 12h4v8h-4zM5 7l2 2 4-5",
      '<Question prompt="Set it above 70." when={§ > 70}>\n  <Slider bind="§" label="Amount" />\n</Question>',
    ),
    state: ["amount", 50],
  },
];

export const blocks: Block[] = [
  ...prose,

  ...(Object.entries(samples) as [ComponentName, Sample | undefined][]).flatMap(([name, sample]) => {
    if (!sample) return [];
    const [[title, picture, text, state, opens], { group, schema }] = [sample, definitions[name]];
    const line = schema.description?.replace(/(?<=\.) .*|`/gs, "") ?? "";
    return { title, picture, text, state, opens, line, group: groups[name] ?? group };
  }),
  ...questions.map((block) => ({ ...block, group: "Questions" })),
];
