import { readdir, readFile } from "node:fs/promises";
import { join, relative, sep } from "node:path";
import JSZip from "jszip";

/** The same files always give the same bytes: in one order, with one date. */
export function zipFiles(
  files: Iterable<[path: string, bytes: Uint8Array]>,
): Promise<Uint8Array<ArrayBuffer>> {
  const zip = new JSZip();
  for (const [path, bytes] of [...files].sort(([a], [b]) => (a < b ? -1 : 1))) {
    zip.file(path, bytes, { date: new Date(Date.UTC(2000, 0, 1)), createFolders: false });
  }
  return zip.generateAsync({ type: "uint8array", compression: "DEFLATE" }) as Promise<
    Uint8Array<ArrayBuffer>
  >;
}

export async function zipFolder(folder: string): Promise<Uint8Array<ArrayBuffer>> {
  const files: [string, Uint8Array][] = [];
  for (const entry of await readdir(folder, { recursive: true, withFileTypes: true })) {
    const path = join(entry.parentPath, entry.name);
    if (entry.isFile()) files.push([relative(folder, path).replaceAll(sep, "/"), await readFile(path)]);
  }
  return zipFiles(files);
}
