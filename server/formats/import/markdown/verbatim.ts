import { bracketMaths, dollarMaths, type Matcher } from "../../article/syntax/matchers.ts";
import { keep, type Work } from "../work.ts";
import { label } from "../write.ts";

/** How much of the text a matcher takes. */
function lengthOf(matcher: Matcher, text: string): number {
  matcher.next();
  for (let index = 0; index <= text.length; index++) {
    const { done, value } = matcher.next(text[index] ?? "");
    if (done) return value ? index + Number(value === "included") : 0;
  }
  return 0;
}

function verbatimAt(text: string, opener: string): number {
  const paragraph = (): string => text.split(/\n[ \t>]*\n|\n(?=[ \t]*(?:[-*+#|]|\d+\.) )/, 1)[0] ?? "";
  if (opener.startsWith("`"))
    return new RegExp(`^${opener}.*?[^\`]${opener}(?!\`)`, "s").exec(paragraph())?.[0].length ?? 0;
  if (opener === "$") return lengthOf(dollarMaths(), text.startsWith("$$") ? text : paragraph());
  if (opener.startsWith("\\")) return lengthOf(bracketMaths(), text);
  const closer = opener === "<!--" ? "-->" : `</${opener.slice(1)}>`;
  return text.includes(closer) ? text.indexOf(closer) + closer.length : 0;
}

/** Sets aside code, maths and comments, as our own reader will find them. An equation's label goes inside it. */
export function keepVerbatim(work: Work, text: string): string {
  const opener = /`+|\$|\\\\?[([]|\\begin|\\.|<!--|<(?:pre|code|script|style)(?=[\s>])/g;
  let [result, done] = ["", 0];
  for (let match = opener.exec(text); match; match = opener.exec(text)) {
    const length = verbatimAt(text.slice(match.index, match.index + 20_000), match[0]);
    if (length === 0) continue;
    let kept = text.slice(match.index, match.index + length);
    const [suffix = "", pandoc, myst] =
      (kept.startsWith("$$") &&
        /^\s*\{ *#(eq[-:][\w:.-]+)[^}]*\}|^ *\(([\w:.-]+)\) *$/m.exec(
          text.slice(match.index + length, match.index + length + 200).replace(/(?<=\S)\n.*|\n\n.*/s, ""),
        )) ||
      [];
    const id = pandoc ?? (work.dialect === "myst" ? myst : undefined);
    const prefix =
      /^[ \t>]*/.exec(text.slice(text.lastIndexOf("\n", match.index) + 1, match.index))?.[0] ?? "";
    if (id)
      kept = `$$\n${prefix}${kept.slice(2, -2).trim()}\n${prefix}\\label{${label(work, "eq", id)}}\n${prefix}$$`;
    for (const [, name = ""] of kept.matchAll(/\\label\{([^{}]+)\}/g))
      if (!work.labels.has(name))
        work.labels.set(name, { mention: keep(work, `\\eqref{${name}}`), anchor: `cb-${name}` });
    result += text.slice(done, match.index) + keep(work, kept);
    done = opener.lastIndex = match.index + length + (id ? suffix.length : 0);
  }
  return result + text.slice(done);
}
