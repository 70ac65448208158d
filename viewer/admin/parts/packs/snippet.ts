import { declaredIn, type Manifest } from "../../../../schemas/manifest.ts";

export function namesOf(items: Manifest["cues"] = []): string[] {
  return declaredIn(items).map(({ name }) => name);
}

/** With a caret range, so that a later version that breaks it stays out of the article. */
export function placedSnippet({ name, version }: Pick<Manifest, "name" | "version">, more = ""): string {
  return `<Visual id="${name}" version="^${version}"${more} />`;
}

/** As it is written in an article. */
export function attribute(name: string, value: unknown): string {
  return typeof value === "string" && !/["&\n]/.test(value)
    ? `${name}="${value}"`
    : `${name}={${JSON.stringify(value)}}`;
}

export function usageSnippet(manifest: Manifest, pin?: string): string {
  const cues = namesOf(manifest.cues)
    .slice(0, 1)
    .map((cue) => `<Cue target="${manifest.name}" ${attribute("name", cue)} />`);
  return [`<Visual id="${manifest.name}"${pin ? ` version="${pin}"` : ""} />`, ...cues].join("\n");
}
