/** The libraries that a pulled folder holds for its versions. */

import { readFile } from "node:fs/promises";
import { join, relative, sep } from "node:path";
import * as jsonc from "jsonc-parser";
import { versionRecordSchema } from "../../../schemas/content.ts";
import { linkingSchema } from "../../../schemas/libraries.ts";
import { sha256 } from "../../base/hash.ts";
import { fingerprint, keyOf } from "../../formats/fingerprint.ts";
import { libraryFiles } from "../../formats/libraries/files.ts";
import { kindOf, readTree } from "../files.ts";
import { basesFolder, formatFile } from "./read.ts";

const textOf = (...parts: string[]): Promise<string> => readFile(join(...parts), "utf8").catch(() => "");

/** The names under libraries/ that a linking needs; none if it is missing or damaged itself. */
export async function namesNeeded(root: string, hash: string): Promise<string[]> {
  const { data } = linkingSchema.safeParse(jsonc.parse(await textOf(root, "libraries", `${hash}.json`)));
  return data ? libraryFiles(hash, data) : [];
}

/** For a version in a pulled folder: its linking, and the files of that by hash. One that was edited must be linked anew. */
export async function readPulledLibraries(
  path: string,
): Promise<{ hash: string; files: Map<string, Uint8Array> } | undefined> {
  const root = join(path, "../../..");
  if (kindOf(path) !== "folder" || !kindOf(root, formatFile)) return undefined;
  const key = relative(root, path).replaceAll(sep, "/");
  const record = (await textOf(root, "packs.jsonl"))
    .split("\n")
    .flatMap((line) => versionRecordSchema.safeParse(jsonc.parse(line)).data ?? [])
    .find((one) => keyOf(one) === key);
  if (!record?.libraries) return undefined;

  const own = [...(await readTree(path))].map(([file, bytes]) => ({ path: file, hash: sha256(bytes) }));
  if ((await textOf(root, basesFolder, key)).trim() !== fingerprint({ ...record, files: own }))
    return undefined;
  const paths = (await namesNeeded(root, record.libraries)).map((name) => join(root, "libraries", name));
  if (paths.length === 0 || !paths.every((one) => kindOf(one))) return undefined;
  const contents = await Promise.all(paths.map((one) => readFile(one)));
  return { hash: record.libraries, files: new Map(contents.map((bytes) => [sha256(bytes), bytes])) };
}
