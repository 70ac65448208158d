import { counted } from "../base/diagnostics.ts";
import { operator } from "../core/accounts/actor.ts";
import { uploadPack } from "../core/packs/upload.ts";
import type { Site } from "../platform/site.ts";
import { diagnosticsOf, Failure } from "./failure.ts";
import { placeIn, requireUploadable, zipPack } from "./local-pack.ts";
import { printDiagnostics, withProgress } from "./output.ts";
import { isPack } from "./sources.ts";

/** Uploads packs from disk as the operator. A bad one is reported, and the rest go on. */
export async function takePacks(site: Site, paths: string[]): Promise<void> {
  const tally = { added: 0, known: 0, refused: 0 };
  for (const path of paths) {
    try {
      if (!isPack(path))
        throw new Failure(
          "invalid",
          "It has no manifest.json or index.html, so it is not a pack. Add one, or move it away.",
        );
      const { name, version, created, warnings } = await withProgress(`Taking in ${path}`, async () => {
        const local = await zipPack(path, { build: false });
        requireUploadable(local, site.settings);
        return uploadPack(site, operator, local.zip, local.given);
      });
      tally[created ? "added" : "known"]++;
      if (!created) continue;
      printDiagnostics(placeIn(path, warnings));
      console.log(`Added ${name} ${version} from ${path}`);
    } catch (cause) {
      tally.refused++;
      printDiagnostics(placeIn(path, diagnosticsOf(cause)));
    }
  }
  console.log(
    `${counted(tally.added, "pack")} added, ${tally.known} already here, ${tally.refused} refused.`,
  );
}
