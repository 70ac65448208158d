import type { Command } from "commander";
import type { Article } from "../../../schemas/articles.ts";
import { type Client, createClient } from "../client.ts";
import { readArticle } from "../local-article.ts";
import { type PackOptions, type SiteOptions, withPackOptions, withSiteOptions } from "../options.ts";
import { printDiagnostics, withProgress } from "../output.ts";
import { publishPack } from "../publish-pack.ts";
import { findSources } from "../sources.ts";

interface Options extends PackOptions, SiteOptions {
  draft?: boolean;
  wait: boolean;
}

export function addPublish(program: Command): void {
  withPackOptions(withSiteOptions(program.command("publish")))
    .summary("send packs and articles to a site")
    .description("Builds and uploads packs, and then publishes articles under their files' names.")
    .argument("[paths...]", "pack folders, ZIPs, .html pages, .jsx or .tsx components, and .mdx files", ["."])
    .option("--draft", "save the articles without showing them to readers")
    .option("--no-wait", "do not wait to hear how a new version ran in its trial")
    .addHelpText(
      "after",
      "\nExample:\n  cuebook publish my-pack my-pack/my-pack.mdx --url https://articles.example.com",
    )
    .action(publish);
}

async function publish(paths: string[], options: Options): Promise<void> {
  const client = createClient(options);
  const { packs, articles } = await findSources(paths, [], false);
  for (const path of packs) await publishPack(client, path, options);
  for (const path of articles) await publishArticle(client, path, options);
}

async function publishArticle(client: Client, path: string, { draft }: Options): Promise<void> {
  const { slug, source, doubts } = await readArticle(path);
  const response = await withProgress(`Saving ${path}`, () =>
    client.request("PUT", `/api/articles/${slug}`, { source, status: draft ? "draft" : "published" }),
  );
  const { revision, warnings }: Article = await response.json();
  printDiagnostics([...doubts, ...warnings].map((one) => ({ ...one, file: path })));
  console.log(
    `${draft ? "Saved" : "Published"} revision ${revision} of ${slug}: ${client.url}${draft ? "/admin" : ""}/articles/${slug}`,
  );
}
