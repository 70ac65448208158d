import { spawn } from "node:child_process";
import { once } from "node:events";
import { projectPath } from "../../server/base/project.ts";
import { clientOf, token } from "./site.ts";

/** The built server in a process of its own. `limits` is shell code that runs first, such as `ulimit`. */
export function spawnServer(env, limits = "") {
  const defaults = {
    PATH: process.env.PATH,
    PORT: "0",
    CUEBOOK_ADMIN_TOKEN: token,
    CUEBOOK_EXAMPLES: "false",
    CUEBOOK_TRIALS: "false",
    CUEBOOK_NPM_REGISTRY: "off",
  };
  const child = spawn(
    "bash",
    ["-c", `${limits}\nexec "$0" "$1"`, process.execPath, projectPath("dist/server/main.js")],
    { env: { ...defaults, ...env } },
  );
  const exited = once(child, "exit");
  let output = "";
  const started = new Promise((resolve, reject) => {
    for (const stream of [child.stdout, child.stderr]) {
      stream.on("data", (chunk) => {
        output += chunk;
        const url = /running at (\S+)\n/.exec(output)?.[1];
        if (url) resolve({ ...clientOf(url), ...server });
      });
    }
    exited.then(() => reject(new Error(`The server ended: ${output}`)));
  });
  started.catch(() => undefined);
  const server = {
    pid: child.pid,
    output: () => output,
    kill(signal = "SIGKILL") {
      child.kill(signal);
      return exited;
    },
  };
  return { ...server, started };
}
