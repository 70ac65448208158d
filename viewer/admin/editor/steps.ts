import type { EditorView } from "@codemirror/view";
import type { Pointed } from "../../page/pointing.ts";
import { toAttribute, toCode } from "./attributes.ts";
import { figureOf, type Part, partsOf } from "./parts.ts";

/** Writes a step after the one that the cursor is in, or else after the figure's last. A lone figure is first made a story. */
export function addStep(view: EditorView, figure: Part, pointed: Pointed = {}): void {
  const {
    doc,
    selection: {
      main: { head },
    },
  } = view.state;
  const steps = partsOf(doc).filter((part) => part.name === "Step" && figureOf(doc, part) === figure);
  const { end } = steps.find((step) => step.from <= head && head <= step.end) ?? steps.at(-1) ?? figure;
  const attributes = Object.entries(pointed).map(([name, value]) => toAttribute(name, toCode(value)));
  const opening = `${steps.length > 0 ? "\n" : "\n\n"}<Step${attributes.join("")}>`;
  const [before, after] = figure.parent ? ["", ""] : ["<Scrolly>\n\n", "\n\n</Scrolly>"];
  view.dispatch({
    changes: [
      { from: figure.from, insert: before },
      { from: end, insert: `${opening}</Step>${after}` },
    ],
    selection: { anchor: end + before.length + opening.length },
    scrollIntoView: true,
    userEvent: "input.block",
  });
  setTimeout(() => view.focus());
}

/** What a step would show, in a few words. */
export function describe({ show, click, fill }: Pointed): string {
  return Object.entries({ ...show, ...fill, ...(click && { click }) })
    .map(([key, value]) => `${key}: ${[value].flat().join(", ")}`)
    .join(" · ");
}
