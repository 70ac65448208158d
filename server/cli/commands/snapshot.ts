import { readFile, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { type Command, InvalidArgumentError } from "commander";
import * as jsonc from "jsonc-parser";
import { warning } from "../../base/diagnostics.ts";
import { Failure } from "../failure.ts";
import { kindOf } from "../files.ts";
import { staticFolder } from "../manifest-types.ts";
import { collect, type PackOptions, withPackOptions } from "../options.ts";
import { printDiagnostics, withProgress } from "../output.ts";
import { requirePack } from "../sources.ts";

interface Options extends PackOptions {
  cue?: string[];
  props?: object;
  wait: number;
  out?: string;
}

const file = "snapshot.png";

export function addSnapshot(program: Command): void {
  withPackOptions(program.command("snapshot"))
    .summary("render a pack's static picture")
    .description(
      `Runs a pack in Chromium, sends it the cues and then "print", and saves ${file} as its snapshot.`,
    )
    .argument("[folder]", "the pack", ".")
    .option("--cue <name>", "a cue to send first; may be repeated", collect)
    .option("--props <json>", "values for its properties", parseProps)
    .option("--wait <seconds>", "more time for an animation to run", parseSeconds, 0)
    .option("-o, --out <file>", "write the PNG there, and leave the pack alone")
    .action(snapshot);
}

function parseProps(text: string): object {
  const faults: jsonc.ParseError[] = [];
  const props = jsonc.parse(text, faults);
  if (faults.length === 0 && text.trim().startsWith("{")) return props;
  throw new InvalidArgumentError(`It must be a JSON object, such as '{"speed": 2}'.`);
}

function parseSeconds(text: string): number {
  if (Number(text) >= 0 && Number(text) <= 600) return Number(text);
  throw new InvalidArgumentError("It must be a number from 0 to 600.");
}

/** Changes one key, and keeps the rest of the text as it is. */
function withSnapshot(manifest: string, path: string | undefined): string {
  const formattingOptions = { insertSpaces: true, tabSize: 2 };
  const isManifest = "version" in Object(jsonc.parse(manifest));
  return isManifest
    ? jsonc.applyEdits(manifest, jsonc.modify(manifest, ["snapshot"], path, { formattingOptions }))
    : manifest;
}

async function snapshot(folder: string, options: Options): Promise<void> {
  requirePack(folder);
  const { nameAfter, readPackFolder } = await import("../local-pack.ts");
  const files = await readPackFolder(folder, options.build);
  const { png, warnings } = await withProgress("Rendering", async () => {
    const { zipFiles } = await import("../../formats/zip/write.ts");
    const { withScratch } = await import("../dev/scratch.ts");
    const { replacePack } = await import("../dev/load.ts");
    const { photograph } = await import("../../core/packs/photograph.ts");
    const { readListing } = await import("../../core/packs/listing.ts");
    const { findChromium } = await import("../../platform/chromium.ts");
    // The manifest may name a picture that is only now being made.
    const own = files.get("manifest.json");
    if (own) files.set("manifest.json", Buffer.from(withSnapshot(new TextDecoder().decode(own), undefined)));
    const local = { path: folder, zip: await zipFiles(files), given: nameAfter(folder, options) };
    return withScratch(async ({ site }) => {
      const { name, version } = (await replacePack(site, local)).manifest;
      const [chromium, listing] = [
        findChromium(site.settings.CUEBOOK_CHROMIUM),
        await readListing(site.db, name, version),
      ];
      if (!chromium || !listing)
        throw new Failure(
          "invalid",
          "A snapshot needs Chromium. Run `npx playwright install chromium`, or set CUEBOOK_CHROMIUM to its path.",
        );
      const taken = await photograph(site, chromium, listing, { ...options, cues: options.cue, scale: 2 });
      const warnings = [
        ...taken.warnings,
        ...taken.problems.map((message) => warning("pack-error", message)),
      ];
      if (taken.png) return { png: taken.png, warnings };
      throw new Failure(
        "invalid",
        `${name} did not start, so there is no picture. Look at it with \`cuebook dev\`.`,
        warnings,
      );
    });
  });
  printDiagnostics(warnings);

  const out = options.out ?? join(staticFolder(folder), file);
  await writeFile(out, png);
  console.log(`Wrote ${out}`);
  const manifest = join(staticFolder(folder), "manifest.json");
  if (options.out || !kindOf(manifest)) return;
  const before = new TextDecoder().decode(await readFile(manifest));
  if (withSnapshot(before, file) === before) return;
  await writeFile(manifest, withSnapshot(before, file));
  console.log(`Set "snapshot" to "${file}" in ${manifest}`);
}
