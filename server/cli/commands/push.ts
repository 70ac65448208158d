import { rename } from "node:fs/promises";
import { basename, join } from "node:path";
import type { Command } from "commander";
import type { PushResult } from "../../../schemas/content.ts";
import { fingerprint, itemsOf, keyOf, siteFingerprint, siteKey } from "../../formats/fingerprint.ts";
import { createClient } from "../client.ts";
import { Failure } from "../failure.ts";
import { kindOf } from "../files.ts";
import { merge } from "../folder/merge.ts";
import { type PushOptions, planPush } from "../folder/plan.ts";
import { formatFile, readFolder } from "../folder/read.ts";
import { fetchContent, writeFolder } from "../folder/write.ts";
import { type SiteOptions, withSiteOptions } from "../options.ts";
import { inSize, printDiagnostics, withProgress } from "../output.ts";

export function addPush(program: Command): void {
  withSiteOptions(program.command("push"))
    .summary("apply a folder's changes to a site, all or nothing")
    .description(
      "Checks every change in a pulled folder, and applies all of them or none. Then it writes back what the site adds, such as widget IDs. It needs an admin's token.",
    )
    .argument("<folder>")
    .option("--dry-run", "check and list the changes, and apply none")
    .option(
      "--prune",
      "move the articles that were removed from the folder to the bin, and delete such versions",
    )
    .option("--force", "overwrite newer work on the site")
    .action(push);
}

async function push(path: string, options: SiteOptions & PushOptions): Promise<void> {
  if (!kindOf(path, formatFile))
    throw new Failure("usage", `${path} has no ${formatFile}. Start it with \`cuebook pull ${path}\`.`);
  const client = createClient(options);
  const folder = await readFolder(path);
  const { changes, parts, warnings } = await withProgress("Comparing", async () =>
    planPush(folder, await fetchContent(client), options),
  );
  const body = new Blob([`${JSON.stringify(changes)}\n`, ...parts]);
  const result: PushResult = await withProgress("Pushing", async (report) => {
    const onSent = (sent: number): void =>
      report(sent < body.size ? `${inSize(sent)} of ${inSize(body.size)}` : "the site is checking it");
    return (await client.request("POST", "/api/content", body, onSent)).json();
  });
  printDiagnostics([...warnings, ...result.warnings]);

  const [saved, deleted, stored] = options.dryRun
    ? ["Would save", "Would delete", "Would store"]
    : ["Saved", "Deleted", "Stored"];
  const lines = [
    ...(changes.site ? [`${saved} ${siteKey}`] : []),
    ...[...changes.versions, ...changes.articles].map(({ content }) => `${saved} ${keyOf(content)}`),
    ...changes.removals.map(({ what }) => `${deleted} ${keyOf(what)}`),
    ...Object.entries(result.media).map(([name, url]) => `${stored} media/${name} as ${url}`),
  ];
  console.log(lines.join("\n") || `${client.url} is up to date.`);
  if (options.dryRun) return;

  await withProgress("Writing back", async (report) => {
    for (const [name, url] of Object.entries(result.media))
      await rename(join(path, "media", name), join(path, "media", basename(url)));
    // Read again, so that an edit made during the push is seen as one, and kept.
    const now = await readFolder(path);
    for (const [key, item] of itemsOf(folder)) now.bases.set(key, fingerprint(item));
    if (changes.site) now.bases.set(siteKey, siteFingerprint(folder.site));
    await writeFolder(client, now, merge(now, await fetchContent(client)), report);
  });
}
