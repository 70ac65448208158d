/** Node's way from an import to a file, as a browser's bundler goes it, over files in memory. */

import { posix } from "node:path";
import * as jsonc from "jsonc-parser";
import { exports as exported, imports } from "resolve.exports";
import { isRecord } from "../../../viewer/stage/state/expression.ts";
import type { Package, PackageJson } from "./package.ts";
import { otherForm } from "./package.ts";

/** A package, or the pack itself. */
export type Folder = Pick<Package, "json"> & { files: Map<string, { bytes: Uint8Array }> };

const endings = ["", ".mjs", ".js", ".jsx", ".tsx", ".ts", ".cjs", ".json"];

/** `browser` may put another file or package in a name's place, or with `false` nothing. */
export function inBrowsers({ json }: Folder, name: string): string | false | undefined {
  const map = isRecord(json.browser) ? json.browser : {};
  const key = [name, name.replace(/^\.\//, ""), name.replace(/\.js$/, "")].find((one) =>
    Object.hasOwn(map, one),
  );
  const found = key && map[key];
  return typeof found === "string" || found === false ? found : undefined;
}

export function findFile(folder: Folder, wanted: string, depth = 0): string | undefined {
  const path = posix.normalize(wanted).replace(/\/$/, "");
  const inside = path === "." ? "" : `${path}/`;
  const own = [...endings.map((ending) => path + ending), path.replace(/\.js$/, ".ts"), otherForm(path)].find(
    (one) => folder.files.has(one),
  );
  const json = folder.files.get(`${inside}package.json`);
  if (own || depth > 3) return own;
  const fields: PackageJson = Object(json && jsonc.parse(new TextDecoder().decode(json.bytes)));
  // A `browser` file is often a bundle for a script tag, with a second copy of what it depends on.
  const mains = [fields.module, fields.browser, fields.main].filter((field) => typeof field === "string");
  return [...mains, "index"].map((main) => findFile(folder, inside + main, depth + 1)).find(Boolean);
}

/** Through `exports` or `imports`. A CDN also reaches the files that those hide. */
export function findExport(folder: Folder, subpath: string, required: boolean): string | undefined {
  const read = subpath.startsWith("#") ? imports : exported;
  let targets: string[] = [];
  try {
    const conditions = { browser: true, conditions: ["module", "production"], require: required };
    targets =
      read(
        { ...folder.json, name: "package" },
        subpath.startsWith("#") ? subpath : subpath ? `./${subpath}` : ".",
        conditions,
      ) ?? [];
  } catch {
    // It throws for a path that is not exported.
  }
  return [...targets, subpath || "."].map((target) => findFile(folder, target)).find(Boolean);
}
