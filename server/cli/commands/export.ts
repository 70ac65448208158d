import { mkdir, writeFile } from "node:fs/promises";
import { dirname, extname } from "node:path";
import { type Command, Option } from "commander";
import { slugSchema } from "../../../schemas/articles.ts";
import type { Diagnostic } from "../../../schemas/diagnostic.ts";
import { isError, warning } from "../../base/diagnostics.ts";
import { type Client, createClient } from "../client.ts";
import { Failure } from "../failure.ts";
import { isOwnArticle } from "../local-article.ts";
import {
  type PackOptions,
  packsOption,
  type SiteOptions,
  withPackOptions,
  withSiteOptions,
} from "../options.ts";
import { inSize, printDiagnostics, withProgress } from "../output.ts";
import { findSources, isArticle, slugOf } from "../sources.ts";

interface Options extends PackOptions, SiteOptions {
  format?: string;
  out?: string;
  packs?: string[];
}

const scormFiles: Record<string, string> = { scorm: "scorm.zip", scorm2004: "scorm.zip?version=2004" };
const formats = ["pdf", "html", "zip", "scorm", "scorm2004"];

export function addExport(program: Command): void {
  withPackOptions(withSiteOptions(program.command("export")))
    .summary("save an article as a PDF, one offline page, a static folder or a SCORM package")
    .description("Saves a site's article, or an .mdx file with its packs, which needs no site.")
    .argument("<article>", "a slug on the site, or an .mdx file")
    .addOption(new Option("-f, --format <kind>", "without it, that of --out, or else html").choices(formats))
    .option("-o, --out <file>", "where to write; without it, SLUG.FORMAT")
    .addOption(packsOption())
    .action(exportArticle);
}

async function exportArticle(article: string, options: Options): Promise<void> {
  const local = isArticle(article) && isOwnArticle(article);
  if (!local && !slugSchema.safeParse(article).success)
    throw new Failure("usage", `${article} is neither an .mdx file here nor a slug. Check its spelling.`);
  const slug = slugOf(article);
  const named =
    /\.(scorm(?:2004)?)\.zip$/.exec(options.out ?? "")?.[1] ?? extname(options.out ?? "").slice(1);
  const format = options.format ?? (formats.includes(named) ? named : "html");
  const warnings: Diagnostic[] = [];
  const download = async (client: Client): Promise<Uint8Array> => {
    const response = await client.request("GET", `/articles/${slug}/export.${scormFiles[format] ?? format}`);
    const message = response.headers.get("Cuebook-Warning");
    if (message) warnings.push(warning("holds-key", message));
    return new Uint8Array(await response.arrayBuffer());
  };
  const bytes = await withProgress(`Exporting ${slug}`, () =>
    local ? fromScratch(article, options, download) : download(createClient(options)),
  );
  printDiagnostics(warnings);
  const out = options.out ?? `${slug}.${format}${format in scormFiles ? ".zip" : ""}`;
  await mkdir(dirname(out), { recursive: true });
  await writeFile(out, bytes);
  console.log(`Wrote ${out}: ${inSize(bytes.length)}`);
}

async function fromScratch(
  path: string,
  options: Options,
  download: (client: Client) => Promise<Uint8Array>,
): Promise<Uint8Array> {
  const sources = await findSources([path], options.packs);
  const [{ withScratch }, { loadSources }] = await Promise.all([
    import("../dev/scratch.ts"),
    import("../dev/load.ts"),
  ]);
  return withScratch(async ({ site, url, token }) => {
    const diagnostics = await loadSources(site, sources, options);
    if (diagnostics.some(isError)) throw new Failure("invalid", "Nothing was exported.", diagnostics);
    printDiagnostics(diagnostics);
    return download(createClient({ url, token }));
  });
}
