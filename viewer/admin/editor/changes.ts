import { ChangeSet } from "@codemirror/state";
import { diffChars, diffLines, diffWordsWithSpace } from "diff";

/** The editor's own form of a source: one kind of line ending, and no byte-order mark. */
export function normalise(source: string): string {
  return source.replace(/^\ufeff/, "").replace(/\r\n?/g, "\n");
}

export const withoutIds = (source: string): string => normalise(source).replace(/ widget="ww_\w+"/g, "");

interface Change {
  from: number;
  to: number;
  insert: string;
}

const grains = [diffLines, diffWordsWithSpace, diffChars] as (typeof diffChars)[];

/** By lines, then by words within those. Letters are used only to add or to cut, so that no word is a mix of two. */
function findChanges(before: string, after: string, start: number, grain: number): Change[] {
  const whole = [{ from: start, to: start + before.length, insert: after }];
  const parts = before && after ? grains[grain]?.(before, after, { timeout: 300 }) : undefined;
  if (!parts || (grain === 2 && parts.some(({ added }) => added) && parts.some(({ removed }) => removed)))
    return whole;
  const changes: Change[] = [];
  let at = 0;
  for (const { added, removed, value } of parts) {
    if ((added || removed) && changes.at(-1)?.to !== at) changes.push({ from: at, to: at, insert: "" });
    if (!added) at += value.length;
    const last = changes.at(-1);
    if (last && added) last.insert += value;
    if (last && removed) last.to = at;
  }
  return changes.flatMap(({ from, to, insert }) =>
    findChanges(before.slice(from, to), insert, start + from, grain + 1),
  );
}

/** The least changes that turn one text into another, so that cursors and edits outside them stay put. */
export function changesBetween(before: string, after: string): ChangeSet {
  return ChangeSet.of(findChanges(before, after, 0, 0), before.length);
}

/** Those changes, for a text that starts at `start` in a longer one. */
export function changesAt(start: number, before: string, after: string): Change[] {
  return findChanges(before, after, start, 0);
}

/** How many characters are in only one of two texts. */
export function distance(one: string, other: string): number {
  let count = 0;
  changesBetween(one, other).iterChanges((from, to, _from, _to, inserted) => {
    const parts = diffChars(one.slice(from, to), inserted.toString(), { timeout: 100 });
    count +=
      parts?.reduce((sum, part) => sum + (part.added || part.removed ? part.value.length : 0), 0) ??
      to - from + inserted.length;
  });
  return count;
}

/** The places, in the text that both began with, where two sets of changes meet. */
export function meetings(mine: ChangeSet, theirs: ChangeSet): number[] {
  const found: number[] = [];
  theirs.iterChangedRanges((from, to) => mine.touchesRange(from, to) && found.push(from));
  return found;
}
