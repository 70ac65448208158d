import type { Command } from "commander";
import { counted, isError } from "../../base/diagnostics.ts";
import { exitCodes } from "../failure.ts";
import { type PackOptions, packsOption, withPackOptions } from "../options.ts";
import { printDiagnostics, withProgress } from "../output.ts";
import { findSources } from "../sources.ts";

interface Options extends PackOptions {
  packs?: string[];
  json?: boolean;
  strict?: boolean;
}

export function addCheck(program: Command): void {
  withPackOptions(program.command("check"))
    .summary("apply the server's rules to packs and articles")
    .description("Applies the server's own rules to packs and articles. It needs no site.")
    .argument("[paths...]", "pack folders, ZIPs, documents, or folders of them", ["."])
    .addOption(packsOption())
    .option("--json", "print {ok, diagnostics} on stdout")
    .option("--strict", "fail on warnings too")
    .action(check);
}

async function check(paths: string[], options: Options): Promise<void> {
  const sources = await findSources(paths, options.packs);
  const diagnostics = await withProgress("Checking", async () => {
    const [{ withScratch }, { loadSources }] = await Promise.all([
      import("../dev/scratch.ts"),
      import("../dev/load.ts"),
    ]);
    return withScratch(({ site }) => loadSources(site, sources, options));
  });
  const errors = diagnostics.filter(isError).length;
  const ok = (options.strict ? diagnostics.length : errors) === 0;
  if (!ok) process.exitCode = exitCodes.invalid;
  if (options.json) return console.log(JSON.stringify({ ok, diagnostics }, null, 2));
  printDiagnostics(diagnostics);
  console.log(
    `Checked ${counted(sources.packs.length, "pack")} and ${counted(sources.articles.length, "article")}: ${counted(errors, "error")}, ${counted(diagnostics.length - errors, "warning")}.`,
  );
}
