import { statSync } from "node:fs";
import { readdir, readFile } from "node:fs/promises";
import { join } from "node:path";
import { isLitter } from "../formats/zip/names.ts";
import { Failure } from "./failure.ts";

export function kindOf(...parts: string[]): "file" | "folder" | undefined {
  try {
    return statSync(join(...parts)).isDirectory() ? "folder" : "file";
  } catch {
    return undefined;
  }
}

/** The names in a folder, sorted and less the hidden ones; none if there is no such folder. */
export async function namesIn(...parts: string[]): Promise<string[]> {
  if (kindOf(...parts) !== "folder") return [];
  return (await readdir(join(...parts))).filter((name) => !name.startsWith(".") && !isLitter(name)).sort();
}

/** Every file below a folder, by its path there. A link is refused, since it could publish a file from anywhere. */
export async function readTree(
  folder: string,
  skip: (path: string) => boolean = () => false,
): Promise<Map<string, Uint8Array>> {
  const files = new Map<string, Uint8Array>();
  async function visit(prefix: string): Promise<void> {
    for (const entry of await readdir(join(folder, prefix), { withFileTypes: true })) {
      const path = prefix + entry.name;
      if (skip(path) || isLitter(entry.isDirectory() ? `${path}/` : path)) continue;
      if (entry.isSymbolicLink())
        throw new Failure(
          "invalid",
          `${join(folder, path)} is a symbolic link. Put the file itself in its place.`,
        );
      if (entry.isDirectory()) await visit(`${path}/`);
      else if (entry.isFile()) files.set(path.normalize("NFC"), await readFile(join(folder, path)));
    }
  }
  await visit("");
  return files;
}
