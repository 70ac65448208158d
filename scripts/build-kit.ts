/** What other programs import or load: the SDK, the adapters, `cuebook/react` and the types of them all. */
import { execFile } from "node:child_process";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { promisify } from "node:util";
import { type BuildOptions, build } from "esbuild";
import { projectPath } from "../server/base/project.ts";

export async function buildKit(forBrowsers: BuildOptions): Promise<void> {
  const typescript = dirname(createRequire(import.meta.url).resolve("typescript/package.json"));
  await Promise.all([
    build({
      ...forBrowsers,
      entryPoints: {
        "sdk/index": "packs/sdk/client/index.ts",
        "sdk/react": "packs/sdk/client/react.ts",
        react: "viewer/embed/react.ts",
      },
      outdir: "dist",
      packages: "external",
    }),
    build({
      ...forBrowsers,
      entryPoints: { "sdk/cuebook-sdk": "packs/sdk/client/index.ts" },
      outdir: "dist",
      format: "iife",
      globalName: "Cuebook",
    }),
    build({
      ...forBrowsers,
      entryPoints: {
        pandasuite: "packs/sdk/adapters/pandasuite/main.ts",
        writer: "packs/sdk/adapters/writer/main.ts",
      },
      outdir: "dist/adapters",
      format: "iife",
      // On one line, so that errors in the page below name the lines that its author sees.
      supported: { "template-literal": false },
      define: {
        "process.env.NODE_ENV": '"production"',
        __VUE_OPTIONS_API__: "true",
        __VUE_PROD_DEVTOOLS__: "false",
        __VUE_PROD_HYDRATION_MISMATCH_DETAILS__: "false",
      },
    }),
    promisify(execFile)(process.execPath, [
      join(typescript, "bin/tsc"),
      "-p",
      projectPath("tsconfig.types.json"),
    ]),
  ]);
}
