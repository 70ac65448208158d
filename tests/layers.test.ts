// @module-tag slow
import { spawnSync } from "node:child_process";
import { cp, mkdir, mkdtemp, readFile, rm, symlink, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { projectPath } from "../server/base/project.ts";

async function scratchCopy(...paths) {
  const folder = await mkdtemp(join(tmpdir(), "cuebook-layers-"));
  onTestFinished(() => rm(folder, { recursive: true }));
  for (const path of paths) await cp(projectPath(path), join(folder, path), { recursive: true });
  const run = (tool, ...args) =>
    spawnSync(projectPath("node_modules/.bin", tool), args, { cwd: folder, encoding: "utf8" });
  return { at: (path) => join(folder, path), run };
}

test("the linter refuses a circle, an upward import, one between features, and a schema's value on the stage", async () => {
  const { at, run } = await scratchCopy("biome.json", ".gitignore", "scripts");
  const type = (from) => `import type { A } from "${from}";\nexport type B = A;\n`;
  const refused = {
    "server/base/up.ts": type("../formats/a.ts"),
    "server/formats/deep/er/up.ts": type("../../../platform/a.ts"),
    "server/platform/up.ts": type("../core/a.ts"),
    "server/core/packs/up.ts": type("../../features/two/a.ts"),
    "server/features/one/up.ts": type("../../app/a.ts"),
    "server/features/one/across.ts": type("../two/a.ts"),
    "server/features/one/round.ts": type("../../features/two/a.ts"),
    "server/app/up.ts": type("../cli/a.ts"),
    "server/core/hen.ts": 'import type { Egg } from "./egg.ts";\nexport type Hen = Egg[];\n',
    "server/core/egg.ts": 'import type { Hen } from "./hen.ts";\nexport type Egg = Hen[];\n',
    "viewer/stage/value.ts": 'import { a } from "../../schemas/a.ts";\nexport const b = a;\n',
    "viewer/stage/passed-on.ts": 'export { a } from "../../schemas/a.ts";\n',
  };
  const allowed = {
    "server/features/one/down.ts": type("../../core/a.ts"),
    "server/features/one/beside.ts": type("./a.ts"),
    "server/formats/deep/schema.ts": type("../../../schemas/a.ts"),
    "viewer/stage/type.ts": type("../../schemas/a.ts"),
  };
  for (const [path, text] of Object.entries({ ...refused, ...allowed })) {
    await mkdir(dirname(at(path)), { recursive: true });
    await writeFile(at(path), text);
  }
  const { stdout } = run("biome", "lint", "--reporter=github", "--max-diagnostics=none", "server", "viewer");
  expect([...new Set(stdout.match(/(?<=^::error .*file=[^,]*)(?:server|viewer)\/[^,]+/gm))].sort()).toEqual(
    Object.keys(refused).sort(),
  );
});

test("the server compiles without a feature once its folder and its line are gone", async () => {
  const { at, run } = await scratchCopy(
    "package.json",
    "tsconfig.json",
    "schemas",
    "migrations",
    "server",
    "viewer",
    "packs/sdk",
  );
  await symlink(projectPath("node_modules"), at("node_modules"));
  await rm(at("server/features/community"), { recursive: true });
  expect(run("tsc").stdout).toMatch(/^server\/app\/features.ts.*community.*\n$/);
  const list = at("server/app/features.ts");
  await writeFile(list, (await readFile(list, "utf8")).replace(/.*community.*\n/, ""));
  expect(run("tsc")).toMatchObject({ status: 0, stdout: "" });
});
