/** Turns `[@key]` citations into numbers, or into authors and years, and lists what they cite at the end. */

import type * as Hast from "hast";
import { toString as textOf } from "hast-util-to-string";
import type { Reference } from "../../../../schemas/references.ts";
import { say } from "../../../../viewer/stage/words.ts";
import { didYouMean, quote } from "../../../base/diagnostics.ts";
import { citedAuthors, withYears } from "../../bibliography/author-year.ts";
import { type Reading, readItems, readReferences } from "../../bibliography/read-references.ts";
import { formatReference } from "../../bibliography/style.ts";
import { mediaHashes } from "../../media/address.ts";
import type { Fields } from "../markup/front-matter.ts";
import { isBlank, rewrite } from "../tree/nodes.ts";
import type { Point, Report } from "../tree/report.ts";
import { element, replaceMentions, text } from "./mentions.ts";

/** Uploaded bibliographies, by hash. */
type Files = Record<string, string>;

const citation = /\[(?=[^[\]]{0,300}@)([^[\]]{2,600})\]/g;
/** As in Pandoc: words before the key, the key, and a locator after it. */
const keyPattern = String.raw`([\p{L}\p{N}_]+(?:[:.#$%&+?<>~/-]+[\p{L}\p{N}_]+)*)`;
const item = new RegExp(String.raw`^(|.*?\s)(-?)@${keyPattern}(.*)$`, "su");
/** In author-year style, a key outside brackets is part of the sentence. */
const citationOrKey = new RegExp(
  String.raw`${citation.source}|(?<![\p{L}\p{N}_@./])@${keyPattern}(?: \[([^[\]@]{1,60})\])?`,
  "gu",
);
const crossReference = /^(?:fig:|eq:|ww_)/;

