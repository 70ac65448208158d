import { createRequire } from "node:module";
import { dirname, join } from "node:path";

const root = dirname(createRequire(import.meta.url).resolve("cuebook/package.json"));

/** A path inside this package, the same whether the caller runs from source or from `dist`. */
export function projectPath(...parts: string[]): string {
  return join(root, ...parts);
}
