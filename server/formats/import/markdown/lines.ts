export const indentOf = (line: string): number =>
  /^[ \t]*/.exec(line)?.[0].replaceAll("\t", "    ").length ?? 0;

/** Takes off the indentation that all lines share, up to `most`. */
export function dedent(text: string, most = Infinity): string {
  const lines = text.split("\n");
  const shared = lines.reduce(
    (least, line) => (line.trim() ? Math.min(least, line.search(/[^ \t]/)) : least),
    most,
  );
  return lines.map((line) => line.slice(shared)).join("\n");
}

export function prefixed(prefix: string, text: string): string {
  return text
    .split("\n")
    .map((line) => (line ? prefix + line : prefix.trimEnd()))
    .join("\n");
}

/** Like `replace`, but a block stays in the list item or quotation whose line it was on, and in a table's row. */
export function substitute(text: string, pattern: RegExp, change: (...groups: string[]) => string): string {
  return text.replace(pattern, (...found) => {
    const at = found.findIndex((one) => typeof one === "number");
    const result = change(...found.slice(0, at).map((group) => group ?? ""));
    if (!result.startsWith("\n\n")) return result;
    const before = text.slice(text.lastIndexOf("\n", found[at] - 1) + 1, found[at]);
    if (/^\s*\|/.test(before)) return result.trim().replace(/\s*\n\s*/g, " ");
    const prefix = (/^[ \t>]*(?:(?:[-*+]|\d+[.)]) +)?/.exec(before)?.[0] ?? "").replace(/[^\s>]/g, " ");
    const inside = prefixed(prefix, result.slice(1, -1));
    return before.length === prefix.length && /[^\s>]/.test(before)
      ? `${inside.trimStart()}\n${prefix}`
      : `\n${inside}\n${prefix}`;
  });
}
