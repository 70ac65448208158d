import type { Command } from "commander";
import type { Article } from "../../../schemas/articles.ts";
import type { UploadResult } from "../../../schemas/packs.ts";
import { type Client, createClient } from "../client.ts";
import { Failure } from "../failure.ts";
import { readArticle } from "../local-article.ts";
import { type PackOptions, type SiteOptions, withPackOptions, withSiteOptions } from "../options.ts";
import { inSize, printDiagnostics, withProgress } from "../output.ts";
import { findSources } from "../sources.ts";

interface Options extends PackOptions, SiteOptions {
  draft?: boolean;
}

export function addPublish(program: Command): void {
  withPackOptions(withSiteOptions(program.command("publish")))
    .summary("send packs and articles to a site")
    .description("Builds and uploads packs, and then publishes articles under their files' names.")
    .argument("[paths...]", "pack folders, ZIPs and .mdx files", ["."])
    .option("--draft", "save the articles without showing them to readers")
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

async function publishPack(client: Client, path: string, options: Options): Promise<void> {
  const { placeIn, zipPack } = await import("../local-pack.ts");
  const { zip, given } = await zipPack(path, options);
  const response = await withProgress(`Uploading ${path}`, (report) =>
    client.request(
      "POST",
      `/api/packs?${new URLSearchParams({ ...given })}`,
      new Blob([new Uint8Array(zip)]),
      (sent) => report(`${inSize(sent)} of ${inSize(zip.length)}`),
    ),
  ).catch((cause) => {
    throw cause instanceof Failure
      ? new Failure(cause.kind, cause.message, placeIn(path, cause.diagnostics))
      : cause;
  });
  const { name, version, warnings, articles = [] }: UploadResult = await response.json();
  printDiagnostics(placeIn(path, warnings));
  console.log(
    response.status === 201
      ? `Published ${name} ${version}: ${client.url}/admin/packs/${name}`
      : `${name} ${version} is already there, with these same files.`,
  );
  console.log(
    articles.length > 0
      ? `These articles now show it: ${articles.map(({ slug }) => slug).join(", ")}`
      : `Place it in an article with <Visual id="${name}" />`,
  );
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
