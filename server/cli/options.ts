/** Options that several commands share. */
import { type Command, InvalidArgumentError, Option } from "commander";

export interface SiteOptions {
  url?: string;
  token?: string;
}

export function withSiteOptions(command: Command): Command {
  return command
    .addOption(
      new Option("--url <address>", "the site; without it, the one on this machine").env("CUEBOOK_URL"),
    )
    .addOption(
      new Option("--token <token>", "an API token, from Account in the dashboard").env("CUEBOOK_TOKEN"),
    );
}

export interface PackOptions {
  name?: string;
  version?: string;
  /** Whether a project's own build script is run first. */
  build: boolean;
}

export function withPackOptions(command: Command): Command {
  return command
    .option("--name <name>", "the name of a pack that has no manifest.json")
    .option("--version <version>", "its version")
    .option("--no-build", "take a project's dist/ as it is, without `npm run build`");
}

export function collect(value: string, earlier: string[] = []): string[] {
  return [...earlier, value];
}

export function packsOption(): Option {
  return new Option("--packs <folder>", "more packs that the articles use; may be repeated").argParser(
    collect,
  );
}

export function parsePort(text: string): number {
  if (/^\d+$/.test(text) && Number(text) <= 65_535) return Number(text);
  throw new InvalidArgumentError("It must be a number from 0 to 65535.");
}

export function copyPicturesOption(): Option {
  return new Option("--copy-pictures", "fetch the pictures that are on other sites, so that they print");
}
