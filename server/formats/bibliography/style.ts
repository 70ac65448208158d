/** The one style of reference: authors, title, where it appeared, year, link. */
import type { Reference } from "../../../schemas/references.ts";

export interface Piece {
  text: string;
  italic?: boolean;
  href?: string;
}

type Name = NonNullable<Reference["author"]>[number];

const mostNames = 6;
/** Works that stand alone, whose own title is the one in italics. */
const wholeWorks = ["book", "report", "thesis", "software", "dataset"];

/** CSL marks up titles with a few tags, and BibTeX leaves TeX's logos as commands. */
const plain = (text = ""): string =>
  text
    .replace(/<\/?(?:i|b|sc|sup|sub|span)(?: [^<>]*)?>/g, "")
    .replace(/\\((?:La|Bib)?TeX)/g, "$1")
    .replace(/\s+/g, " ")
    .trim();

const stop = (text: string): string => (/[.?!]$/.test(text) ? " " : ". ");

function writeName(name: Name): string {
  const {
    literal,
    given = "",
    family,
    "non-dropping-particle": particle,
    suffix,
  } = { suffix: "", "non-dropping-particle": "", ...name };
  const initials = plain(given).replace(/(\p{L}\p{M}*)[\p{L}\p{M}']*\.?/gu, "$1.");
  return plain(literal ?? [family ? initials : given, particle, family, suffix].filter(Boolean).join(" "));
}

function writeNames(names: Name[] = []): string {
  const written = names.map(writeName).filter(Boolean);
  if (written.length > mostNames || written.at(-1) === "others") return `${written[0]} et al.`;
  return written.length > 1 ? `${written.slice(0, -1).join(", ")} and ${written.at(-1)}` : written.join();
}

function linkOf({ DOI, URL: url = "" }: Reference): string | undefined {
  const doi = DOI && /10\.\d+\/\S+/.exec(DOI)?.[0];
  if (doi) return `https://doi.org/${doi.replace(/[#?<>"]/g, encodeURIComponent)}`;
  return /^https?:\/\/\S+$/i.test(url) ? url : undefined;
}

export function formatReference(reference: Reference): Piece[] {
  const { author, editor, type = "", volume, issue, page, edition, genre, publisher, issued } = reference;
  const editors = writeNames(editor);
  const people = writeNames(author) || (editors && `${editors} (ed.)`);
  const title = plain(reference.title) || reference.id;
  const container = plain(reference["container-title"]);
  const details = [
    volume ? `${volume}${issue ? `(${issue})` : ""}` : issue && `no. ${issue}`,
    page && `${/[-–,]/.test(page) ? "pp." : "p."} ${page.replace(/-+/g, "–")}`,
    edition && (/^\d+$/.test(edition) ? `edition ${edition}` : `${edition} edition`),
    genre,
    publisher,
    issued,
  ]
    .map((detail) => plain(detail))
    .filter(Boolean)
    .join(", ");
  const href = linkOf(reference);
  const pieces: Piece[] = [
    { text: people && people + stop(people) },
    { text: title, italic: !container && wholeWorks.includes(type) },
    { text: stop(title) },
    { text: container, italic: true },
    { text: container && details && ", " },
    { text: details },
    { text: (details || container) && stop(details || container) },
    { text: href ?? "", href },
  ];
  return pieces.filter(({ text }) => text);
}
