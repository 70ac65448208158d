import { build } from "esbuild";
import { projectPath } from "../../server/base/project.ts";

/** A script with its imports taken from this project's packages. */
export async function bundle(contents, options = {}) {
  const { outputFiles } = await build({
    stdin: { contents, resolveDir: projectPath(), loader: "tsx" },
    bundle: true,
    minify: true,
    write: false,
    jsx: "automatic",
    define: { "process.env.NODE_ENV": '"production"' },
    ...options,
  });
  return outputFiles[0].text;
}

export const pageFor = (script) =>
  `<!doctype html><meta charset="utf-8"><body><div id="root"></div><script src="${script}"></script>`;
