/** A change to a text, by offsets in it as it was uploaded. */
export interface Edit {
  offset: number;
  remove?: number;
  insert: string;
}

/** The parser repeats a misnested element, so one edit can be asked for twice. */
export function applyEdits(text: string, edits: Edit[]): string {
  let result = "";
  let done = 0;
  const distinct = new Map(edits.map((edit) => [`${edit.offset} ${edit.insert}`, edit]));
  for (const { offset, remove = 0, insert } of [...distinct.values()].sort((a, b) => a.offset - b.offset)) {
    if (offset < done) continue;
    result += text.slice(done, offset) + insert;
    done = offset + remove;
  }
  return result + text.slice(done);
}
