import type { Command } from "commander";
import { counted, error } from "../../base/diagnostics.ts";
import { createClient } from "../client.ts";
import { Failure } from "../failure.ts";
import { merge } from "../folder/merge.ts";
import { readFolder } from "../folder/read.ts";
import { fetchContent, writeFolder } from "../folder/write.ts";
import { type SiteOptions, withSiteOptions } from "../options.ts";
import { withProgress } from "../output.ts";

export function addPull(program: Command): void {
  withSiteOptions(program.command("pull"))
    .summary("write a site's content as files, for git")
    .description(
      "Writes a site's articles, packs and media into a folder. Edits there that are not pushed yet are kept. It needs an admin's token.",
    )
    .argument("<folder>")
    .option("--force", "where both have changed, take the site's")
    .action(pull);
}

async function pull(path: string, options: SiteOptions & { force?: boolean }): Promise<void> {
  const client = createClient(options);
  const folder = await readFolder(path);
  const changed = await withProgress("Pulling", async (report) => {
    const site = await fetchContent(client);
    const merged = merge(folder, site, options.force);
    if (merged.conflicts.length > 0)
      throw new Failure(
        "conflict",
        "Nothing was written. Commit your work, pull with --force, and merge the two in git.",
        merged.conflicts.map((file) =>
          error("conflict", "It has changed both here and on the site.", { file }),
        ),
      );
    return writeFolder(client, folder, merged, report);
  });
  console.log(
    changed > 0
      ? `Pulled ${client.url} into ${path}: ${counted(changed, "file")} changed.`
      : `${path} is up to date.`,
  );
}
