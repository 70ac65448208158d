import { indentOf } from "./lines.ts";

/** What lies between two fences. `convert` does for its text what is done for the whole. */
export interface Fenced {
  opener: string;
  info: string;
  body: string;
  convert(text: string): string;
}

export const fenceLine =
  /^([ \t]*(?:(?:[-*+]|\d+[.)]) +)?)(`{3,}(?=[^`]*$)|`{3,}(?=\{)|~{3,}(?!.*~~)|:{3,}(?=.*[^:\s]))(.*)$/;

/** The line that closes the fence at `start`, or the end of the text. */
export function closerOf(lines: string[], start: number): number {
  const marks = fenceLine.exec(lines[start] ?? "")?.[2] ?? "";
  const closer = new RegExp(`^\\s*${marks[0] === ":" ? ":::" : marks}+\\s*$`);
  for (let index = start + 1; index < lines.length; index++) {
    const line = lines[index] ?? "";
    if (closer.test(line) && (marks[0] === ":" || indentOf(line) < (lines[start]?.indexOf(marks) ?? 0) + 8))
      return index;
    if (marks[0] === ":" && fenceLine.test(line)) index = closerOf(lines, index);
  }
  return lines.length;
}
