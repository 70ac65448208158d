import type { Pack, UploadResult } from "../../../schemas/packs.ts";
import { type ApiError, api, upload } from "../parts/api.ts";
import { nameOf, typed } from "../parts/packs/code-files.ts";
import { placedSnippet } from "../parts/packs/snippet.ts";

/** Uploads a page or a component under a name that is free, so that no other article changes. Gives its tag. */
export async function makePack(
  file: File,
  report: (fraction: number) => void,
): Promise<{ snippet: string; warnings: string[] }> {
  for (let count = 1; ; count++) {
    const name = count === 1 ? nameOf(file) : `${nameOf(file)}-${count}`;
    const { versions = [] } = (await api<Pack>("GET", `/packs/${name}`).catch(() => undefined)) ?? {};
    if (versions.some(({ version }) => version !== "1.0.0")) continue;
    try {
      const made = await upload<UploadResult>(`/packs?name=${name}&version=1.0.0`, typed(file), report);
      return {
        snippet: placedSnippet(made, ' height="auto"'),
        warnings: made.warnings.map(({ message }) => message),
      };
    } catch (error) {
      if (!["version-exists", "not-owner"].includes((error as ApiError).code) || count >= 50) throw error;
    }
  }
}
