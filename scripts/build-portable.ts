/** The scripts that run away from an article's own page: in exports, and on other sites. */
import { type BuildOptions, build } from "esbuild";

export async function buildPortable(forBrowsers: BuildOptions): Promise<void> {
  const portable: BuildOptions = {
    ...forBrowsers,
    outdir: "dist/portable",
    format: "iife",
    alias: { react: "preact/hooks", "react/jsx-runtime": "preact/jsx-runtime" },
  };
  const offline = "viewer/offline/offline.ts";
  const carried = {
    page: "packs/sdk/prelude/offline/page.ts",
    worker: "packs/sdk/prelude/offline/worker.ts",
  };
  await Promise.all([
    // Built apart from the reader's script, which would otherwise be cut into more pieces for their sake.
    build({
      ...portable,
      entryPoints: ["viewer/embed/widget.ts", "viewer/page/preview.ts"],
      outdir: "dist/assets",
      entryNames: "[name]-[hash]",
      chunkNames: "part-[hash]",
      format: "esm",
      splitting: true,
    }),

    build({ ...portable, entryPoints: { offline, scorm: "viewer/offline/scorm/main.ts", ...carried } }),
    build({
      ...portable,
      entryPoints: ["packs/sdk/prelude/late/*.ts"],
      outdir: "dist/prelude",
      globalName: "late",
    }),

    build({
      ...portable,
      entryPoints: { embed: "viewer/embed/elements.ts" },
      format: "esm",
      loader: { ".css": "text" },
    }),
  ]);
}
