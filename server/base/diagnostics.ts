import { distance } from "fastest-levenshtein";
import type { z } from "zod";
import type { Diagnostic } from "../../schemas/diagnostic.ts";

export type Place = Pick<Diagnostic, "file" | "line" | "column" | "hint">;

export function error(code: string, message: string, place: Place = {}): Diagnostic {
  return { severity: "error", code, message, ...place };
}

export function warning(code: string, message: string, place: Place = {}): Diagnostic {
  return { severity: "warning", code, message, ...place };
}

export function isError(diagnostic: Diagnostic): boolean {
  return diagnostic.severity === "error";
}

export function counted(count: number, noun: string): string {
  return `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
}

/** A value as a message shows it: in JSON, and cut short. */
export function quote(value: unknown): string {
  const text = JSON.stringify(value) ?? String(value);
  return text.length > 120 ? `${text.slice(0, 117)}…` : text;
}

/** A sentence to append, with its leading space; empty when no choice is near. */
export function didYouMean(typed: string, choices: Iterable<string>): string {
  let best: string | undefined;
  let least = Math.max(2, Math.floor(typed.length / 3)) + 1;
  for (const choice of choices) {
    if (Math.abs(choice.length - typed.length) >= least) continue;
    const edits = distance(typed.toLowerCase().slice(0, 200), choice.toLowerCase().slice(0, 200));
    if (edits < least && edits < typed.length) [best, least] = [choice, edits];
  }
  return best === undefined ? "" : ` Did you mean ${quote(best)}?`;
}

const kinds: Record<string, string> = {
  string: "text",
  array: "a list",
  object: "an object",
  int: "a whole number",
};

/** Says what zod found in words for the person who typed it. Parse with `reportInput`. */
export function describeIssue(issue: z.core.$ZodIssue): string {
  const path = issue.path
    .map((key) => (typeof key === "number" ? `[${key}]` : `.${String(key)}`))
    .join("")
    .replace(/^\./, "");
  const subject = path ? `"${path}"` : "The value";
  if (issue.code === "unrecognized_keys")
    return `${subject} has no key ${issue.keys.map(quote).join(" or ")}.`;
  if (issue.input === undefined) return `${subject} is missing.`;
  const found = `${subject} is ${quote(issue.input)}, but`;
  if (issue.message.startsWith("must ")) return `${found} ${issue.message}.`;
  switch (issue.code) {
    case "invalid_type":
      return `${found} must be ${kinds[issue.expected] ?? `a ${issue.expected}`}.`;
    case "invalid_value":
      return `${found} must be one of ${issue.values.map(quote).join(", ")}.`;
    case "too_big":
      return `${found} ${issue.origin === "number" ? "must" : "its length must"} be at most ${issue.maximum}.`;
    case "too_small":
      return `${found} ${issue.origin === "number" ? "must" : "its length must"} be ${issue.inclusive ? "at least" : "above"} ${issue.minimum}.`;
    default:
      return `${found} that is not valid here (${issue.message}).`;
  }
}
