/** Checks that every name in an expression, a `bind` or a `set` means something where it stands. */
import type * as Mdast from "mdast";
import { definitionOf } from "../../../../schemas/components.ts";
import type { Bound } from "../../../../viewer/components/scope.ts";
import { evaluate } from "../../../../viewer/stage/state/evaluate.ts";
import { type Lookup, toPath } from "../../../../viewer/stage/state/expression.ts";
import { fits, initialValues, type Type } from "../../../../viewer/stage/state/model.ts";
import { didYouMean, quote } from "../../../base/diagnostics.ts";
import { fitAttribute, guarded, pointIn } from "../markup/attributes.ts";
import type { Component, Read } from "../tree/nodes.ts";
import type { Point, Report } from "../tree/report.ts";
import { type Declared, typeAt } from "./model.ts";

interface Context {
  model: Declared;
  /** State and derived values. */
  names: Set<string>;
  widgets: Set<string>;
  initial: Lookup;
  report: Report;
}

/** Before parsing: which names make braces in prose worth reading as an expression. */
export function guessNames(
  source: string,
  { state, derived }: Declared,
): ((name: string) => boolean) | undefined {
  const items = source.includes("<For")
    ? ["item", "index", ...(source.match(/(?<=\sas=["'“])\w+/g) ?? [])]
    : [];
  const names = new Set([...Object.keys(state), ...derived.map(([name]) => name), ...items]);
  if (names.size === 0 && !source.includes("ww_")) return undefined;
  return (name) => names.has(name) || name.startsWith("ww_");
}

export function checkNames(tree: Mdast.Root, model: Declared, widgets: Set<string>, report: Report): void {
  const names = new Set([...Object.keys(model.state), ...model.derived.map(([name]) => name)]);
  const context = { model, names, widgets, report, initial: initialValues(model, "en") };
  for (const read of model.reads)
    if (!isKnown(read, [], context))
      reportUnknown(read, `the derived value ${quote(read.attribute)}`, [], context);

  const walk = (parent: { children: Mdast.RootContent[] }, locals: string[]): void => {
    parent.children = parent.children.map((node) => {
      if (
        node.type === "component" &&
        node.name === "Text" &&
        !node.reads?.every((read) => isKnown(read, locals, context))
      ) {
        return { type: "text", value: node.typed ?? "", position: node.position };
      }
      if (node.type === "component" && node.tag) checkComponent(node, locals, context);
      if ("children" in node)
        walk(
          node,
          node.type === "component" && node.name === "For"
            ? [...locals, String(node.props.as ?? "item"), "index"]
            : locals,
        );
      return node;
    });
  };
  walk(tree, []);
}

function isKnown({ name }: Read, locals: string[], { names, widgets }: Context): boolean {
  return locals.includes(name) || names.has(name) || widgets.has(name);
}

function reportUnknown(
  { name, at }: Read,
  where: string,
  locals: string[],
  { names, widgets, report }: Context,
): void {
  const hint =
    didYouMean(name, [...locals, ...names, ...widgets]) ||
    " Add it to the front matter's state; or if it is text, put it in quotes.";
  report.error("bad-expression", `${quote(name)}, in ${where}, is not declared.${hint}`, at);
}

function checkComponent(node: Component, outer: string[], context: Context): void {
  const { name: component, reads = [], tag } = node;
  const { report, names } = context;
  const {
    bound = {},
    bind,
    change,
    set,
  } = node.props as Bound<{ bind: string; change: string; set: Record<string, unknown> }>;
  const definition = definitionOf(component);
  const find = (name: string) => tag?.attributes.findLast((one) => one.name === name);

  for (const [name, expression] of Object.entries(bound)) {
    const own = reads.filter(({ attribute }) => attribute === name);
    const acts =
      ["set", "params", "payload", "when"].includes(name) && !["Cue", "If", "Question"].includes(component);
    const locals = acts ? [...outer, "event"] : outer;
    const unknown = own.find((read) => !isKnown(read, locals, context));
    if (unknown) reportUnknown(unknown, `<${component}>`, locals, context);
    const attribute = find(name);
    // What it comes to at first is known only if it reads nothing but the article's own state.
    if (!attribute || !own.every((read) => names.has(read.name) && !locals.includes(read.name))) continue;
    const value = guarded(attribute, component, report, () => evaluate(expression, context.initial));
    if (value !== undefined && value !== null)
      fitAttribute(component, attribute, definition?.schema.shape[name], value, report);
  }

  const checkPath = (
    text: string,
    at: Point | undefined,
    accepts: (type: Type) => string | undefined,
  ): void => {
    const path = toPath(text);
    if (outer.includes(path[0] ?? "")) return;
    const type = typeAt(context.model.types, path);
    const derived = names.has(path[0] ?? "") && !Object.hasOwn(context.model.state, path[0] ?? "");
    const hint = didYouMean(text, pathsIn(context.model.types)) || " Add it under state in the front matter.";
    const problem = derived
      ? "is derived, so it cannot be changed. Change what it is derived from."
      : type
        ? accepts(type)
        : `is not in this article's state.${hint}`;
    if (problem) report.error("bad-binding", `<${component}>: ${quote(text)} ${problem}`, at);
  };
  if (bind) {
    checkPath(bind, find("bind")?.at, (type) => {
      const kind = Array.isArray(type) ? "list" : typeof type === "string" ? type.replace("?", "") : "object";
      return kind === "any" || definition?.holds?.includes(kind)
        ? undefined
        : `holds a value of type ${kind}, but this needs ${definition?.holds?.join(" or ")}.`;
    });
  }
  if (change && !names.has(toPath(change)[0] ?? "")) checkPath(change, find("change")?.at, () => undefined);
  const setting = find("set");
  const keys = bound.set?.[0] === "object" ? bound.set[1].map(([key]) => key) : Object.keys(set ?? {});
  for (const key of keys) {
    checkPath(key, setting && pointIn(setting, key), (type) =>
      !set || fits(set[key], type)
        ? undefined
        : `is of type ${quote(type)}, so it cannot be set to ${quote(set[key])}.`,
    );
  }
}

function pathsIn(type: Type, prefix = ""): string[] {
  if (typeof type === "string" || Array.isArray(type)) return [];
  return Object.entries(type).flatMap(([key, inner]) => [
    prefix + key,
    ...pathsIn(inner, `${prefix}${key}.`),
  ]);
}
