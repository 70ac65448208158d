/** Builds `dist/`, unless it was already built from this same source. */
import { createHash } from "node:crypto";
import { mkdir, readdir, readFile, rm, writeFile } from "node:fs/promises";
import { basename, join } from "node:path";
import { type BuildOptions, build, type Plugin } from "esbuild";
import type { Assets, Build } from "../server/base/build.ts";
import { projectPath } from "../server/base/project.ts";
import { buildExamples } from "./build-examples.ts";
import { buildKit } from "./build-kit.ts";
import { buildPortable } from "./build-portable.ts";
import { buildWorker } from "./build-worker.ts";
import { sourceFiles, sourceFolders } from "./sources.ts";

async function hashSource(): Promise<string> {
  const paths = sourceFiles.map((file) => projectPath(file));
  for (const folder of sourceFolders) {
    const entries = await readdir(projectPath(folder), { recursive: true, withFileTypes: true });
    paths.push(
      ...entries.filter((entry) => entry.isFile()).map((entry) => join(entry.parentPath, entry.name)),
    );
  }
  const hash = createHash("sha256");
  for (const path of paths.sort()) hash.update(basename(path)).update(await readFile(path).catch(() => ""));
  return hash.digest("hex").slice(0, 16);
}

const common: BuildOptions = {
  absWorkingDir: projectPath(),
  bundle: true,
  format: "esm",
  logLevel: "warning",
};
const browsers = ["chrome123", "firefox120", "safari17.5"];
const forBrowsers: BuildOptions = { ...common, minify: true, target: browsers };
const forNode: BuildOptions = {
  ...common,
  platform: "node",
  target: "node20",
  splitting: true,
  sourcemap: true,
};

async function buildServer(): Promise<void> {
  await build({
    ...forNode,
    entryPoints: {
      main: "server/main.ts",
      index: "server/index.ts",
      cli: "server/cli/main.ts",
      "sqlite-writer": "server/platform/database/sqlite-writer.ts",
    },
    outdir: "dist/server",
    packages: "external",
  });
}

/** Every browser that we support reads WOFF2, so KaTeX's two older formats are left out. */
const onlyWoff2: Plugin = {
  name: "only-woff2",
  setup: ({ onLoad }) =>
    onLoad({ filter: /katex\.css$/ }, async ({ path }) => ({
      contents: (await readFile(path, "utf8")).replace(/,\s*url\([^)]*\.(?:woff|ttf)\) format\([^)]*\)/g, ""),
      loader: "css",
    })),
};

async function buildAdmin(): Promise<void> {
  // Vite and React read this, and a test run sets it otherwise.
  process.env.NODE_ENV = "production";
  await (await import("vite")).build({
    configFile: false,
    root: projectPath(),
    logLevel: "warn",
    publicDir: false,
    build: {
      outDir: "dist",
      emptyOutDir: false,

      chunkSizeWarningLimit: 1000,
      target: browsers,
      rolldownOptions: {
        input: { admin: "viewer/admin/main.tsx", dev: "viewer/admin/dev/main.tsx" },
        checks: { moduleLevelDirective: false },
      },
    },
  });
}

/** Rolldown lets a late part import from the first, where esbuild would cut all that they share into small files. */
async function buildReader(): Promise<void> {
  await (await import("rolldown")).build({
    cwd: projectPath(),
    input: "viewer/page/reader.ts",
    preserveEntrySignatures: false,
    transform: { target: browsers },
    // Readers' pages draw the few components that change with Preact, which is a tenth of React's size.
    resolve: { alias: { "react/jsx-runtime": "preact/jsx-runtime", react: "preact/hooks" } },
    output: {
      dir: projectPath("dist/assets"),
      entryFileNames: "[name]-[hash].js",
      chunkFileNames: "part-[hash].js",
      minify: true,
    },
  });
}

async function buildAssets(): Promise<Assets> {
  await build({
    ...forBrowsers,
    entryPoints: [
      "viewer/styles/reader.css",
      "viewer/styles/print.css",
      "viewer/styles/admin.css",
      "viewer/styles/typefaces/*.css",
      "viewer/styles/icon.svg",
      "katex/dist/katex.css",
    ],
    outdir: "dist/assets",
    entryNames: "[name]-[hash]",

    loader: { ".woff2": "file", ".svg": "copy" },
    plugins: [onlyWoff2],
  });
  // Whole, since an offline copy carries it as a plain script.
  await build({
    ...forBrowsers,
    entryPoints: ["viewer/page/fences.ts"],
    format: "iife",
    outdir: "dist/assets",
    entryNames: "[name]-[hash]",
  });
  // Mermaid comes bundled, and bundling it again would take longer than all the rest.
  const mermaid = await readFile(projectPath("node_modules/mermaid/dist/mermaid.min.js"));
  await writeFile(
    projectPath(`dist/assets/mermaid-${createHash("sha256").update(mermaid).digest("hex").slice(0, 8)}.js`),
    mermaid,
  );
  await buildReader();
  await buildPortable(forBrowsers);
  await buildAdmin();
  const names = await readdir(projectPath("dist/assets"));
  return Object.fromEntries(
    names.map((name) => [name.replace(/-[\w-]{8}(?=\.\w+$)/, ""), `/assets/${name}`]),
  );
}

async function buildPrelude(): Promise<string> {
  const { outputFiles } = await build({
    ...forBrowsers,
    entryPoints: ["packs/sdk/prelude/main.ts"],
    // A line break in it would put the lines of a page's errors out.
    supported: { "template-literal": false },
    format: "iife",
    write: false,
  });
  return outputFiles[0]?.text.trim() ?? "";
}

const id = await hashSource();
const built = await readFile(projectPath("dist/build.json"), "utf8")
  .then((text) => JSON.parse(text).id)
  .catch(() => undefined);
if (built !== id) {
  console.log("Building Cuebook…");
  await rm(projectPath("dist"), { recursive: true, force: true });
  await mkdir(projectPath("dist"));
  const [assets, prelude] = await Promise.all([
    buildAssets(),
    buildPrelude(),
    buildServer(),
    buildWorker(forNode),
    buildKit(forBrowsers),
    buildExamples(),
  ]);
  // Written last, so that a build that is cut off is not taken for a whole one.
  await writeFile(projectPath("dist/build.json"), JSON.stringify({ id, assets, prelude } satisfies Build));
}
