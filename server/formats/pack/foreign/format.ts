import type { Diagnostic } from "../../../../schemas/diagnostic.ts";
import type { Manifest } from "../../../../schemas/manifest.ts";

/** A pack made for another host, in our terms. */
export interface Translation {
  /** For messages: "a PandaSuite component". */
  kind: string;
  /** All of a manifest but its name and version. A manifest.json in the ZIP overrides any of it. */
  fields: Partial<Manifest>;
  /** Files that the pack lacks, and is stored with. */
  added?: Record<string, string>;
  diagnostics: Diagnostic[];
}

export type Loose = Record<string, unknown>;

export function textOf(value: unknown): string | undefined {
  return typeof value === "string" && value !== "" ? value : undefined;
}
