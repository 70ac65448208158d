import type { Diagnostic } from "../../../schemas/diagnostic.ts";
import { warning } from "../../base/diagnostics.ts";
import { Refusal } from "../../base/refusal.ts";
import type { Imported } from "../../formats/import/import-documents.ts";
import { zipFiles } from "../../formats/zip/write.ts";
import type { Site } from "../../platform/site.ts";
import type { Actor } from "../accounts/actor.ts";
import { requireRole } from "../accounts/actor.ts";
import { uploadPack } from "../packs/upload.ts";

/** Uploads the packs made from a document's scripted outputs. One that is refused costs only its own figure. */
export async function storePacks(
  site: Site,
  actor: Actor,
  { packs, path }: Pick<Imported, "packs" | "path">,
): Promise<Diagnostic[]> {
  const diagnostics: Diagnostic[] = [];
  for (const { name, files, hasOwnCode } of packs) {
    try {
      if (hasOwnCode) requireRole(actor, "developer");
      const { warnings } = await uploadPack(site, actor, await zipFiles(files), {});
      diagnostics.push(
        ...warnings
          .filter(({ code }) => !code.includes("snapshot"))
          .map(({ code, message }) => warning(code, `In the figure ${name}: ${message}`, { file: path })),
      );
    } catch (cause) {
      if (!(cause instanceof Refusal)) throw cause;
      diagnostics.push(
        warning("figure-refused", `The figure ${name} could not be made into a pack. ${cause.message}`, {
          file: path,
        }),
      );
    }
  }
  return diagnostics;
}
