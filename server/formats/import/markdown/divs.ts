/** What Pandoc, Quarto and Docusaurus put between lines of colons. */
import { titleOf, toneOf } from "../../callouts.ts";
import { bare, inlineLink } from "../addresses.ts";
import { noCounterpart, type Work, warn } from "../work.ts";
import {
  type Attributes,
  anchor,
  block,
  callout,
  details,
  figure,
  figureAround,
  numbered,
  plain,
  tableCaption,
  wrap,
} from "../write.ts";
import { braced, readBraced } from "./attributes.ts";
import { convertCloseread } from "./closeread.ts";
import type { Fenced } from "./fenced.ts";
import { dedent } from "./lines.ts";

const theorems: Record<string, string> = {
  thm: "Theorem",
  lem: "Lemma",
  cor: "Corollary",
  prp: "Proposition",
  cnj: "Conjecture",
  def: "Definition",
  exm: "Example",
  exr: "Exercise",
  sol: "Solution",
  rem: "Remark",
  lst: "Listing",
};

/** Classes that only arrange or decorate, so that nothing is lost with them. */
const decoration =
  /^(?:cell|column-|g-col|grid|content-|text-|light-|dark-|no|center|small|incremental|fragment|border|fig|ansi-)/;

function splitAtHeadings(work: Work, text: string): string {
  const marks = /^#{1,6}(?= )/m.exec(text)?.[0];
  const [before, ...parts] = marks ? text.split(new RegExp(`^${marks} +(.*)$`, "m")) : [text];
  const tabs = parts.flatMap((name, index) =>
    index % 2 ? [] : wrap("Tab", { label: plain(work, name) }, parts[index + 1] ?? ""),
  );
  return block(before ?? "") + (marks ? wrap("Tabs", {}, tabs.join("")) : "");
}

function convertFloat(work: Work, id: string, inside: string): string {
  const parts = inside.trim().split(/\n\s*\n/);
  const caption = parts.length > 1 && !/^\s*[!|<\ufdd0]/.test(parts.at(-1) ?? "") ? parts.pop() : "";
  const content = parts.join("\n\n");
  if (id.startsWith("tbl-")) return tableCaption(work, caption ?? "", id) + block(content);
  const [, bang, alt, src] = new RegExp(`^${inlineLink}(?:${braced})?$`).exec(content) ?? [];
  return bang && src
    ? figure(work, { src: bare(src), alt, caption: caption || alt, id })
    : figureAround(work, content, caption, id);
}

/** Quarto's conditional content. What depends on a profile may be answers, so it stays out. */
export function isWithheld(work: Work, classes: string[], named: Attributes, near: string): boolean {
  const [hidden, visible] = ["content-hidden", "content-visible"].map((name) => classes.includes(name));
  if (!hidden && !visible) return false;
  if (Object.keys(named).some((name) => /-(?:profile|meta)$/.test(name))) {
    warn(
      work,
      "no-counterpart",
      "This part shows only with some of Quarto's profiles or settings, so it is left out. Paste it in if readers should have it.",
      near,
    );
    return true;
  }
  const forWeb = (format?: string): boolean | undefined => (format ? /html/.test(format) : undefined);
  return (forWeb(named["when-format"]) ?? !forWeb(named["unless-format"])) === hidden;
}

export function convertDiv(work: Work, fenced: Fenced): string {
  const { opener, info, body, convert } = fenced;
  const [, word = "", bracketed, rest = ""] = /^([\p{L}\w-]*)(?:\[(.*)\])?\s*(.*?)[\s:]*$/u.exec(info) ?? [];
  const { id, classes, named } = readBraced(rest.startsWith("{") ? rest : "");
  const names = word ? [word, ...classes] : classes;
  const has = (pattern: RegExp): string | undefined => names.find((name) => pattern.test(name));
  if (has(/^cr-section$/)) return convertCloseread(work, fenced);
  if (has(/^(?:hidden|notes)$/) || id === "refs" || isWithheld(work, names, named, opener)) return "";

  let inside = convert(dedent(body));
  const takeTitle = (): string | undefined => {
    const [heading = "", words] = /^\s*#+ +(.*)/.exec(inside) ?? [];
    inside = inside.slice(heading.length);
    return words;
  };
  const given = bracketed ?? named.title ?? named.name ?? (word && !rest.startsWith("{") ? rest : undefined);
  const noun = theorems[/^(\w+)-/.exec(id ?? "")?.[1] ?? ""];
  if (id && /^(?:fig|tbl)-/.test(id)) return convertFloat(work, id, inside);
  if (id && typeof noun === "string") {
    const [number, name] = [numbered(work, noun, id), given ?? takeTitle()];
    return block(anchor(id)) + callout(work, "note", name ? `${number} (${name})` : number, inside);
  }
  const kind =
    has(/^callout-/)?.slice(8) ??
    names.find((name) => toneOf(name) || /^(?:proof|remark|callout)$/.test(name));
  if (id && kind) work.labels.set(id, { mention: `[${titleOf(kind)}](#${id})`, anchor: id });
  const mark = id ? block(anchor(id)) : "";
  if (kind) {
    const title = given || takeTitle();
    return (
      mark +
      (named.collapse === "true"
        ? details(work, title ?? titleOf(kind), inside)
        : callout(work, kind, title, inside))
    );
  }
  if (has(/^details$/)) return details(work, given, inside);
  if (has(/^(?:panel-)?tabset$/)) return splitAtHeadings(work, inside);
  if (has(/^(?:column-margin|aside|margin)$/)) return wrap("Aside", {}, inside);
  if (has(/^columns$/) || named["layout-ncol"]) return wrap("Columns", {}, inside);
  if (has(/^column$/)) return wrap("Column", {}, inside);
  const unknown = names.find((name) => !decoration.test(name));
  if (unknown) noCounterpart(work, `the block "${unknown}"`, opener);
  return mark + block(given ? `**${given}**\n\n${inside}` : inside);
}
