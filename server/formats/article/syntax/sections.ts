/**
 * Parses a long text a few pages at a time, because micromark's time grows with the square of the number of
 * blocks. The tree is the one that parsing it whole would give.
 */
import type * as Mdast from "mdast";
import { type Point, TooComplex } from "../tree/report.ts";
import { visit } from "../tree/visit.ts";
import { countOpenTags } from "./effort.ts";

export interface Section {
  text: string;
  /** Where it starts in the whole. */
  offset: number;
  /** Link and footnote labels that it uses, wherever they are defined. */
  labels: string[];
  /** Indented code is off up to this offset in the whole. */
  indentedUntil: number;
}

export interface ParsedSection {
  tree: Mdast.Root;
  /** The labels that it defines. A footnote's starts with `^`. */
  labels: string[];
  indentedUntil: number;
  /** A comment, tag or formula was still open where the text ran out. */
  starved: boolean;
}

/** Put after a cut. It is read as a paragraph of its own unless the cut fell inside something. */
const probe = "x";

/** The next line that follows a blank one and cannot continue a list or a footnote. */
function nextCut(source: string, from: number, reach: number): number {
  const pattern = /\n[ \t]*\r?\n(?![\s\ufeff]|(?:[-+*]|\d{1,9}[.)])(?:\s|$)|$)/g;
  pattern.lastIndex = from;
  // A heading nearby is preferred, so that after an edit the later cuts fall where they fell before.
  const heading = source.slice(from, from + reach).search(/\n\r?\n#/);
  if (heading > 0) pattern.lastIndex += heading;
  return pattern.test(source) ? pattern.lastIndex : source.length;
}

export function parseInSections(
  source: string,
  size: number,
  firstCut: number,
  parseSection: (section: Section) => ParsedSection,
): Mdast.Root {
  const read = (section: Section, line: number): ParsedSection | undefined => {
    const { text, offset } = section;
    const move = <Place extends Point>(point: Place): Place => ({
      ...point,
      line: point.line + line,
      offset: (point.offset ?? 0) + offset,
    });
    const last = offset + text.length === source.length;
    try {
      const parsed = parseSection(last ? section : { ...section, text: text + probe });
      if (!last && (parsed.starved || parsed.tree.children.pop()?.position?.start.offset !== text.length))
        return undefined;
      movePlaces(parsed.tree, move, offset);
      return parsed;
    } catch (error) {
      throw error instanceof TooComplex && error.at ? new TooComplex(error.message, move(error.at)) : error;
    }
  };

  const countTags = countOpenTags();
  const done: { section: Section; line: number; parsed: ParsedSection }[] = [];
  for (let offset = 0, line = 0, reach = Math.max(size, firstCut); offset < source.length; ) {
    const text = source.slice(offset, nextCut(source, offset + reach, size));
    const section = { text, offset, labels: [], indentedUntil: done.at(-1)?.parsed.indentedUntil ?? -1 };
    const parsed = read(section, line);
    reach = parsed ? size : text.length * 2;
    if (!parsed) continue;
    countTags(parsed.tree);
    done.push({ section, line, parsed });
    offset += text.length;
    line += text.match(/\r\n?|\n/g)?.length ?? 0;
  }

  // `[a]` is a link only if `a` is defined, so a section that uses another's label is read again.
  const defined = new Set(done.flatMap(({ parsed }) => parsed.labels));
  const children = done.flatMap(({ section, line, parsed }) => {
    const own = new Set(parsed.labels);
    const labels = bracketed(section.text).filter((label) => defined.has(label) && !own.has(label));
    return ((labels.length > 0 && read({ ...section, labels }, line)) || parsed).tree.children;
  });
  return { type: "root", children };
}

/** What stands between square brackets, normalised as CommonMark matches labels. */
function bracketed(text: string): string[] {
  const labels = [...text.matchAll(/\[(?=((?:[^[\]\\]|\\.){1,999})\])/gs)].map(([, label = ""]) =>
    label
      .replace(/[\r\n][ \t>]*/g, " ")
      .replace(/[ \t]+/g, " ")
      .replace(/^ | $/g, "")
      .toLowerCase()
      .toUpperCase(),
  );
  return [...new Set(labels)];
}

function movePlaces(tree: Mdast.Root, move: <Place extends Point>(point: Place) => Place, by: number): void {
  if (by === 0) return;
  visit(tree, (node) => {
    node.position &&= { start: move(node.position.start), end: move(node.position.end) };
    if (node.type !== "tag") return;
    node.insertAt += by;
    node.attributes = node.attributes.map((one) => ({ ...one, at: move(one.at), end: move(one.end) }));
  });
}
