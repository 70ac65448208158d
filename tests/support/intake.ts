import { Refusal } from "../../server/base/refusal.ts";
import { readSettings } from "../../server/base/settings.ts";
import { readPack } from "../../server/formats/pack/read-pack.ts";
import { picture } from "./packs.ts";

export const manifest = { name: "plain", version: "1.0.0", entry: "index.html", snapshot: "assets/dot.svg" };

/** The entries of a pack that has no warning, but for what `changes` replaces, adds or removes. */
export function entriesOf(changes = {}) {
  const files = {
    "manifest.json": JSON.stringify(manifest, null, 2),
    "index.html": '<img src="assets/dot.svg">',
    "assets/dot.svg": picture,
    ...changes,
  };
  return Object.entries(files).flatMap(([name, content]) =>
    content === undefined ? [] : [{ name, content }],
  );
}

/** Reads a ZIP on this thread, and gives a refusal in the same shape as a pack. Any other error is thrown. */
export async function intake(zip, given = {}, env = {}) {
  const outcome = await readPack(zip, given, readSettings(env)).then(
    (pack) => ({ ...pack, status: 201, diagnostics: pack.warnings, message: "" }),
    (error) => {
      if (!(error instanceof Refusal)) throw error;
      const { status, message, diagnostics = [] } = error;
      return { status, message, diagnostics, manifest: undefined, contentHash: undefined, files: [] };
    },
  );
  return {
    ...outcome,
    paths: outcome.files.map(({ path }) => path),
    codes: outcome.diagnostics.map(({ code }) => code),
  };
}