export async function gatherReferences(
  body: Hast.Root,
  { values, pointOf }: Fields,
  files: Files,
  report: Report,
): Promise<Map<string, Reference> | undefined> {
  const sources: { reading: Reading | Promise<Reading>; at?: Point; fenced?: boolean }[] = [];
  if (Array.isArray(values.references) && values.references.some((one) => Object(one).id))
    sources.push({ reading: readItems(values.references), at: pointOf("references") });
  for (const given of [values.bibliography ?? []].flat()) {
    const at = pointOf("bibliography");
    const content = /^\s*[@%[{]/.test(String(given)) ? given : files[mediaHashes(String(given))[0] ?? ""];
    if (content)
      sources.push({
        reading: typeof content === "string" ? readReferences(content) : readItems(content),
        at,
      });
    else
      report.warn(
        "bad-bibliography",
        `The bibliography ${quote(given)} is not an uploaded file of at most 2 MB. Upload it and give its /media/ address, or paste it into a \`\`\`bibliography block.`,
        at,
      );
  }
  rewrite<Hast.RootContent>(body, (node) => {
    const code = node.type === "element" && node.tagName === "pre" ? node.children[0] : undefined;
    if (code?.type !== "element" || String(code.properties.className) !== "language-bibliography")
      return node;
    sources.push({ reading: readReferences(textOf(code)), at: node.position?.start, fenced: true });
    return [];
  });

  const references = new Map<string, Reference>();
  for (const { reading, at, fenced } of sources) {
    const { references: read, problems } = await reading;
    for (const { message, line } of problems)
      report.warn("bad-bibliography", message, at && fenced ? { line: at.line + 1 + line, column: 1 } : at);
    for (const reference of read) {
      if (!references.has(reference.id)) references.set(reference.id, reference);
      else
        report.warn(
          "bad-bibliography",
          `Two references are ${quote(reference.id)}. The first is used; rename the other.`,
          at,
        );
    }
  }
  return sources.length > 0 ? references : undefined;
}

/** In an article with no bibliography, `[@name]` is only text. */
export function placeCitations(
  body: Hast.Root,
  references: Map<string, Reference> | undefined,
  fields: Fields,
  report: Report,
): void {
  if (!references) return;
  const numbers = new Map<Reference, number>();
  const byYear = isAuthorYear(fields, report);
  /** A year's letter is known only once all are cited. */
  const years: [Hast.Text, Reference][] = [];
  const cite = (reference: Reference, lead = ""): Hast.Element => {
    const number = numbers.get(reference) ?? numbers.size + 1;
    numbers.set(reference, number);
    const title = formatReference(reference)
      .map((piece) => (piece.href ? "" : piece.text))
      .join("")
      .trim();
    const words = text(byYear ? lead : String(number));
    if (byYear) years.push([words, reference]);
    return element("a", { href: `#cb-ref-${number}`, role: "doc-biblioref", title }, words);
  };
  const whole = (...parts: Hast.ElementContent[]): Hast.Element[] => [
    element("span", { className: ["cb-citation"] }, ...parts),
  ];
  let hints = 20;
  replaceMentions(body, byYear ? citationOrKey : citation, ([, inside = "", bare, locator], at) => {
    if (bare) {
      const named = references.get(bare);
      return (
        named && whole(text(`${citedAuthors(named)} (`), cite(named), text(locator ? `, ${locator})` : ")"))
      );
    }
    const items = inside.split(";").map((one) => item.exec(one.trim()));
    const cited = items.flatMap((match) => {
      const [, before = "", minus, key = "", after = ""] = match ?? [];
      const reference = references.get(key);
      if (match && !reference && !crossReference.test(key)) {
        const hint = hints-- > 0 ? didYouMean(key, references.keys()) : "";
        report.warn(
          "unknown-citation",
          `The bibliography has no ${quote(key)}, so the citation is shown as typed.${hint || " Add the entry."}`,
          at,
        );
      }
      return reference ? [{ reference, before, minus, after }] : [];
    });
    if (cited.length < items.length) return undefined;
    const separator = byYear || cited.some(({ before, after }) => before || after) ? "; " : ", ";
    const parts = cited.flatMap(({ reference, before, minus, after }, index) => [
      text((index > 0 ? separator : "") + before),
      cite(reference, minus ? "" : `${citedAuthors(reference)} `),
      text(after),
    ]);
    return whole(text(byYear ? "(" : "["), ...parts, text(byYear ? ")" : "]"));
  });
  if (numbers.size === 0) return;

  // A heading with nothing under it, at the very end, is the author's own name for the list.
  const last = body.children.findLast((node) => !isBlank(node));
  if (last?.type !== "element" || !/^h[1-6]$/.test(last.tagName))
    body.children.push(element("h2", {}, text(say("References"))));
  if (!byYear)
    return void body.children.push(
      element("ol", { className: ["cb-references"] }, ...[...numbers].map(toEntry)),
    );
  const dated = withYears([...numbers.keys()]);
  for (const [words, reference] of years)
    words.value += `${dated.get(reference)?.year}${dated.get(reference)?.letter}`;
  const entries = [...dated].map(([reference, { year, letter }]) =>
    toEntry([letter ? { ...reference, issued: year + letter } : reference, numbers.get(reference) ?? 0]),
  );
  body.children.push(element("ul", { className: ["cb-references"] }, ...entries));
}

function isAuthorYear({ values: { citations = "numbered" }, pointOf }: Fields, report: Report): boolean {
  if (citations !== "numbered" && citations !== "author-year")
    report.warn(
      "front-matter",
      `Front matter: "citations" is ${quote(citations)}, but must be "numbered" or "author-year". It is ignored.`,
      pointOf("citations"),
    );
  return citations === "author-year";
}

function toEntry([reference, number]: [Reference, number]): Hast.Element {
  const pieces = formatReference(reference).map(({ text: words, italic, shift, href }) =>
    href
      ? element("a", { href }, text(words))
      : shift || italic
        ? element(shift ?? "i", {}, text(words))
        : text(words),
  );
  return element("li", { id: `cb-ref-${number}` }, ...pieces);
}
