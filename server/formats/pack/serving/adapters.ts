/** The script that lets a pack made for another host speak our protocol. Only its entry page gets it. */

import { readFileSync } from "node:fs";
import type { AdapterOptions } from "../../../../packs/sdk/adapters/options.ts";
import { declaredIn, fieldsOf, type Manifest } from "../../../../schemas/manifest.ts";
import { projectPath } from "../../../base/project.ts";
import { iconScript } from "./writer-icons.ts";

/** Code in ASCII, safe inside `<script>`, to run after the prelude and before the page. Empty for most packs. */
export function adapterScript(manifest: Manifest | undefined, files?: Map<string, Uint8Array>): string {
  if (!manifest?.adapter || manifest.adapter === "none") return "";
  const defaults = (params: unknown): Record<string, unknown> =>
    Object.fromEntries((fieldsOf(params) ?? []).map((field) => [field.id, field.default]));
  const options: AdapterOptions = {
    name: manifest.name,
    adapterOptions: manifest.adapterOptions,
    cues: Object.fromEntries(declaredIn(manifest.cues).map(({ name, params }) => [name, defaults(params)])),
    sync: declaredIn(manifest.sync).map(({ name }) => name),
    resources: Object.fromEntries(
      (manifest.properties ?? []).flatMap(({ id, resource }) =>
        typeof resource === "string" ? [[id, resource]] : [],
      ),
    ),
  };
  const json = JSON.stringify(options).replace(
    /[^ -;=-~]/g,
    (one) => `\\u${one.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
  const code = readFileSync(projectPath("dist/adapters", `${manifest.adapter}.js`), "utf8").trim();
  return `(function(ADAPTER_OPTIONS){${code}})(${json})${manifest.adapter === "writer" ? iconScript(files) : ""}`;
}
