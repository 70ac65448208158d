import { readFile } from "node:fs/promises";
import { projectPath } from "./project.ts";
import { StartError } from "./settings.ts";

/** The URL of each built file, by its name without the hash: `reader.js`, `print.css`. */
export type Assets = Record<string, string>;

/** What `npm run build` leaves in `dist/build.json`. */
export interface Build {
  /** A hash of the source. What was derived under another build is made again. */
  id: string;
  assets: Assets;
  prelude: string;
}

export async function readBuild(): Promise<Build> {
  const text = await readFile(projectPath("dist/build.json"), "utf8").catch(() => {
    throw new StartError("Cuebook is not built. Run `npm run build` first.");
  });
  return JSON.parse(text);
}
