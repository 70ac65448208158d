// @module-tag slow
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { statSync } from "node:fs";
import { expect, onTestFinished, test } from "vitest";
import { projectPath } from "../../../server/base/project.ts";
import { createStorage, startSite } from "../../support/site.ts";

const main = projectPath("dist/server/main.js");

test("a first start loads the examples and prints the address, and a second finds them there", async () => {
  const storage = await createStorage();
  onTestFinished(storage.remove);
  for (const _ of ["first", "second"]) {
    const child = spawn(process.execPath, [main], {
      env: { ...storage.env, PORT: "0", CUEBOOK_ADMIN_TOKEN: "t" },
    });
    onTestFinished(() => child.kill("SIGKILL"));
    let output = "";
    child.stdout.on("data", (chunk) => (output += chunk));
    await expect.poll(() => output).toMatch(/running at http:\S+\n/);
    const url = /http:\S+/.exec(output)[0];
    expect(await (await fetch(url)).text()).toContain("How GPS finds you");
    const read = async (path) => (await fetch(url + path, { headers: { Authorization: "Bearer t" } })).json();
    expect((await read("/api/articles/example-gps")).revision).toBe(1);
    expect((await read("/api/packs")).packs.filter(({ name }) => !/^(example|cuebook)-/.test(name))).toEqual(
      [],
    );
    child.kill("SIGTERM");
    expect(await once(child, "exit")).toEqual([0, null]);
  }
});

test("an unchanged source is not built again", () => {
  const built = statSync(main).mtimeMs;
  expect(spawnSync("npm", ["run", "build"], { cwd: projectPath(), shell: true }).status).toBe(0);
  expect(statSync(main).mtimeMs).toBe(built);
});

test("every bad setting is named, with no stack", () => {
  const env = {
    PORT: "eighty",
    CUEBOOK_URL: "https://example.com/sub",
    CUEBOOK_PACK_URL: "cdn",
    CUEBOOK_MAX_FILES: "-1",
  };
  const { status, stderr } = spawnSync(process.execPath, [main], { env, encoding: "utf8" });
  expect([status, stderr.match(/^\w+(?=:)/gm)]).toEqual([1, Object.keys(env)]);
  expect(stderr).not.toContain("    at ");
});

test("a port in use, and a database from a newer release, are refused in words", async () => {
  const storage = await createStorage();
  onTestFinished(storage.remove);
  const first = await startSite(storage.env);
  await expect(startSite({ ...storage.env, PORT: new URL(first.url).port })).rejects.toThrow("is in use");
  await first.site.db
    .insertInto("kysely_migration")
    .values({ name: "9999-future", timestamp: "2099" })
    .execute();
  await first.stop();
  await expect(startSite(storage.env)).rejects.toThrow("newer release");
});
