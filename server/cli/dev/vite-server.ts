/** Starts a project's own Vite, on loopback. */
import { spawn } from "node:child_process";
import { once } from "node:events";
import { createRequire } from "node:module";
import { dirname, join, resolve } from "node:path";
import { stripVTControlCharacters } from "node:util";
import { Failure } from "../failure.ts";

function findVite(project: string): string | undefined {
  const require = createRequire(resolve(project, "package.json"));
  const { dependencies, devDependencies } = require("./package.json");
  if (!dependencies?.vite && !devDependencies?.vite) return undefined;
  try {
    return join(dirname(require.resolve("vite/package.json")), "bin/vite.js");
  } catch {
    throw new Failure("invalid", `Vite is not installed in ${project}. Run \`npm install\` there first.`);
  }
}

/** Undefined for a project that is built some other way. */
export async function startVite(
  project: string,
): Promise<{ url: string; stop(): Promise<void> } | undefined> {
  const script = findVite(project);
  if (!script) return undefined;
  const child = spawn(
    process.execPath,
    [script, "--host", "127.0.0.1", "--base", "/", "--clearScreen", "false"],
    {
      cwd: project,
      env: { ...process.env, NODE_ENV: "development" },
      // Vite stops when its input closes, so it cannot outlive this process.
      stdio: ["pipe", "pipe", "inherit"],
    },
  );
  const exited = once(child, "exit");
  const url = await new Promise<string>((found, fail) => {
    let output = "";
    child.stdout.on("data", (chunk) => {
      output = (output + stripVTControlCharacters(String(chunk))).slice(-4000);
      const address = /http:\/\/127\.0\.0\.1:\d+(?=\/)/.exec(output)?.[0];
      if (address) found(address);
    });
    exited.then(
      () =>
        fail(
          new Failure("invalid", `${output}Vite stopped in ${project}. Mend what it reports, and try again.`),
        ),
      fail,
    );
  });
  return {
    url,
    async stop() {
      child.kill();
      await exited;
    },
  };
}
