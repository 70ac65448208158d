import { sha256 } from "../../base/hash.ts";

/** The same for the same files, in whatever order they come. */
export function contentHashOf(files: { path: string; hash: string }[]): string {
  const sorted = files.toSorted((a, b) => (a.path < b.path ? -1 : 1));
  return sha256(JSON.stringify(sorted.map(({ path, hash }) => [path, hash])));
}
