/** bytes → archive entries → files → manifest → checks. It runs on a job thread and stores nothing. */
import type { Diagnostic } from "../../../schemas/diagnostic.ts";
import type { Manifest } from "../../../schemas/manifest.ts";
import { isError } from "../../base/diagnostics.ts";
import type { Hashed } from "../../base/hash.ts";
import { sha256 } from "../../base/hash.ts";
import { invalid, type Limits } from "../../base/refusal.ts";
import type { Needs } from "../libraries/scan.ts";
import { readTexts, scanPack } from "../libraries/scan.ts";
import { createFinder } from "../paths.ts";
import { readArchive, unwrapLoneFolder } from "../zip/archive.ts";
import { contentHashOf } from "./content-hash.ts";
import { translatePandaSuite } from "./foreign/pandasuite.ts";
import { translateWriter } from "./foreign/writer.ts";
import { filesOfLone, loneKindOf, titleOf } from "./lone-file.ts";
import { type Given, readManifest } from "./manifest.ts";
import { rules } from "./rules.ts";

export interface CheckedPack {
  /** With `entry` and `snapshot` spelled as the files are. */
  manifest: Manifest;
  files: (Hashed & { path: string })[];
  /** The same for the same files, however they were zipped. */
  contentHash: string;
  warnings: Diagnostic[];
  needs: Needs;
  /** It came as one React component, and is nothing unless that builds. */
  isComponent: boolean;
}

export async function readPack(zip: Uint8Array, given: Given, limits: Limits): Promise<CheckedPack> {
  const lone = loneKindOf(zip, given.label);
  const archive = lone ? { files: filesOfLone(zip, lone), diagnostics: [] } : await readArchive(zip, limits);
  const files = archive.diagnostics.some(({ code }) => code === "absolute-path" || code === "path-escapes")
    ? archive.files
    : unwrapLoneFolder(archive.files);
  const foreign = translatePandaSuite(files) ?? translateWriter(files);
  for (const [path, text] of Object.entries(foreign?.added ?? {}))
    if (!files.has(path)) files.set(path, Buffer.from(text));
  const reading = readManifest(files, { ...given, label: lone && given.label }, foreign);
  const find = createFinder(files.keys());
  const diagnostics = [
    ...archive.diagnostics,
    ...(reading.fields?.adapter === "none" ? [] : (foreign?.diagnostics ?? [])),
    ...reading.diagnostics,
    ...rules.flatMap((rule) => rule({ ...reading, files, find, limits, lone: Boolean(lone) })),
  ];
  const { manifest } = reading;
  if (!manifest || diagnostics.some(isError)) throw invalid("invalid-pack", "The pack", diagnostics);

  const hashed = [...files]
    .map(([path, bytes]) => ({ path, bytes, hash: sha256(bytes) }))
    .sort((a, b) => (a.path < b.path ? -1 : 1));
  const entry = find(manifest.entry) ?? manifest.entry;
  const title = lone === "html" && titleOf(zip);
  return {
    manifest: {
      ...manifest,
      entry,
      ...(title && { title }),
      ...(manifest.snapshot && { snapshot: find(manifest.snapshot) }),
    },
    files: hashed,
    contentHash: contentHashOf(hashed),
    warnings: diagnostics,
    needs: scanPack(readTexts(files), entry),
    isComponent: lone === "jsx" || lone === "tsx",
  };
}
