import { mkdir, readdir, readFile, writeFile } from "node:fs/promises";
import { basename, dirname, join, resolve } from "node:path";
import { type Command, Option } from "commander";
import { packNameSchema } from "../../../schemas/manifest.ts";
import { projectPath } from "../../base/project.ts";
import { Failure } from "../failure.ts";
import { kindOf, readTree } from "../files.ts";
import { writeTypes } from "../manifest-types.ts";

interface Options {
  template: "plain" | "react";
  name?: string;
}

export function addInit(program: Command): void {
  program
    .command("init")
    .summary("start a pack from a template")
    .description("Makes a working pack, and an article that shows it, in a new or empty folder.")
    .argument("<folder>")
    .addOption(
      new Option("-t, --template <name>", "plain needs no build; react uses Vite and TypeScript")
        .choices(["plain", "react"])
        .default("plain"),
    )
    .option("--name <name>", "the pack's name; without it, the folder's")
    .action(init);
}

async function init(folder: string, { template, name: given }: Options): Promise<void> {
  const name = given ?? (await import("../local-pack.ts")).toPackName(basename(resolve(folder)));
  if (!packNameSchema.safeParse(name).success)
    throw new Failure(
      "usage",
      `"${name}" cannot name a pack. Give a kebab-case name, such as --name particle-sim.`,
    );
  if (
    kindOf(folder) === "file" ||
    (kindOf(folder) && (await readdir(folder)).some((entry) => entry !== ".git"))
  )
    throw new Failure("conflict", `${folder} is not empty. Name a new or empty folder.`);

  const title = name.replaceAll("-", " ").replace(/^./, (first) => first.toUpperCase());
  const statics = template === "react" ? "public/" : "";
  const files = new Map<string, string | Uint8Array>();
  const copy = async (from: string, place: (path: string) => string): Promise<void> => {
    for (const [path, bytes] of await readTree(projectPath(from)))
      files.set(
        place(path),
        Buffer.from(bytes).toString().replaceAll("my-pack", name).replaceAll("My pack", title),
      );
  };
  await copy("packs/templates/common", (path) => (path.endsWith(".mdx") ? `${name}.mdx` : statics + path));
  // npm leaves a file named .gitignore out of a package.
  await copy(`packs/templates/${template}`, (path) => (path === "gitignore" ? ".gitignore" : path));
  // The SDK is copied in, so that a pack does not depend on the whole server.
  if (template === "react") await copy("packs/sdk/client", (path) => `src/cuebook/${path}`);
  else files.set("cuebook-sdk.js", await readFile(projectPath("dist/sdk/cuebook-sdk.js")));

  for (const [path, content] of files) {
    await mkdir(dirname(join(folder, path)), { recursive: true });
    await writeFile(join(folder, path), content);
  }
  if (template === "react") await writeTypes(folder);
  const typed = /^[\w./-]+$/.test(folder) ? folder : JSON.stringify(folder);
  const steps = [
    ...(template === "react" ? [`npm install --prefix ${typed}`] : []),
    `npx cuebook dev ${typed}`,
    `npx cuebook publish ${typed}`,
  ];
  console.log(`Made the pack ${name} in ${folder}. Next:\n${steps.map((step) => `  ${step}`).join("\n")}`);
}
