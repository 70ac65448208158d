/** Ties a place in the source to one in the preview, by something that both have. The page needs no marks for it. */
import type { Text } from "@codemirror/state";
import { type Landmark, longestRun } from "../../page/landmarks.ts";
import { partAt, partsOf } from "./parts.ts";

const placesOf = (text: string, part: string): number[] => {
  const places = [];
  for (let at = text.indexOf(part); at >= 0; at = text.indexOf(part, at + part.length)) places.push(at);
  return places;
};
const stepsOf = (doc: Text): number[] =>
  partsOf(doc).flatMap(({ name, parent, to }) => (name === "Step" && parent?.name === "Scrolly" ? to : []));

/** The ID in the tag at a place. A new tag has none until it is saved. */
export function widgetAt(doc: Text, at: number): string | undefined {
  const part = partAt(doc, at);
  return part && at <= part.to
    ? /\swidget="(\w+)"/.exec(doc.sliceString(part.from, part.to))?.[1]
    : undefined;
}

export function landmarkAt(doc: Text, at: number): Landmark | undefined {
  const part = partAt(doc, at);
  if (part?.name === "Step") return { kind: "step", text: "", nth: stepsOf(doc).indexOf(part.to) };
  const widget = widgetAt(doc, at);
  if (widget) return { kind: "widget", text: widget, nth: 0 };
  const src = part?.name === "picture" && /\]\(([^\s)]+)/.exec(doc.sliceString(part.from, part.to))?.[1];
  if (src) return { kind: "picture", text: src, nth: placesOf(doc.sliceString(0, part.from), src).length };
  const { number } = doc.lineAt(at);
  for (let up = number; up > Math.max(0, number - 20); up--) {
    const { from, text: line } = doc.line(up);
    const text = longestRun(line.replace(/<[^>]*>?|\]\(.*?\)|\{.*?\}|^\w+:/g, "|"));
    if (text) return { kind: "words", text, nth: placesOf(doc.sliceString(0, from), text).length };
  }
  return undefined;
}

export function offsetOfLandmark(doc: Text, { kind, text, nth }: Landmark): number | undefined {
  const places =
    kind === "step" ? stepsOf(doc) : placesOf(doc.toString(), kind === "widget" ? `widget="${text}"` : text);
  return places[nth] ?? places.at(-1);
}
