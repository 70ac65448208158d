/** Gives each step of a story its own picture: the figure, with the step's `show` laid over its attributes. */

import type * as Hast from "hast";
import { toString as textOf } from "hast-util-to-string";
import { quote } from "../../../base/diagnostics.ts";
import type { FigureKind } from "../markup/steps.ts";
import { componentNode, type Use } from "../tree/nodes.ts";
import type { Point, Report } from "../tree/report.ts";
import { visit } from "../tree/visit.ts";
import { element, text } from "./mentions.ts";

type Show = Record<string, unknown>;

/** Past this many in an article, a step keeps the picture before it. */
const mostStills = 150;
/** What a map's points and values are made from. */
const mapData = [
  "data",
  "src",
  "region",
  "value",
  "breaks",
  "lat",
  "lon",
  "size",
  "label",
  "unit",
  "decimals",
];

const componentOf = (node: Hast.Nodes | undefined): Use | undefined =>
  node?.type === "element" ? node.data?.use : undefined;

function highlightTerms(tex: string, terms: unknown, at: Point | undefined, report: Report): string {
  return [terms ?? []]
    .flat()
    .map(String)
    .reduce((text, term) => {
      // Not the `a` of `\frac`.
      const pattern = new RegExp(
        `(?<!\\\\[a-zA-Z]*|\\\\textcolor\\{[a-z]*)${term.replace(/\W/g, "\\$&")}`,
        "g",
      );
      if (!pattern.test(text))
        report.warn(
          "unknown-show",
          `The formula has no ${quote(term)} to highlight. Copy the term as it is typed there.`,
          at,
        );
      return text.replace(pattern, "{\\textcolor{highlight}{$&}}");
    }, tex);
}

/** Plain code has no lines to light until it is given them. */
function inLines(pre: Hast.Element): void {
  const [code] = pre.children;
  if (code?.type !== "element" || code.properties.className) return;
  code.children = textOf(code)
    .trimEnd()
    .split("\n")
    .flatMap((line) => [element("span", { className: ["line"] }, text(line)), text("\n")]);
}

function dress(
  kind: FigureKind,
  given: Hast.Element,
  show: Show,
  own: Show,
  step: Hast.Element | undefined,
  report: Report,
): Hast.Element {
  const figure = structuredClone(given);
  const props = componentOf(figure)?.props ?? {};
  if (own.still)
    visit(figure, "element", ({ properties, data }) => {
      delete properties.id;
      if (data?.use?.name === "Note") data.use.props.first = false;
      if (data?.use?.props.widget)
        Object.assign(data.use.props, { widget: undefined, caption: undefined, still: true });
    });
  if (own.still && componentOf(figure) && kind !== "formula" && kind !== "code")
    figure.children.length = Number(props.images ?? 0);
  if (kind === "picture") {
    const { title, ...properties } = figure.properties;
    return componentNode("Picture", { ...show, caption: own.still ? undefined : title }, [
      { ...figure, properties: { ...properties, dataZoomed: "" } },
    ]);
  }
  if (kind === "code") visit(figure, "element", (node) => void (node.tagName === "pre" && inLines(node)));
  if (kind === "code" || kind === "table")
    return componentNode("Lit", { wanted: show.lines ?? show.rows }, [figure]);
  if (kind === "formula") {
    props.tex = highlightTerms(String(show.tex ?? props.tex), show.highlight, step?.position?.start, report);
    return element("div", { className: ["cb-drawing"] }, figure);
  }
  if (show.data) delete props.src;
  Object.assign(props, show, own);
  return figure;
}

export function addStills(body: Hast.Root, report: Report): void {
  let room = mostStills;
  visit(body, "element", (story) => {
    if (componentOf(story)?.name !== "Scrolly") return;
    const scenes: { pinned: Hast.Element; steps: Hast.Element[] }[] = [];
    for (const node of story.children as Hast.Element[]) {
      if (componentOf(node)?.name === "Pinned") scenes.push({ pinned: node, steps: [] });
      if (componentOf(node)?.name === "Step") scenes.at(-1)?.steps.push(node);
    }
    for (const { pinned, steps } of scenes) {
      const kind = componentOf(pinned)?.props.kind as FigureKind;
      const figure = pinned.children.findLast((node) => node.type === "element");
      if (!figure || kind === "Visual") continue;
      const { widget, focus, bound } = componentOf(figure)?.props ?? {};
      const shows = steps.map((step) => (componentOf(step)?.props.show ?? {}) as Show);
      const shared =
        kind === "Map"
          ? {
              views: shows.length > 0 ? shows.map((show) => show.focus ?? focus ?? []) : undefined,
              varies: shows.some((show) => mapData.some((key) => key in show)),
            }
          : {};
      // The browser draws a chart that follows state, and is handed each `show`.
      const isLive = kind === "Chart" && bound;
      pinned.children[pinned.children.indexOf(figure)] = dress(
        kind,
        figure,
        isLive ? {} : (shows[0] ?? {}),
        shared,
        steps[0],
        report,
      );
      steps.forEach((step, index) => {
        if (!isLive && kind !== "film") delete componentOf(step)?.props.show;
        if (index === 0 || JSON.stringify(shows[index]) === JSON.stringify(shows[index - 1])) return;
        if (room-- === 0)
          report.warn(
            "too-many-steps",
            `Only ${mostStills} steps of an article can change their figure. Split the article.`,
            step.position?.start,
          );
        if (room >= 0)
          step.children.unshift(
            componentNode("Still", {}, [
              dress(
                kind,
                figure,
                shows[index] ?? {},
                { ...shared, still: true, borrows: widget },
                step,
                report,
              ),
            ]),
          );
      });
    }
  });
}
