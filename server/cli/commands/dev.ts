import type { Command } from "commander";
import type { DevOptions } from "../dev/start.ts";
import { packsOption, parsePort, withPackOptions } from "../options.ts";
import { withProgress } from "../output.ts";
import { onStop } from "../stopping.ts";

export function addDev(program: Command): void {
  withPackOptions(program.command("dev"))
    .summary("work on a pack or article, with reload on save")
    .description(
      "Shows packs in the workbench, and articles as readers will see them, in the real sandbox. It needs no account, keeps nothing, and answers only this machine.",
    )
    .argument("[paths...]", "pack folders, ZIPs, documents, or folders of them", ["."])
    .addOption(packsOption())
    .option("--port <number>", "0 takes any free one", parsePort, 3100)
    .option(
      "--vite <address>",
      "take the pack's files from this running Vite server; a Vite project's own is started for you",
    )
    .option("--grant", "give packs the permissions that they ask for, as an admin could")
    .action(async (paths: string[], options: DevOptions) => {
      const { url, stop } = await withProgress("Starting", async () =>
        (await import("../dev/start.ts")).startDev(paths, options),
      );
      onStop(stop);
      console.log(`The workbench is at ${url}\nIt reloads when you save. Stop it with Ctrl+C.`);
    });
}
