import * as jsonc from "jsonc-parser";

/** Asked before parsing, since the parser recurses. */
export function nestsTooDeep(text: string): boolean {
  const scanner = jsonc.createScanner(text, true);
  let depth = 0;
  while (scanner.getPosition() < text.length && depth <= 50) {
    scanner.scan();
    const character = text[scanner.getTokenOffset()];
    if (character === "{" || character === "[") depth++;
    if (character === "}" || character === "]") depth = Math.max(0, depth - 1);
  }
  return depth > 50;
}
