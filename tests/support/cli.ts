import { execFile, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, relative } from "node:path";
import { expect, onTestFinished } from "vitest";
import { projectPath } from "../../server/base/project.ts";
import { token } from "./site.ts";

const cli = projectPath("dist/server/cli.js");

/** An empty folder to run the built command in, removed when the test ends. */
export function createDesk(site = undefined, settings = {}) {
  const cwd = mkdtempSync(join(tmpdir(), "cuebook-desk-"));
  onTestFinished(() => rmSync(cwd, { recursive: true, force: true }));
  const { PATH, HOME, CUEBOOK_CHROMIUM } = process.env;
  const env = {
    PATH,
    HOME,
    CUEBOOK_CHROMIUM,
    CUEBOOK_TRIALS: "false",
    CUEBOOK_NPM_REGISTRY: "off",
    ...settings,
    ...(site && { CUEBOOK_URL: site.url, CUEBOOK_TOKEN: token }),
  };
  const desk = {
    path: (file) => join(cwd, file),
    read: (file) => readFileSync(join(cwd, file), "utf8"),
    write(files) {
      for (const [file, content] of Object.entries(files)) {
        mkdirSync(dirname(join(cwd, file)), { recursive: true });
        writeFileSync(join(cwd, file), content);
      }
    },
    edit(file, from, to) {
      expect(desk.read(file)).toContain(from);
      desk.write({ [file]: desk.read(file).replace(from, to) });
    },
    /** Every file below a folder, with its bytes. */
    tree: (folder) =>
      Object.fromEntries(
        readdirSync(join(cwd, folder), { recursive: true, withFileTypes: true })
          .filter((entry) => entry.isFile())
          .map((entry) => join(entry.parentPath, entry.name))
          .map((path) => [relative(join(cwd, folder), path), readFileSync(path, "latin1")]),
      ),
    run: (line) =>
      new Promise((done) =>
        execFile(process.execPath, [cli, ...line.split(" ")], { cwd, env }, (error, out, err) =>
          done({ code: error?.code ?? 0, out, err }),
        ),
      ),
    async ok(line) {
      const result = await desk.run(line);
      expect(result.code, result.err).toBe(0);
      return result;
    },
    /** For a command that goes on running. Resolves once it has printed its address. */
    async start(line) {
      const child = spawn(process.execPath, [cli, ...line.split(" ")], { cwd, env });
      const exited = once(child, "exit");
      const stop = () => {
        child.kill();
        return exited;
      };
      onTestFinished(stop);
      let output = "";
      for (const stream of [child.stdout, child.stderr]) stream.on("data", (chunk) => (output += chunk));
      await expect.poll(() => output).toMatch(/ at http:\S+\n/);
      return { url: / at (http:\S+)/.exec(output)[1], output: () => output, stop };
    },
  };
  return desk;
}
