/** Finds the figures of each `<Scrolly>`, and joins each step to the one above it. */

import type * as Mdast from "mdast";
import { figureComponents, type showSchemas, showShapeOf } from "../../../../schemas/components/figures.ts";
import { definitions } from "../../../../schemas/components.ts";
import { didYouMean, quote } from "../../../base/diagnostics.ts";
import { inParagraph } from "../tree/kinds.ts";
import { type Component, component, isBlank, rewrite, type Tag } from "../tree/nodes.ts";
import type { Report } from "../tree/report.ts";
import { fitAttribute, pointIn, readProps } from "./attributes.ts";
import { wordsInAttributes } from "./foreign-words.ts";

type Node = Mdast.RootContent;
export type FigureKind = keyof typeof showSchemas | keyof typeof figureComponents | "Visual";

const isNamed = (node: Node | { type?: string }, name: string): node is Component =>
  node.type === "component" && (node as Component).name === name;
const standIns: Record<string, FigureKind> = {
  Listing: "code",
  Diagram: "code",
  Table: "table",
  Video: "film",
  Visual: "Visual",
  Maths: "formula",
};

function kindOf(node: Node): FigureKind | undefined {
  if (node.type === "code" || node.type === "table") return node.type;
  if (node.type === "html") return /^<img\b[^<>]*>$/i.test(node.value.trim()) ? "picture" : undefined;
  if (node.type === "image" || node.type === "imageReference") return "picture";
  if (node.type !== "component" || (node.name === "Maths" && !node.props.display)) return undefined;
  return Object.hasOwn(figureComponents, node.name) ? (node.name as FigureKind) : standIns[node.name];
}

function pin(node: Node): Component | undefined {
  const [only, other] = node.type === "paragraph" ? node.children.filter((child) => !isBlank(child)) : [node];
  const kind = only && !other && kindOf(only);
  return kind && only ? component("Pinned", { kind }, [only], node) : undefined;
}

function readShow(step: Component, pinned: Component, report: Report): Record<string, unknown> | undefined {
  const attribute = step.tag?.attributes.findLast(({ name }) => name === "show");
  const kind = pinned.props.kind as FigureKind;
  const show = step.props.show as Record<string, unknown> | undefined;
  if (!attribute || !show || kind === "Visual") return show;
  const shape = showShapeOf(kind);
  const keys = Object.keys(shape);
  const entries = Object.entries(show).flatMap(([name, value]) => {
    const [at, rule] = [pointIn(attribute, name), keys.includes(name) && shape[name]];
    if (rule) return [[name, fitAttribute("Step", { name, at }, rule, value, report)]];
    const hint = didYouMean(name, keys) || (keys.length > 0 ? ` It takes ${keys.join(", ")}.` : "");
    report.warn(
      "unknown-show",
      `A step cannot show ${quote(name)} of a ${kind.toLowerCase()}, so it is ignored.${hint}`,
      at,
    );
    return [];
  });
  return Object.fromEntries(entries.filter(([, value]) => value !== undefined));
}

function readStep(step: Component, tag: Tag, pinned: Component | undefined, report: Report): void {
  const {
    props: { show, ...cue },
    reads,
  } = readProps(tag, definitions.Step, report);
  const [figure] = pinned?.children ?? [];
  step.props = { show };
  step.props.show = pinned && readShow(step, pinned, report);
  step.children = inParagraph(step.children);
  if (figure?.type === "component") step.figure = figure;
  if (!pinned)
    report.warn(
      "misplaced-step",
      "This <Step> has no figure above it. Put a chart, map, picture or visual before it, on a line of its own.",
      tag.position?.start,
    );
  if (Object.keys(cue).length === 0) return;
  const target = figure && isNamed(figure, "Visual") ? { target: figure.props.id } : {};
  step.children.unshift({ ...component("Cue", { ...target, ...cue }, [], tag), tag, reads });
}

export function arrangeSteps(tree: Mdast.Root, report: Report): void {
  rewrite<Node>(tree, (node, parent) => {
    if (isNamed(node, "Step") && node.tag && !isNamed(parent, "Scrolly")) {
      report.warn(
        "misplaced-step",
        "This <Step> is not directly inside a <Scrolly>, so only its content is shown.",
        node.position?.start,
      );
      return [...inParagraph(wordsInAttributes(node.tag)), ...inParagraph(node.children)];
    }
    if (!isNamed(node, "Scrolly")) return node;
    const hasSteps = node.children.some((child) => isNamed(child, "Step"));
    // With no steps there is one figure: the first visual, else the first of any kind.
    const only = node.children.find((child) => isNamed(child, "Visual")) ?? node.children.find(pin);
    let pinned: Component | undefined;
    node.children = node.children.map((child) => {
      if (isNamed(child, "Step") && child.tag) readStep(child, child.tag, pinned, report);
      const found = hasSteps || child === only ? pin(child) : undefined;
      pinned = found ?? pinned;
      return found ?? child;
    });
    for (const [index, child] of node.children.entries()) {
      const next = node.children
        .slice(index + 1)
        .find((one) => isNamed(one, "Step") || isNamed(one, "Pinned"));
      if (!hasSteps || !isNamed(child, "Pinned") || (next && isNamed(next, "Step"))) continue;
      report.warn(
        "misplaced-step",
        "No <Step> follows this figure, so it is not pinned. Add one, or move the figure out of the <Scrolly>.",
        child.position?.start,
      );
      node.children[index] = inParagraph(child.children)[0] ?? child;
    }
    if (!hasSteps && !only)
      report.warn(
        "misplaced-step",
        "This <Scrolly> has no figure to pin. Put a chart, map, picture or visual in it, on a line of its own.",
        node.position?.start,
      );
    return node;
  });
}
