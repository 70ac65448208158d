import type { Command } from "commander";
import { readSettings } from "../../base/settings.ts";
import { collect, parsePort } from "../options.ts";
import { withProgress } from "../output.ts";
import { findPacks } from "../sources.ts";
import { onStop } from "../stopping.ts";

interface Options {
  port?: number;
  host?: string;
  data?: string;
  packs?: string[];
}

export function addServe(program: Command): void {
  program
    .command("serve")
    .summary("run a site")
    .description("Runs a site. Its other settings are environment variables, such as CUEBOOK_URL.")
    .option("--port <number>", "in place of PORT, or 3000", parsePort)
    .option("--host <address>", "in place of HOST, or 127.0.0.1")
    .option("--data <folder>", "in place of CUEBOOK_DATA, or ./data")
    .option(
      "--packs <folder>",
      "take in the pack folders and ZIPs there at the start; may be repeated",
      collect,
    )
    .action(start);
}

async function start({ port, host, data, packs }: Options): Promise<void> {
  const { env } = process;
  const settings = readSettings({
    ...env,
    PORT: port?.toString() ?? env.PORT,
    HOST: host ?? env.HOST,
    CUEBOOK_DATA: data ?? env.CUEBOOK_DATA,
  });
  const found = packs && (await Promise.all(packs.map(findPacks))).flat();
  const { site, url, setupLink, stop } = await withProgress("Starting", async () =>
    (await import("../../app/serve.ts")).serve(settings),
  );
  onStop(stop);
  if (found) await (await import("../take-packs.ts")).takePacks(site, found);
  console.log(`Cuebook is running at ${url}`);
  console.log(
    setupLink
      ? `Create the admin's account with this link, which works once:\n${setupLink}`
      : `Sign in at ${url}/admin`,
  );
}
