import mime from "mime";

/** The uploads that a text refers to. */
export function mediaHashes(text: string): string[] {
  return [...new Set(text.match(/(?<=\/media\/)[0-9a-f]{64}/g))];
}

const endings: Record<string, string> = {
  "audio/mpeg": "mp3",
  "application/x-bibtex": "bib",
  "image/tiff": "png",
};

/** The extension is for people and for static hosts. The server goes by the hash alone. */
export function mediaPath({ hash, type }: { hash: string; type: string }): string {
  return `/media/${hash}.${endings[type] ?? mime.getExtension(type) ?? "bin"}`;
}
