/** The `cuebook` command. Each command loads the server's code only when it runs, so that help is quick. */

import { createRequire } from "node:module";
import { Command, CommanderError } from "commander";
import { addBackup } from "./commands/backup.ts";
import { addBuild } from "./commands/build.ts";
import { addCheck } from "./commands/check.ts";
import { addDev } from "./commands/dev.ts";
import { addDoctor } from "./commands/doctor.ts";
import { addExport } from "./commands/export.ts";
import { addImport } from "./commands/import.ts";
import { addInit } from "./commands/init.ts";
import { addPublish } from "./commands/publish.ts";
import { addPull } from "./commands/pull.ts";
import { addPush } from "./commands/push.ts";
import { addServe } from "./commands/serve.ts";
import { addSnapshot } from "./commands/snapshot.ts";
import { addTypes } from "./commands/types.ts";
import { exitCodes, toFailure } from "./failure.ts";
import { printDiagnostics } from "./output.ts";

const commands = [
  addServe,
  addInit,
  addDev,
  addCheck,
  addSnapshot,
  addTypes,
  addBuild,
  addPublish,
  addImport,
  addExport,
  addPull,
  addPush,
  addBackup,
  addDoctor,
];

const epilogue = `
From nothing to a published pack:
  cuebook init my-pack
  cuebook dev my-pack
  cuebook publish my-pack

Exit codes: 0 done, 1 the work has errors, 2 wrong usage, 3 the site cannot be
reached or refuses the token, 4 it would overwrite something.`;

export async function run(argv: string[]): Promise<void> {
  const program = new Command("cuebook")
    .description("Serve interactive articles, and make the packs that run in them.")
    .version(createRequire(import.meta.url)("cuebook/package.json").version)
    .enablePositionalOptions()
    .showHelpAfterError("Add --help to see how it is used.")
    .addHelpText("after", epilogue)
    .exitOverride();
  for (const add of commands) add(program);
  try {
    await program.parseAsync(argv);
  } catch (error) {
    if (error instanceof CommanderError) {
      process.exitCode = error.exitCode && exitCodes.usage;
      return;
    }
    const failure = toFailure(error);
    printDiagnostics(failure.diagnostics);
    console.error(failure.message);
    process.exitCode = exitCodes[failure.kind];
  }
}
