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

/** The line breaks stay, so that errors further down name the lines that the author sees. */
export function replaceKeepingLines(
  text: string,
  { startOffset, endOffset }: { startOffset: number; endOffset: number },
  insert: string,
): Edit {
  const breaks = text.slice(startOffset, endOffset).replace(/[^\n]+/g, "");
  return { offset: startOffset, remove: endOffset - startOffset, insert: insert + breaks };
}

/** Less escaping than `encodeURIComponent` does, or than base64 amounts to, compresses better. */
export function toDataUrl(type: string, text: string): string {
  return `data:${type};charset=utf-8,${text.replace(/[^ -~]+|[%#"&<?]/gu, encodeURIComponent)}`;
}
