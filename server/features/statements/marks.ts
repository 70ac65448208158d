/** What a statement says about where its reader stands. */
import type { Statement } from "../../../schemas/statements.ts";
import { verbOf, widgetOf } from "./statement.ts";
import type { Mark, Measure } from "./tables.ts";

const progressKey = "https://w3id.org/xapi/cmi5/result/extensions/progress";

export function marksOf(statement: Statement): Mark[] {
  const { result, timestamp } = statement;
  const [verb, subject] = [verbOf(statement), widgetOf(statement)];
  const progress = Number(result?.extensions?.[progressKey]) || 0;
  const depth = verb === "completed" ? 100 : Math.floor(clamp(progress) / 10) * 10;
  const marks: Mark[] = [
    { subject: timestamp.slice(0, 10), measure: "day", value: 1 },
    { subject: "", measure: "depth", value: subject ? 0 : depth },
  ];
  if (!subject) return marks;
  const success = result?.success ?? { passed: true, failed: false }[verb];
  const values: [Measure, number | undefined][] = [
    ["seen", 1],
    ["used", ["experienced", "initialized", "launched", "resumed"].includes(verb) ? undefined : 1],
    ["score", percentOf(result?.score)],
    ["success", success === undefined ? undefined : Number(success)],
  ];
  for (const [measure, value] of values) if (value !== undefined) marks.push({ subject, measure, value });
  return marks;
}

const clamp = (percent: number): number => Math.min(100, Math.max(0, percent));

function percentOf({ scaled, raw, min = 0, max }: NonNullable<Statement["result"]>["score"] = {}) {
  const fraction =
    scaled ?? (raw !== undefined && max !== undefined ? (raw - min) / (max - min) : Number.NaN);
  return Number.isFinite(fraction) ? Math.round(clamp(fraction * 100)) : undefined;
}
