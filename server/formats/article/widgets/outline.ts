/** Finds an article's widgets and cues, writes IDs in, and joins each cue to its visual. */
import type * as Mdast from "mdast";
import { toString as textOf } from "mdast-util-to-string";
import { definitionOf } from "../../../../schemas/components.ts";
import { sha256 } from "../../../base/hash.ts";
import type { Component } from "../tree/nodes.ts";
import { type Report, startOf } from "../tree/report.ts";
import type { Declared } from "./model.ts";
import type { Outline, OutlineVisual } from "./stored-outline.ts";
import { assignWidgetIds, type History } from "./widget-ids.ts";
import { keysGiven, wire } from "./wiring.ts";

export interface Edit {
  from: number;
  to: number;
  insert: string;
}

const digest = (value: unknown): string => sha256(JSON.stringify(value)).slice(0, 12);

/** The components in reading order, each with how much of the article's text comes before it. */
function survey(tree: Mdast.Root): { text: string; found: { node: Component; offset: number }[] } {
  let text = "";
  const found: { node: Component; offset: number }[] = [];
  const walk = (node: Mdast.Nodes): void => {
    if (node.type === "component") found.push({ node, offset: text.length });
    if (node.type === "text" || node.type === "code" || node.type === "inlineCode")
      text += node.value.replace(/\s+/g, "");
    if ("children" in node) node.children.forEach(walk);
  };
  walk(tree);
  return { text, found };
}

export function outlineArticle(
  tree: Mdast.Root,
  history: History,
  model: Declared,
  report: Report,
): { outline: Outline; edits: Edit[] } {
  const { text, found } = survey(tree);
  const placed = found.filter(({ node }) => node.tag && definitionOf(node.name)?.schema.shape.widget);
  const likenesses = placed.map(({ node, offset }, index) => {
    const { widget, ...attributes } = node.props;
    return {
      id: widget as string | undefined,
      kind: node.name === "Visual" ? `Visual ${attributes.id}` : node.name,
      attributes: digest(Object.entries(attributes).sort(([a], [b]) => (a < b ? -1 : 1))),
      before: digest(text.slice(Math.max(offset - 60, placed[index - 1]?.offset ?? 0), offset)),
      after: digest(text.slice(offset, Math.min(offset + 60, placed[index + 1]?.offset ?? Infinity))),
    };
  });
  const ids = assignWidgetIds(likenesses, history);

  const edits: Edit[] = [];
  const names = [...Object.keys(model.state), ...model.derived.map(([name]) => name)];
  const outline: Outline = { visuals: [], widgets: [], files: [], handlers: [], types: model.types, names };
  const visuals = new Map<Component, OutlineVisual>();
  placed.forEach(({ node }, index) => {
    const [id = "", likeness] = [ids[index], likenesses[index]];
    if (!likeness) return;
    if (likeness.id !== id) edits.push(...writeId(node, id));
    if (likeness.id && likeness.id !== id)
      report.warn(
        "duplicate-widget",
        `Another widget is ${likeness.id}, so this copy is now ${id}.`,
        startOf(node),
      );
    node.props.widget = id;
    if (node.question) outline.questions = [...(outline.questions ?? []), { ...node.question, id }];
    if (node.name === "Score") outline.pass ??= node.props.pass as number | undefined;
    if (node.name !== "Visual") {
      outline.widgets.push({
        ...likeness,
        id,
        at: startOf(node),
        label: String(
          (definitionOf(node.name)?.group === "Figures" ? node.props.title : node.props.label) ??
            node.props.caption ??
            (textOf(node).slice(0, 80) || node.name),
        ),
      });
      return;
    }
    const range = node.props.version as string | undefined;
    const pack = String(node.props.id ?? "");
    visuals.set(node, {
      ...likeness,
      id,
      pack,
      range,
      at: startOf(node),
      props: keysGiven(node, "props"),
      cues: [],
      events: [],
      exposes: [],
    });
  });
  outline.visuals = [...visuals.values()];
  wire(
    found.map(({ node }) => node),
    visuals,
    outline,
    model.reads,
    report,
  );
  if (outline.handlers.length > 0) outline.state = model.own;
  return { outline, edits };
}

function writeId({ tag }: Component, id: string): Edit[] {
  if (!tag) return [];
  const written = tag.attributes.findLast(({ name }) => name === "widget");
  const attribute = `widget="${id}"`;
  if (written) return [{ from: written.at.offset ?? 0, to: written.end.offset ?? 0, insert: attribute }];
  // After a name that ends in "=", the ID would be read as its value.
  const at = /=\s*\/?>$/.test(tag.value)
    ? (tag.position?.start.offset ?? 0) + 1 + tag.name.length
    : tag.insertAt;
  return [{ from: at, to: at, insert: ` ${attribute}` }];
}

export function applyEdits(source: string, edits: Edit[]): string {
  const sorted = edits.toSorted((a, b) => a.from - b.from);
  return (
    sorted
      .map(({ from, insert }, index) => source.slice(sorted[index - 1]?.to ?? 0, from) + insert)
      .join("") + source.slice(sorted.at(-1)?.to ?? 0)
  );
}
