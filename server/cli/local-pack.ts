/** A pack on disk → the ZIP that a site would be sent. */

import { exec } from "node:child_process";
import { readFile } from "node:fs/promises";
import { basename, dirname, join, resolve } from "node:path";
import { promisify } from "node:util";
import type { Diagnostic } from "../../schemas/diagnostic.ts";
import { versionSchema } from "../../schemas/manifest.ts";
import { type Limits, pastLimit } from "../base/refusal.ts";
import { megabyte } from "../base/settings.ts";
import type { Given } from "../formats/pack/manifest.ts";
import { type CheckedPack, readPack } from "../formats/pack/read-pack.ts";
import { zipFiles } from "../formats/zip/write.ts";
import { diagnosticsOf, Failure } from "./failure.ts";
import { kindOf, readTree } from "./files.ts";
import { refreshTypes, typesFile } from "./manifest-types.ts";
import type { PackOptions } from "./options.ts";
import { withProgress } from "./output.ts";
import { isLoneFile, isProject } from "./sources.ts";

export interface LocalPack {
  path: string;
  zip: Uint8Array;
  given: Given;
}

/** What belongs to the work on a pack and not to the pack: among it, the ZIPs of earlier builds. */
function isWorkFile(path: string): boolean {
  return (
    path === typesFile || /(?:^|\/)(?:\.|node_modules$)|^[^/]*(?:\.mdx|-\d+\.\d+\.\d+[^/]*\.zip)$/.test(path)
  );
}

export async function readPackFolder(
  path: string,
  build: boolean,
  leaveOut?: string,
): Promise<Map<string, Uint8Array>> {
  if (build) await refreshTypes(path);
  const folder = isProject(path) ? await buildProject(path, build) : path;
  return readTree(
    folder,
    (file) => isWorkFile(file) || resolve(folder, file) === (leaveOut && resolve(leaveOut)),
  );
}

async function buildProject(path: string, build: boolean): Promise<string> {
  if (build)
    await withProgress(`Building ${path}`, () =>
      promisify(exec)("npm run build", { cwd: path, maxBuffer: 64 * megabyte }),
    ).catch(({ stdout, stderr }) => {
      const cure = kindOf(path, "node_modules")
        ? "Mend that, and try again."
        : "Run `npm install` there first.";
      throw new Failure(
        "invalid",
        `${`${stdout}${stderr}`.trim()}\n\`npm run build\` failed in ${path}. ${cure}`,
      );
    });
  const output = ["dist", "build"].find((name) => kindOf(path, name) === "folder");
  if (!output)
    throw new Failure(
      "invalid",
      `${path} has no dist/ or build/. Run \`npm run build\` there, and have it write to one of those.`,
    );
  return join(path, output);
}

/** A pack with no manifest is named after its file: `clock-1.2.0.zip`, `clock/1.2.0/`, or `clock/` for 1.0.0. */
export function nameAfter(path: string, { name, version }: Given): Given {
  const stem = basename(resolve(path).replace(/[\\/]index\.html?$/i, "")).replace(
    /\.(?:zip|html?|jsx|tsx)$/i,
    "",
  );
  const whole = versionSchema.safeParse(stem).success ? `${basename(dirname(resolve(path)))}-${stem}` : stem;
  const [, words = "", number = "1.0.0"] = /^(.*?)(?:[-_ @]v?(\d+\.\d+\.\d+.*))?$/s.exec(whole) ?? [];
  return { name: name ?? toPackName(words), version: version ?? number };
}

export function toPackName(words: string): string {
  return (
    words
      .normalize("NFKD")
      .replace(/\p{M}/gu, "")
      .toLowerCase()
      .match(/[a-z0-9]+/g) ?? []
  ).join("-");
}

export async function zipPack(path: string, options: PackOptions, leaveOut?: string): Promise<LocalPack> {
  const zip =
    kindOf(path) === "file"
      ? await readFile(path)
      : await zipFiles(await readPackFolder(path, options.build, leaveOut));
  return {
    path,
    zip,
    given: { ...nameAfter(path, options), ...(isLoneFile(path) && { label: basename(path) }) },
  };
}

/** Names files as the terminal's user would open them. A guessed name that the manifest overrode is no news. */
export function placeIn(path: string, diagnostics: Diagnostic[]): Diagnostic[] {
  const folder = (file: string): string =>
    isProject(path) ? (kindOf(path, "public", file) ? "public" : "dist") : "";
  return diagnostics
    .filter(({ code }) => code !== "query-ignored")
    .map((one) => ({
      ...one,
      file: one.file && !isLoneFile(path) ? join(path, folder(one.file), one.file) : path,
    }));
}

export function requireUploadable({ zip, given }: LocalPack, limits: Limits): void {
  if (zip.length > limits.CUEBOOK_MAX_UPLOAD_MB * megabyte)
    throw pastLimit(`The ${given.label ? "file" : "ZIP"} is past`, "CUEBOOK_MAX_UPLOAD_MB", limits);
}

/** The server's own rules. Throws a failure that lists every problem. */
export async function checkPack(local: LocalPack, limits: Limits): Promise<CheckedPack> {
  const { path, zip, given } = local;
  try {
    requireUploadable(local, limits);
    const pack = await readPack(zip, given, limits);
    return { ...pack, warnings: placeIn(path, pack.warnings) };
  } catch (cause) {
    throw new Failure("invalid", `${path} is not a valid pack.`, placeIn(path, diagnosticsOf(cause)));
  }
}
