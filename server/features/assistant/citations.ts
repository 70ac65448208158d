/** Checks a model's citations as its words stream by. None reaches the reader before it has been checked. */
import type { AnswerEvent, Source } from "../../../schemas/assistant.ts";
import type { Passage } from "../../formats/passages/passages.ts";

/** A citation is closed by its brackets. One that is still open at the end of its line is dropped. */
const citation = / ?\[\[(?<anchor>[^[\]|\n]*)\|(?:(?<quote>[^\n]*?)\]\](?=[^\]])|[^\n]*(?=\n))/;
const unfinished = / ?\[\[[^[\]|\n]*(?:\||$)| ?\[$| $/;

/** Forgives letter case, spacing and the shape of quotation marks and dashes, and nothing else. */
function toPattern(quote: string): RegExp {
  const escaped = quote
    .replace(/[\\^$.*+?()[\]{}|/]/g, "\\$&")
    .replace(/[-‐‑–—]/g, "[-‐‑–—]")
    .replace(/['‘’]/g, "['‘’]")
    .replace(/["“”]/g, '["“”]')
    .replace(/\s+/g, " ");
  return new RegExp(escaped, "iu");
}

/** The article's own words, under the anchor where they really are. */
export function verify(passages: Passage[], { anchor, quote }: Source): Source | undefined {
  const words = quote.trim().replace(/^["“](.*)["”]$/s, "$1");
  if (words.replace(/[^\p{L}\p{N}]/gu, "").length < 4) return undefined;
  const pattern = toPattern(words);
  const holders = passages.filter(({ text }) => pattern.test(text));
  const holder = holders.find((passage) => passage.anchor === anchor.trim().replace(/^#/, "")) ?? holders[0];
  return holder && { anchor: holder.anchor, quote: pattern.exec(holder.text)?.[0] ?? words };
}

/** Turns each true `[[anchor|quote]]` into a source and a mark such as `[1]`, and drops each false one. */
export async function* checkCitations(
  pieces: AsyncIterable<string> | string[],
  passages: Passage[],
): AsyncGenerator<AnswerEvent> {
  const cited: string[] = [];
  let held = "";

  function* resolveClosed(): Generator<AnswerEvent> {
    for (let found = citation.exec(held); found; found = citation.exec(held)) {
      const { anchor = "", quote = "" } = found.groups ?? {};
      const source = verify(passages, { anchor, quote });
      const key = JSON.stringify(source);
      if (source && !cited.includes(key)) {
        cited.push(key);
        yield { type: "source", ...source };
      }
      const text = held.slice(0, found.index) + (source ? ` [${cited.indexOf(key) + 1}]` : "");
      if (text) yield { type: "text", text };
      held = held.slice(found.index + found[0].length);
    }
  }

  for await (const piece of pieces) {
    held += piece;
    yield* resolveClosed();
    const safe = unfinished.exec(held)?.index ?? held.length;
    if (safe > 0) yield { type: "text", text: held.slice(0, safe) };
    held = held.slice(safe);
  }
  held += "\n";
  yield* resolveClosed();
  if (held.trim()) yield { type: "text", text: held.trimEnd() };
}
