import { parseEntities } from "parse-entities";
import type { z } from "zod";
import type { Definition } from "../../../../schemas/components/attributes.ts";
import type { Expression } from "../../../../viewer/stage/state/expression.ts";
import { parseExpression } from "../../../../viewer/stage/state/parse.ts";
import { describeIssue, didYouMean, quote } from "../../../base/diagnostics.ts";
import type { Attribute, Read, Tag } from "../tree/nodes.ts";
import type { Point, Report } from "../tree/report.ts";
import { ExpressionError, evaluate } from "./expression.ts";

/** Reports a bad expression, and then gives undefined. */
export function guarded<Result>(
  { name, at }: Pick<Attribute, "name" | "at">,
  component: string,
  report: Report,
  work: () => Result,
): Result | undefined {
  try {
    if (name === "...") throw new ExpressionError("Write each attribute out, as name={value}.");
    return work();
  } catch (error) {
    if (!(error instanceof ExpressionError)) throw error;
    const subject = name === "..." ? "Braces" : `The expression for ${quote(name)}`;
    report.error("bad-expression", `${subject} in <${component}> cannot be used. ${error.message}`, at);
    return undefined;
  }
}

/** A bare name is `true`. */
export function attributeValue(attribute: Attribute, tag: Tag, report: Report): unknown {
  const { text, expression } = attribute;
  if (text !== undefined) return parseEntities(text, { attribute: true });
  return expression === undefined ? true : guarded(attribute, tag.name, report, () => evaluate(expression));
}

/** Where a word first stands inside an attribute's braces; else where the attribute does. */
export function pointIn({ name, expression = "", at }: Attribute, word: string): Point {
  const index = expression.search(new RegExp(`(?<![\\w$])${word.replace(/\W/g, "\\$&")}(?![\\w$])`));
  if (index < 0) return { line: at.line, column: at.column };
  const lines = expression.slice(0, index).split("\n");
  return {
    line: at.line + lines.length - 1,
    column: (lines.length > 1 ? 1 : at.column + name.length + 2) + (lines.at(-1)?.length ?? 0),
  };
}

/** The value as the attribute's rule reads it; undefined, with a warning, if it does not fit. */
export function fitAttribute(
  component: string,
  { name, at }: Pick<Attribute, "name" | "at">,
  rule: z.ZodType,
  value: unknown,
  report: Report,
): unknown {
  const result = rule.safeParse(value, { reportInput: true });
  const [issue] = result.error?.issues ?? [];
  const problem = issue && describeIssue({ ...issue, path: [name, ...issue.path] });
  if (problem) report.warn("bad-attribute", `<${component}>: ${problem} It is ignored.`, at);
  return result.data;
}

/** The attributes that fit the component. Those that follow state go under `bound`, to be checked once all names are known. */
export function readProps(
  tag: Tag,
  { schema: { shape }, live, group }: Definition,
  report: Report,
): { props: Record<string, unknown>; reads: Read[] } {
  const props: Record<string, unknown> = {};
  const bound: Record<string, Expression> = {};
  const reads: Read[] = [];
  for (const attribute of tag.attributes) {
    const { name, at, expression: code } = attribute;
    if (!Object.hasOwn(shape, name)) {
      // Other sites have a Table or a Button too, with attributes that need not be in our subset.
      if (group === "Packs" && attributeValue(attribute, tag, report) === undefined) continue;
      report.warn(
        "unknown-attribute",
        `<${tag.name}> has no attribute ${quote(name)}, so it is ignored.${didYouMean(name, Object.keys(shape))}`,
        at,
      );
      continue;
    }
    const follows =
      live === "all"
        ? !["bind", "widget", "handler", "decimal", "dates"].includes(name) &&
          !(name === "src" && "decimal" in shape)
        : live.includes(name);
    const parsed =
      code !== undefined && follows
        ? guarded(attribute, tag.name, report, () => parseExpression(code))
        : null;
    if (parsed === undefined) continue;
    if (parsed?.reads.length) {
      bound[name] = parsed.expression;
      reads.push(
        ...parsed.reads.map(([read, property]) => ({
          name: read,
          property,
          attribute: name,
          at: pointIn(attribute, read),
        })),
      );
      continue;
    }
    // `bind={speed}` is an easy slip for `bind="speed"`, and can mean nothing else.
    const value =
      name === "bind" && /^\s*[A-Za-z][\w.]*\s*$/.test(code ?? "")
        ? code?.trim()
        : attributeValue(attribute, tag, report);
    const fitted =
      value === undefined ? undefined : fitAttribute(tag.name, attribute, shape[name], value, report);
    if (fitted !== undefined) props[name] = fitted;
  }
  for (const [name, rule] of Object.entries(shape)) {
    if (tag.attributes.some((attribute) => attribute.name === name) || rule.safeParse(undefined).success)
      continue;
    report.warn(
      "missing-attribute",
      `<${tag.name}> needs ${name}="…". ${rule.description ?? ""}`.trim(),
      tag.position?.start,
    );
  }
  return { props: Object.keys(bound).length > 0 ? { ...props, bound } : props, reads };
}
