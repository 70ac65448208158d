import type { Command } from "commander";
import type { Article } from "../../../schemas/articles.ts";
import { warning } from "../../base/diagnostics.ts";
import { type Client, createClient } from "../client.ts";
import { exitCodes, Failure } from "../failure.ts";
import { type ArticleOptions, isOwnArticle, type LocalArticle, readArticles } from "../local-article.ts";
import {
  copyPicturesOption,
  type PackOptions,
  type SiteOptions,
  withPackOptions,
  withSiteOptions,
} from "../options.ts";
import { printDiagnostics, withProgress } from "../output.ts";
import { publishPack } from "../publish-pack.ts";
import { findSources } from "../sources.ts";

interface Options extends PackOptions, SiteOptions, ArticleOptions {
  draft?: boolean;
  wait: boolean;
}

export function addPublish(program: Command): void {
  withPackOptions(withSiteOptions(program.command("publish")))
    .summary("send packs and articles to a site")
    .description("Builds and uploads packs, and then publishes articles under their files' names.")
    .argument(
      "[paths...]",
      "pack folders, ZIPs, .html pages, .jsx or .tsx components, documents (.mdx, .md, .qmd, .ipynb, .docx), or folders of them",
      ["."],
    )
    .option("--draft", "save the articles without showing them to readers")
    .option("--slug <slug>", "for one document: its slug, in place of its file's name")
    .addOption(copyPicturesOption())
    .option("--no-wait", "do not wait to hear how a new version ran in its trial")
    .addHelpText(
      "after",
      "\nExample:\n  cuebook publish my-pack my-pack/my-pack.mdx --url https://articles.example.com",
    )
    .action(publish);
}

async function publish(paths: string[], options: Options, { args }: Command): Promise<void> {
  const client = createClient(options);
  const { packs, articles } = await findSources(paths, [], false);
  if (args.length === 0 && !articles.every(isOwnArticle))
    throw new Failure(
      "usage",
      "This would publish every document below this folder. If you mean that, name it: cuebook publish .",
    );
  if (options.slug && articles.length !== 1)
    throw new Failure("usage", "--slug is for one document. Name just one.");
  for (const path of packs) await publishPack(client, path, options);
  const sent = new Set<string>();
  for await (const article of readArticles(articles, options)) {
    // In a whole site, one bad document does not hold up the rest.
    await publishArticle(client, article, sent, options).catch((cause) => {
      if (!(article.converted && articles.length > 1 && cause instanceof Failure && cause.kind === "invalid"))
        throw cause;
      printDiagnostics(cause.diagnostics);
      console.error(cause.message);
      process.exitCode = exitCodes.invalid;
    });
  }
}

/** `sent` holds the files that the site has had already. */
async function publishArticle(
  client: Client,
  article: LocalArticle,
  sent: Set<string>,
  options: Options,
): Promise<void> {
  const { path, slug, source, files, packs, converted } = article;
  const draft = options.draft || article.draft;
  printDiagnostics(article.diagnostics);
  if (source === undefined) throw new Failure("invalid", `${path} was not published.`);
  const send = (to: string, name: string, bytes: Uint8Array): Promise<unknown> =>
    client.request("POST", to, new Blob([new Uint8Array(bytes)])).then(
      (response) => response.json(),
      (cause) => {
        if (!(cause instanceof Failure) || (cause.kind === "unreachable" && to !== "/api/packs")) throw cause;
        printDiagnostics([
          warning(
            "file-refused",
            `${name} was not stored. ${cause.message} ${cause.diagnostics[0]?.message ?? ""}`,
            { file: path },
          ),
        ]);
      },
    );
  const response = await withProgress(`Saving ${path}`, async (report) => {
    for (const { name, url, bytes } of files.filter((file) => !sent.has(file.url))) {
      report(name);
      await send(`/api/media?${new URLSearchParams({ name })}`, name, bytes);
      sent.add(url);
    }
    for (const pack of packs)
      await send(
        "/api/packs",
        pack.name,
        await (await import("../../formats/zip/write.ts")).zipFiles(pack.files),
      );
    return client.request("PUT", `/api/articles/${slug}`, { source, status: draft ? "draft" : "published" });
  });
  const { revision, warnings }: Article = await response.json();
  // These lines are those of the converted text, which the editor shows.
  printDiagnostics(converted ? warnings : warnings.map((one) => ({ ...one, file: path })));
  console.log(
    `${draft ? "Saved" : "Published"} revision ${revision} of ${slug}: ${client.url}${draft ? "/admin" : ""}/articles/${slug}`,
  );
}
