import { appendFile, mkdir, readFile, writeFile } from "node:fs/promises";
import { dirname, join } from "node:path";
import type { Command } from "commander";
import { contentFormat } from "../../../schemas/content.ts";
import { counted, isError } from "../../base/diagnostics.ts";
import { exitCodes, Failure } from "../failure.ts";
import { kindOf } from "../files.ts";
import { readArticles } from "../local-article.ts";
import { copyPicturesOption } from "../options.ts";
import { printDiagnostics, withProgress } from "../output.ts";
import { documentsIn, isArticle } from "../sources.ts";

interface Options {
  out: string;
  force?: boolean;
  copyPictures?: boolean;
}

export function addImport(program: Command): void {
  program
    .command("import")
    .summary("convert documents or a whole site to a folder of articles")
    .description(
      "Converts Markdown of any dialect, notebooks and Word files, and writes them with their pictures as a folder that `cuebook push` sends.",
    )
    .argument("<path>", "a document, or a folder of them")
    .requiredOption("--out <folder>", "where to write them")
    .option("--force", "replace articles that are there already")
    .addOption(copyPicturesOption())
    .action(importPath);
}

async function importPath(path: string, { out, force, copyPictures }: Options): Promise<void> {
  const paths = isArticle(path) ? [path] : kindOf(path) === "folder" ? documentsIn(path, out) : [];
  if (paths.length === 0)
    throw new Failure(
      "usage",
      `${path} is not a document and holds none. Name a .md, .mdx, .qmd, .ipynb or .docx file, or a folder of them.`,
    );
  const write = async (file: string, content: string | Uint8Array): Promise<void> => {
    await mkdir(dirname(join(out, file)), { recursive: true });
    await writeFile(join(out, file), content);
  };
  const [{ readMedia }, { mediaPath }, { readSettings }] = await Promise.all([
    import("../../formats/media/read-media.ts"),
    import("../../formats/media/address.ts"),
    import("../../base/settings.ts"),
  ]);
  const limits = readSettings({});
  const [held, media] = [[] as string[], new Set<string>()];
  const listed = await readFile(join(out, "articles.jsonl"), "utf8").catch(() => "");
  let [articles, warnings] = [0, 0];
  await withProgress("Importing", async (report) => {
    for await (const { slug, source, draft, files, packs, diagnostics } of readArticles(paths, {
      copyPictures,
      convertAll: true,
    })) {
      printDiagnostics(diagnostics);
      warnings += diagnostics.filter((one) => !isError(one)).length;
      const file = `${draft ? "drafts" : "articles"}/${slug}.mdx`;
      if (source === undefined) process.exitCode = exitCodes.invalid;
      else if (kindOf(out, file) && !force) held.push(file);
      else {
        if (articles++ === 0 && !kindOf(out, "cuebook.json"))
          await write("cuebook.json", `${JSON.stringify({ format: contentFormat }, null, 2)}\n`);
        await write(file, source);
        // A site lists its articles by when they were published.
        const day = /^date: (\d{4}-\d\d-\d\d)$/m.exec(source.split("\n---\n")[0] ?? "")?.[1];
        const publishedAt = day && new Date(day).toJSON();
        if (publishedAt && !draft && !listed.includes(`"slug":"${slug}"`))
          await appendFile(join(out, "articles.jsonl"), `${JSON.stringify({ slug, publishedAt })}\n`);
        for (const { url, bytes } of files) {
          if (!media.has(url)) await write(mediaPath(await readMedia(bytes, limits)), bytes);
          media.add(url);
        }
        for (const pack of packs)
          for (const [name, bytes] of pack.files)
            await write(`packs/${pack.name}/${pack.version}/${name}`, bytes);
      }
      report(`${articles} of ${paths.length}`);
    }
  });
  console.log(
    `Wrote ${counted(articles, "article")} and ${counted(media.size, "file")} to ${out}, with ${counted(warnings, "warning")}.`,
  );
  if (held.length > 0)
    throw new Failure(
      "conflict",
      `These are there already, and were left as they are: ${held.join(", ")}. Add --force to replace them.`,
    );
  console.log(`Look at them with \`cuebook dev ${out}\`, and send them with \`cuebook push ${out}\`.`);
}
