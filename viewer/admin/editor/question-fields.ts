/** Which attributes of a question, or of a gap, mean something for its kind. */

import type { Text } from "@codemirror/state";
import { type Codes, sortOut } from "./attributes.ts";
import { type Part, partsOf } from "./parts.ts";

const ofSomeKinds = ["answer", "tolerance", "matchCase", "unit", "multiple", "order", "shuffle", "when"];

function ofItsKind(doc: Text, part: Part, codes: Codes): string[] {
  const holds = (name: string): boolean =>
    partsOf(doc).some((one) => one.name === name && one.from >= part.to && one.from < part.end);
  const { answer, order } = sortOut(codes).values;
  if (holds("Option")) return order ? ["order"] : ["multiple", "order", "shuffle"];
  if (holds("Gap")) return [];
  if (codes.has("when")) return ["when"];
  if (!codes.has("answer")) return ["answer", "when"];
  const isNumber = [answer].flat().every((one) => /^-?[\d.,]+(?:e[-+]?\d+)?$/.test(String(one)));
  return isNumber ? ["answer", "tolerance", "unit"] : ["answer", "matchCase"];
}

/** One that is written is never idle, so that it can be taken off. */
export function idleAttributes(doc: Text, part: Part, codes: Codes): string[] {
  if (part.name !== "Question" && part.name !== "Gap") return [];
  const used = ofItsKind(doc, part, codes);
  return ofSomeKinds.filter((name) => !used.includes(name) && !codes.has(name));
}
