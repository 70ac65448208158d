import { execFile, spawn } from "node:child_process";
import { randomBytes } from "node:crypto";
import { once } from "node:events";
import { chmodSync, writeFileSync } from "node:fs";
import { setTimeout as pause } from "node:timers/promises";
import { promisify } from "node:util";
import { listen } from "../support/stand-in.ts";
import { inFolder, inTurns, row, withServer } from "./measure.ts";
import { article } from "./samples.ts";

export async function requestsPerSecond(url, ...options) {
  const { stdout } = await promisify(execFile)("wrk", ["-t1", "-c32", "-d2s", ...options, url]);
  if (/Non-2xx/.test(stdout)) throw new Error(stdout);
  return Number(/Requests\/sec:\s*([\d.]+)/.exec(stdout)[1]);
}

/** nginx serves the same bytes from a file, with one worker and no access log. */
export function serving() {
  return withServer((server) =>
    inFolder(async (folder) => {
      await server.addPack({ name: "served" }, { "a.js": randomBytes(15_000).toString("base64") });
      await server.publish("page", article(3000));
      const paths = { "a 20 kB pack file": "/packs/served/1.0.0/a.js", "an article page": "/articles/page" };
      const free = await listen(() => new Response());
      await free.stop();
      chmodSync(folder, 0o755);
      writeFileSync(
        `${folder}/nginx.conf`,
        `daemon off; worker_processes 1; pid nginx.pid; events {} http { access_log off; sendfile on; keepalive_requests 1000000; server { listen ${new URL(free.url).host}; root ${folder}; } }`,
      );
      const nginx = spawn("nginx", ["-p", folder, "-c", "nginx.conf", "-e", "stderr"], { stdio: "inherit" });
      try {
        await once(nginx, "spawn");
        for (
          let tries = 0;
          tries < 100 && !(await fetch(`${free.url}/nginx.conf`).catch(() => undefined));
          tries++
        )
          await pause(50);
        const rows = [];
        for (const [name, path] of Object.entries(paths)) {
          writeFileSync(`${folder}/file`, await server.html(path));
          const [ours, peer] = await inTurns(
            7,
            () => requestsPerSecond(server.url + path),
            () => requestsPerSecond(`${free.url}/file`),
          );
          rows.push(row(`Serving ${name}, beside nginx`, ours, peer, "requests/s", { least: 0.7 }));
        }
        return rows;
      } finally {
        if (nginx.kill()) await once(nginx, "exit");
      }
    }),
  );
}
