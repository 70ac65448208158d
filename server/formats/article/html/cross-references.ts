/** Numbers the equations that have labels, and turns mentions of figures and equations into links. */

import type * as Hast from "hast";
import { say } from "../../../../viewer/stage/words.ts";
import { didYouMean, quote } from "../../../base/diagnostics.ts";
import { isNumbered } from "../tree/kinds.ts";
import type { Point, Report } from "../tree/report.ts";
import { visit } from "../tree/visit.ts";
import { element, replaceMentions, text } from "./mentions.ts";

/** What can be mentioned, by label. */
type Targets = Map<string, { kind: "Figure" | "Equation"; number: string; anchor: string }>;

const label = /\\label\{([^{}]+)\}/g;
const rowsNumbered = /\\begin\{(?:align|alignat|gather)\*?\}/;
export const figureLabel = /\s*\{#(fig:[\w:.-]+)\}\s*$/;
const name = String.raw`(?:fig:|eq:|ww_)\w+(?:[:.-]\w+)*`;
const mention = new RegExp(String.raw`\[@(${name})\]|(?<![\w@])@(${name})|\\(eq)?ref\{([^{}]+)\}`, "g");

function claim(targets: Targets, key: string, at: Point | undefined, report: Report): boolean {
  if (targets.has(key))
    report.warn(
      "duplicate-label",
      `${quote(key)} is already a label, and means the first. Rename this one.`,
      at,
    );
  return !targets.has(key);
}

const anchorMark = (id: string): Hast.Element => element("span", { id });

/** Runs before formulas are typeset, since it writes their numbers into them. */
export function numberEquations(body: Hast.Root, report: Report): Targets {
  const targets: Targets = new Map();
  const formulas: { props: Record<string, unknown>; node: Hast.Element; parent: Hast.Parents }[] = [];
  visit(body, "element", (node, _, parent) => {
    if (parent && node.data?.use?.name === "Maths")
      formulas.push({ props: node.data.use.props, node, parent });
  });
  let count = 0;
  for (const { props, node, parent } of formulas.filter(({ props }) => props.display)) {
    const anchors: Hast.Element[] = [];
    const tex = String(props.tex);
    // A formula has one number, unless each of its rows may.
    const rows = rowsNumbered.test(tex) ? tex.split(/(?<=\\\\)/) : [tex];
    const numbered = rows.map((row) => {
      let number = /\\tag\*?\{([^{}]+)\}/.exec(row)?.[1];
      return row.replace(label, (_, key: string) => {
        const tag = number ? "" : `\\tag{${++count}}`;
        number ??= String(count);
        if (!claim(targets, key, node.position?.start, report)) return tag;
        const anchor = `cb-${key.replace(/\s+/g, "-")}`;
        targets.set(key, { kind: "Equation", number, anchor });
        anchors.push(anchorMark(anchor));
        return tag;
      });
    });
    props.tex = numbered.join("");
    if (anchors.length > 0) parent.children.splice(parent.children.indexOf(node), 0, ...anchors);
  }
  for (const { props } of targets.size > 0 ? formulas : []) {
    props.tex = String(props.tex)
      // KaTeX would give the other rows numbers of its own, from 1 again.
      .replace(/\\(begin|end)\{(equation|align|alignat|gather)\}/g, "\\$1{$2*}")
      .replace(/\\(eq)?ref\{([^{}]+)\}/g, (typed, brackets, key: string) => {
        const number = targets.get(key)?.number;
        return number ? `\\text{${brackets ? `(${number})` : number}}` : typed;
      });
  }
  return targets;
}

/** Takes `{#fig:name}` off the end of a figure's caption. */
function takeLabel(figure: Hast.Element): string | undefined {
  const props = figure.data?.use?.props ?? {};
  const written = figure.children.findLast(
    (child) => child.type === "element" && child.tagName === "figcaption",
  );
  const last = (written?.type === "element" ? written : figure).children.at(-1);
  const [holder, key] =
    last?.type === "text" && figureLabel.test(last.value) ? [last, "value"] : [props, "caption"];
  const caption: unknown = Reflect.get(holder, key);
  const match = typeof caption === "string" && figureLabel.exec(caption);
  if (!match) return undefined;
  Reflect.set(holder, key, caption.slice(0, match.index));
  return match[1];
}

/** Runs once figures have their numbers. */
export function linkCrossReferences(body: Hast.Root, targets: Targets, report: Report): void {
  visit(body, "element", (node) => {
    const use = node.data?.use;
    if (!use || !isNumbered(use)) return;
    const widget = use.props.widget as string | undefined;
    const key = takeLabel(node);
    const target = {
      kind: "Figure" as const,
      number: String(use.props.number),
      anchor: widget ?? `cb-${key}`,
    };
    if (widget) targets.set(widget, target);
    if (!key || !claim(targets, key, node.position?.start, report)) return;
    targets.set(key, target);
    if (!widget) node.children.unshift(anchorMark(target.anchor));
  });
  let hints = 20;
  replaceMentions(body, mention, ([, bracketed, bare, eq, latex], at) => {
    const key = bracketed ?? bare ?? latex ?? "";
    const target = targets.get(key);
    if (!target) {
      const hint = hints-- > 0 ? didYouMean(key, targets.keys()) : "";
      const cure = " End a caption with {#fig:name}, or put \\label{eq:name} in a displayed formula.";
      report.warn("unknown-label", `No figure or equation has the label ${quote(key)}.${hint || cure}`, at);
      return undefined;
    }
    const { kind, number, anchor } = target;
    const words = latex
      ? eq
        ? `(${number})`
        : number
      : (kind === "Figure"
          ? say("Figure {number}", { number })
          : say("Equation {number}", { number })
        ).replace(" ", "\u00a0");
    return [element("a", { href: `#${anchor}` }, text(words))];
  });
}
