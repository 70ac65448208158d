/**
 * The job threads' code, with its libraries inside. Every new thread loads it afresh, and Node takes several
 * times as long over their hundreds of small modules as over a few large ones.
 */
import { readdir, readFile, writeFile } from "node:fs/promises";
import { type BuildOptions, build } from "esbuild";
import { projectPath } from "../server/base/project.ts";

export async function buildWorker(forNode: BuildOptions): Promise<void> {
  const { metafile } = await build({
    ...forNode,
    entryPoints: ["server/platform/jobs/worker.ts"],
    outdir: "dist/jobs",
    external: [
      // The pool must find its own copy in the thread.
      "piscina",
      // Its grammars are large, and few of them are ever read.
      "shiki",
      // It reads its own files, and is seldom used.
      "mammoth",
      // A bundled CommonJS library has no named exports for `import()`.
      "@citation-js/*",
      // It reads its own files from disk.
      "tailwindcss",
      "postcss",
    ],
    // Its main file is UMD, which hides its imports from a bundler.
    alias: { "jsonc-parser": "jsonc-parser/lib/esm/main.js" },
    define: { "process.env.NODE_ENV": '"production"' },
    // For the CommonJS libraries, which ask for Node's own modules.
    banner: { js: 'const require = process.getBuiltinModule("module").createRequire(import.meta.url);' },
    sourcesContent: false,
    metafile: true,
  });
  await writeFile(projectPath("dist/jobs/LICENSES.txt"), await readLicences(Object.keys(metafile.inputs)));
}

async function readLicences(inputs: string[]): Promise<string> {
  const folders = new Set(inputs.flatMap((path) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(path) ?? []));
  const notices = [...folders].sort().map(async (folder) => {
    const read = (file: string): Promise<string> => readFile(projectPath(folder, file), "utf8");
    const { name, version, license } = JSON.parse(await read("package.json"));
    const files = (await readdir(projectPath(folder))).filter((file) => /^(licen[cs]e|notice)/i.test(file));
    return [`== ${name} ${version} ${license ?? ""} ==`, ...(await Promise.all(files.map(read)))].join(
      "\n\n",
    );
  });
  return (await Promise.all(notices)).join("\n\n");
}
