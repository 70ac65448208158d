/** Makes each example a pack that stands alone, by giving it the files that it uses of `common/`. */
import { cp, readdir, readFile, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { projectPath } from "../server/base/project.ts";

const source = projectPath("packs/examples");

export async function buildExamples(): Promise<void> {
  const common = new Map<string, string>();
  for (const name of await readdir(join(source, "common")))
    common.set(name, await readFile(join(source, "common", name), "utf8"));
  for (const entry of await readdir(source, { withFileTypes: true }))
    if (entry.isDirectory() && entry.name !== "common") await buildExample(entry.name, common);
}

async function buildExample(pack: string, common: Map<string, string>): Promise<void> {
  const folder = projectPath("dist/examples", pack);
  await cp(join(source, pack), folder, { recursive: true });
  const files = new Map<string, string>();
  for (const name of await readdir(folder))
    if (/\.(?:html|js)$/.test(name)) files.set(name, await readFile(join(folder, name), "utf8"));

  const take = (name: string): string => {
    const text = common.get(name);
    if (text === undefined) throw new Error(`${pack} uses ${name}, which is not in packs/examples/common.`);
    if (files.has(name) && files.get(name) !== text)
      throw new Error(`${pack} has its own ${name}, and uses the common one too. Rename one of them.`);
    return text;
  };
  // A map's iterator also reaches what is added on the way, so common files bring their own imports.
  for (const [name, text] of files) {
    const whole = text
      .replace(
        /^( *)<link rel="stylesheet" href="\.\.\/common\/([\w.-]+)">/gm,
        (_, indent: string, sheet: string) =>
          `<style>\n${take(sheet).replace(/^(?=.)/gm, "  ")}</style>`.replace(/^/gm, indent),
      )
      .replace(/"\.\.\/common\/([\w.-]+)"/g, (_, used: string) => {
        files.set(used, take(used));
        return `"./${used}"`;
      });
    await writeFile(join(folder, name), whole);
  }
}
