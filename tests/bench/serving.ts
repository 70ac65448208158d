import { execFile, spawn } from "node:child_process";
import { randomBytes } from "node:crypto";
import { once } from "node:events";
import { chmodSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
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

/** What Node itself can do: the same headers and body, to every request. */
async function bareServer(answer) {
  const [headers, body] = [[...answer.headers].flat(), Buffer.from(await answer.arrayBuffer())];
  const server = createServer((_, response) => response.writeHead(200, headers).end(body));
  await once(server.listen(0, "127.0.0.1"), "listening");
  return { url: `http://127.0.0.1:${server.address().port}/`, stop: () => void server.close() };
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
          const bare = await bareServer(
            await fetch(server.url + path, { headers: { "Accept-Encoding": "identity" } }),
          );
          const [ours, peer, floor] = await inTurns(
            7,
            ...[server.url + path, `${free.url}/file`, bare.url].map((url) => () => requestsPerSecond(url)),
          ).finally(bare.stop);
          rows.push(
            row(`Serving ${name}, beside nginx`, ours, peer, "requests/s", { least: 0.7 }),
            row("The same, beside Node with no other work", ours, floor, "requests/s", {}),
          );
        }
        return rows;
      } finally {
        if (nginx.kill()) await once(nginx, "exit");
      }
    }),
  );
}
