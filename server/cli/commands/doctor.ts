import type { Command } from "commander";
import { counted } from "../../base/diagnostics.ts";
import { readSettings } from "../../base/settings.ts";
import { Failure } from "../failure.ts";

export function addDoctor(program: Command): void {
  program
    .command("doctor")
    .summary("check what a site needs from this machine")
    .description(
      "Checks Chromium, fonts, the npm registry, mail, the public address and single sign-on. Run it as the site's user, with the site's settings, while the site runs.",
    )
    .option("--mail-to <address>", "also send a test message there")
    .action(async ({ mailTo }: { mailTo?: string }) => {
      const settings = readSettings(process.env);
      const { checks } = await import("../checks.ts");
      let failed = 0;
      for (const [name, check] of Object.entries(checks)) {
        const [verdict, words] = await check(settings, mailTo);
        if (verdict === "FAILED") failed++;
        console.log(`${verdict.padEnd(7)} ${name}: ${words}`);
      }
      if (failed > 0) throw new Failure("invalid", `${counted(failed, "check")} failed.`);
    });
}
