/** Reads `state`, `types` and `derived` from the front matter. */

import type * as Mdast from "mdast";
import { mostSize, sizeOf } from "../../../../viewer/stage/state/evaluate.ts";
import {
  type Expression,
  ExpressionError,
  isRecord,
  member,
} from "../../../../viewer/stage/state/expression.ts";
import { fits, type Model, type Type, typeNames, typeOf } from "../../../../viewer/stage/state/model.ts";
import { parseExpression } from "../../../../viewer/stage/state/parse.ts";
import { didYouMean, quote } from "../../../base/diagnostics.ts";
import type { Fields } from "../markup/front-matter.ts";
import { needsScript } from "../tree/kinds.ts";
import type { Read } from "../tree/nodes.ts";
import type { Report } from "../tree/report.ts";
import { visit } from "../tree/visit.ts";

export interface Declared extends Model {
  /** What the derived values read. */
  reads: Read[];
  /** The part of the state that the front matter declares. */
  own: Model["state"];
}

const taken = ["Math", "event", "index", "undefined", "true", "false", "null", "constructor", "prototype"];

/** `served` is the handlers' initial state, for an article that uses them. The front matter goes before it. */
export function readModel(
  { values, pointOf }: Fields,
  served: Record<string, unknown>,
  report: Report,
): Declared {
  const section = (key: string): [string, unknown][] =>
    Object.entries(isRecord(values[key]) ? values[key] : {}).filter(([name]) => {
      if (/^\p{L}[\p{L}\p{N}_]*$/u.test(name) && !name.startsWith("ww_") && !taken.includes(name))
        return true;
      report.error(
        "bad-state",
        `${quote(name)} cannot be a name in ${key}. Start with a letter, use only letters, digits and _, and avoid ww_… and ${taken.slice(0, 3).join(", ")}.`,
        pointOf(key, name),
      );
      return false;
    });

  const own: Model["state"] = {};
  for (const [name, value] of section("state")) {
    if (sizeOf(value) <= mostSize) own[name] = JSON.parse(JSON.stringify(value ?? null));
    else
      report.error(
        "bad-state",
        `${quote(name)} is too large, or holds itself. Put large data in a file.`,
        pointOf("state", name),
      );
  }
  const state = { ...served, ...own };
  // The server is trusted with its own values, whose shape a handler may change.
  const types = Object.fromEntries(
    Object.entries(state).map(([name, value]) => [name, Object.hasOwn(own, name) ? typeOf(value) : "any"]),
  );
  for (const [name, type] of section("types")) {
    const at = pointOf("types", name);
    if (!Object.hasOwn(state, name))
      report.warn(
        "bad-state",
        `${quote(name)} has a type but is not in state.${didYouMean(name, Object.keys(state))}`,
        at,
      );
    else if (!isType(type, 0))
      report.error(
        "bad-state",
        `The type of ${quote(name)} must be one of ${typeNames.join(", ")}; a list of one type; or an object of types.`,
        at,
      );
    else if (state[name] === null && typeof type === "string") types[name] = `${type.replace("?", "")}?`;
    else if (fits(state[name], type)) types[name] = type;
    else
      report.error(
        "bad-state",
        `${quote(name)} starts as ${quote(state[name])}, which is not of its type, ${quote(type)}.`,
        at,
      );
  }

  const reads: Read[] = [];
  const formulas = new Map<string, Expression>();
  for (const [name, code] of section("derived")) {
    const at = pointOf("derived", name);
    try {
      if (Object.hasOwn(state, name)) throw new ExpressionError("It is in state too. Remove one of the two.");
      if (typeof code === "object") throw new ExpressionError("Put the whole expression in quotes.");
      const parsed = parseExpression(String(code));
      formulas.set(name, parsed.expression);
      reads.push(...parsed.reads.map(([read, property]) => ({ name: read, property, attribute: name, at })));
    } catch (error) {
      if (!(error instanceof ExpressionError)) throw error;
      report.error("bad-expression", `The derived value ${quote(name)} cannot be used. ${error.message}`, at);
    }
  }
  return { state, types, derived: inDependencyOrder(formulas, reads, report), reads, own };
}

/** What the page is given; undefined for an article that never uses it. */
export function modelFor(tree: Mdast.Root, { state, types, derived }: Declared): Model | undefined {
  let needed = false;
  let live = false;
  visit(tree, "component", (node) => {
    needed ||= needsScript(node);
    live ||= "handler" in node.props;
  });
  return needed || live
    ? { state, types, derived, served: live ? Object.keys(state) : undefined }
    : undefined;
}

function isType(type: unknown, depth: number): type is Type {
  if (typeof type === "string") return typeNames.includes(type.replace(/\?$/, ""));
  if (depth > 20 || typeof type !== "object" || type === null || (Array.isArray(type) && type.length !== 1))
    return false;
  return Object.values(type).every((inner) => isType(inner, depth + 1));
}

function inDependencyOrder(
  formulas: Map<string, Expression>,
  reads: Read[],
  report: Report,
): Model["derived"] {
  const ordered = new Map<string, Expression>();
  const inputs = new Map<string, Read[]>();
  for (const read of reads) inputs.get(read.attribute)?.push(read) ?? inputs.set(read.attribute, [read]);
  const place = (name: string, trail: string[]): void => {
    const formula = formulas.get(name);
    if (!formula || ordered.has(name)) return;
    if (trail.includes(name) || trail.length > 100) {
      const circle = [...trail.slice(trail.indexOf(name)), name].join(" → ");
      const message = trail.includes(name)
        ? `Derived values depend on each other in a circle: ${circle}. Make one of them state.`
        : "Derived values are chained over 100 deep.";
      report.error("derived-cycle", message, inputs.get(name)?.[0]?.at);
      ordered.set(name, ["value", null]);
      return;
    }
    for (const read of inputs.get(name) ?? []) place(read.name, [...trail, name]);
    if (!ordered.has(name)) ordered.set(name, formula);
  };
  for (const name of formulas.keys()) place(name, []);
  return [...ordered];
}

/** The type at a path; undefined if there is none. Inside a plain `object` or `list` anything goes. */
export function typeAt(types: Model["types"], path: string[]): Type | undefined {
  return path.reduce<Type | undefined>((type, key) => {
    if (typeof type === "string") return /^(?:any|object|list)/.test(type) ? "any" : undefined;
    return Array.isArray(type) ? type[0] : (member(type, key) as Type | undefined);
  }, types);
}
