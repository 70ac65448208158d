/** Numbers `[@key]` citations in reading order, and lists what they cite at the end. */
import type * as Hast from "hast";
import { toString as textOf } from "hast-util-to-string";
import type { Reference } from "../../../../schemas/references.ts";
import { didYouMean, quote } from "../../../base/diagnostics.ts";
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
const item = /^(|.*?\s)-?@([\p{L}\p{N}_]+(?:[:.#$%&+?<>~/-]+[\p{L}\p{N}_]+)*)(.*)$/su;
const crossReference = /^(?:fig:|eq:|ww_)/;

async function gatherReferences(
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
export async function placeCitations(
  body: Hast.Root,
  fields: Fields,
  files: Files,
  report: Report,
): Promise<void> {
  const references = await gatherReferences(body, fields, files, report);
  if (!references) return;
  const numbers = new Map<Reference, number>();
  let hints = 20;
  replaceMentions(body, citation, ([, inside = ""], at) => {
    const items = inside.split(";").map((one) => item.exec(one.trim()));
    const cited = items.flatMap((match) => {
      const [, before = "", key = "", after = ""] = match ?? [];
      const reference = references.get(key);
      if (match && !reference && !crossReference.test(key)) {
        const hint = hints-- > 0 ? didYouMean(key, references.keys()) : "";
        report.warn(
          "unknown-citation",
          `The bibliography has no ${quote(key)}, so the citation is shown as typed.${hint || " Add the entry."}`,
          at,
        );
      }
      return reference ? [{ reference, before, after }] : [];
    });
    if (cited.length < items.length) return undefined;
    const separator = cited.some(({ before, after }) => before || after) ? "; " : ", ";
    const parts = cited.flatMap(({ reference, before, after }, index) => {
      const number = numbers.get(reference) ?? numbers.size + 1;
      numbers.set(reference, number);
      const title = formatReference(reference)
        .map((piece) => (piece.href ? "" : piece.text))
        .join("")
        .trim();
      const link = element(
        "a",
        { href: `#cb-ref-${number}`, role: "doc-biblioref", title },
        text(String(number)),
      );
      return [text((index > 0 ? separator : "") + before), link, text(after)];
    });
    return [element("span", { className: ["cb-citation"] }, text("["), ...parts, text("]"))];
  });
  if (numbers.size === 0) return;

  // A heading with nothing under it, at the very end, is the author's own name for the list.
  const last = body.children.findLast((node) => !isBlank(node));
  if (last?.type !== "element" || !/^h[1-6]$/.test(last.tagName))
    body.children.push(element("h2", {}, text("References")));
  body.children.push(element("ol", { className: ["cb-references"] }, ...[...numbers].map(toEntry)));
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
