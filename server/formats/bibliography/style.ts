/** The one style of reference: authors, title, where it appeared, year, link. */

import type { Reference } from "../../../schemas/references.ts";
import { say, tongue } from "../../../viewer/stage/words.ts";

interface Piece {
  text: string;
  italic?: boolean;
  /** Set above or below the line. */
  shift?: "sup" | "sub";
  href?: string;
}

type Name = NonNullable<Reference["author"]>[number];

const mostNames = 6;
/** Works that stand alone, whose own title is the one in italics. */
const wholeWorks = ["book", "report", "thesis", "software", "dataset"];

/** CSL marks up titles with a few tags, and BibTeX leaves what it does not know, such as TeX's logo, as commands. */
export const plain = (text = ""): string =>
  text
    .replace(/<\/?(?:i|b|sc|sup|sub|span)(?: [^<>]*)?>/g, "")
    .replace(/\\(?=[a-z])/gi, "")
    .replace(/\s+/g, " ")
    .trim();

/** BibLaTeX's keys for kinds of work. */
const genres = new Map([
  ["phdthesis", "PhD thesis"],
  ["mathesis", "Master's thesis"],
  ["mastersthesis", "Master's thesis"],
  ["candthesis", "Candidate thesis"],
  ["techreport", "Technical report"],
  ["resreport", "Research report"],
]);

/** A title keeps its italics and indices, without which 10⁻³ would read as 10-3. */
function writeTitle(title: string, italic: boolean): Piece[] {
  return title.split(/(<(?:i|sup|sub)>.*?<\/(?:i|sup|sub)>)/).map((part) => {
    const tag = /^<(i|sup|sub)>/.exec(part)?.[1];
    const text = plain(`.${part}.`).slice(1, -1);
    return {
      text,
      italic: italic !== (tag === "i"),
      shift: tag === "sup" || tag === "sub" ? tag : undefined,
    };
  });
}

function writeEdition(edition: string): string {
  if (/\bed(?:ition|n)?\b|aufl/i.test(edition)) return edition;
  const endings: Record<string, string> = { one: "st", two: "nd", few: "rd" };
  const ending = /^\d+$/.test(edition)
    ? (endings[new Intl.PluralRules("en", { type: "ordinal" }).select(Number(edition))] ?? "th")
    : "";
  return say("{edition} edition", { edition: tongue().lang === "en" ? edition + ending : edition });
}

const stop = (text: string): string => (/[.?!]$/.test(text) ? " " : ". ");

function writeName(name: Name): string {
  const {
    literal,
    given = "",
    family,
    "non-dropping-particle": particle,
    suffix,
  } = { suffix: "", "non-dropping-particle": "", ...name };
  // Chinese, Japanese and Korean names have no initials, and the family's comes first.
  if (family && /^[\p{sc=Han}\p{sc=Hangul}\p{sc=Hiragana}]+$/u.test(family + given)) return family + given;
  const initials = plain(given)
    .replace(/^\p{Lu}{2,3}$/u, (run) => [...run].join(" "))
    .replace(/(\p{L}\p{M}*)[\p{L}\p{M}']*\.?/gu, "$1.");
  return plain(literal ?? [family ? initials : given, particle, family, suffix].filter(Boolean).join(" "));
}

function writeNames(names: Name[] = []): string {
  const written = names.map(writeName).filter(Boolean);
  if (written.length > mostNames || written.at(-1) === "others") return `${written[0]} et al.`;
  return written.length > 1
    ? say("{some} and {last}", { some: written.slice(0, -1).join(", "), last: written.at(-1) })
    : written.join();
}

function linkOf({ DOI, URL: url = "" }: Reference): string | undefined {
  const doi = DOI && /10\.\d+\/\S+/.exec(DOI)?.[0];
  if (doi) return `https://doi.org/${doi.replace(/[#?<>"]/g, encodeURIComponent)}`;
  return /^https?:\/\/\S+$/i.test(url) ? url : undefined;
}

export function formatReference(reference: Reference): Piece[] {
  const { author, editor, type = "", volume, issue, page, edition, genre, publisher, issued } = reference;
  const editors = writeNames(editor);
  const edited = editors && `${editors} (${editor?.length === 1 ? say("ed.") : say("eds.")})`;
  const people = writeNames(author) || edited;
  const isPart = ["chapter", "paper-conference"].includes(type);
  const kind =
    say(genres.get(genre ?? "") ?? "") ||
    (genre ??
      (type === "report" && reference.number
        ? tongue().lang === "en"
          ? "Report"
          : say("Technical report")
        : ""));
  const number = type === "report" || !volume ? (reference.number ?? "") : "";
  const title = plain(reference.title) || reference.id;
  const container = plain(reference["container-title"]);
  const details = [
    volume ? `${volume}${issue ? `(${issue})` : ""}` : issue && say("no. {issue}", { issue }),
    page && `${/[-–,]/.test(page) ? say("pp.") : say("p.")} ${page.replace(/-+/g, "–")}`,
    edition && writeEdition(edition),
    `${kind} ${number}`,
    type === "article-journal" && container ? "" : publisher,
    reference.status,
    issued,
  ]
    .map((detail) => plain(detail))
    .filter(Boolean)
    .join(", ");
  const href = linkOf(reference);
  const pieces: Piece[] = [
    { text: people && people + stop(people) },
    ...writeTitle(reference.title?.trim() || title, !container && wholeWorks.includes(type)),
    { text: stop(title) },
    { text: container && isPart ? `${say("In")} ${edited && edited !== people ? `${edited}, ` : ""}` : "" },
    { text: container, italic: true },
    { text: container && details && ", " },
    { text: details },
    { text: (details || container) && stop(details || container) },
    { text: href ?? "", href },
  ];
  return pieces.filter(({ text }) => text);
}
