import type { Command } from "commander";
import { readSettings } from "../../base/settings.ts";
import type { Location } from "../../platform/database/open.ts";
import { withProgress } from "../output.ts";

interface Options {
  data?: string;
}

function locate({ data }: Options): Location {
  return readSettings({ ...process.env, CUEBOOK_DATA: data ?? process.env.CUEBOOK_DATA });
}

export function addBackup(program: Command): void {
  const add = (name: string): Command =>
    program
      .command(name)
      .argument("<file>")
      .option("--data <folder>", "in place of CUEBOOK_DATA, or ./data; DATABASE_URL goes before either");
  const load = () => import("../../platform/backup/backup.ts");

  add("backup")
    .summary("copy a whole site into one file")
    .description("Copies a site's database, as it is at one moment, into one file. Its servers can go on.")
    .action(async (file: string, options: Options) => {
      await withProgress("Backing up", async () => (await load()).backUp(locate(options), file));
      console.log(`Wrote ${file}. It holds password hashes and sessions, so keep it private.`);
    });
  add("restore")
    .summary("fill an empty site from a backup")
    .description("Checks a backup, and fills an empty site with it, on SQLite or PostgreSQL: all or nothing.")
    .action(async (file: string, options: Options) => {
      await withProgress("Restoring", async () => (await load()).restore(file, locate(options)));
      console.log(`Restored ${file}.`);
    });
}
