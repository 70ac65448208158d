import { mkdir, writeFile } from "node:fs/promises";
import { dirname } from "node:path";
import type { Command } from "commander";
import { counted } from "../../base/diagnostics.ts";
import { sha256 } from "../../base/hash.ts";
import { readSettings } from "../../base/settings.ts";
import { type PackOptions, withPackOptions } from "../options.ts";
import { inSize, printDiagnostics, withProgress } from "../output.ts";
import { requirePack } from "../sources.ts";

export function addBuild(program: Command): void {
  withPackOptions(program.command("build"))
    .summary("check a pack and zip it")
    .description("Checks a pack and zips it. The same files always give the same bytes.")
    .argument("[folder]", "the pack", ".")
    .option("-o, --out <file>", "where to write; without it, NAME-VERSION.zip")
    .action(build);
}

async function build(folder: string, options: PackOptions & { out?: string }): Promise<void> {
  requirePack(folder);
  const { checkPack, zipPack } = await import("../local-pack.ts");
  const local = await withProgress(`Zipping ${folder}`, () => zipPack(folder, options, options.out));
  const { manifest, files, warnings } = await checkPack(local, readSettings(process.env));
  printDiagnostics(warnings);
  const out = options.out ?? `${manifest.name}-${manifest.version}.zip`;
  await mkdir(dirname(out), { recursive: true });
  await writeFile(out, local.zip);
  console.log(
    `Wrote ${out}: ${counted(files.length, "file")}, ${inSize(local.zip.length)}, SHA-256 ${sha256(local.zip)}`,
  );
}
