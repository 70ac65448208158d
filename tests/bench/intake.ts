import { execFile } from "node:child_process";
import { randomBytes } from "node:crypto";
import { readFileSync, writeFileSync } from "node:fs";
import { Agent, get } from "node:http";
import { setTimeout as pause } from "node:timers/promises";
import { promisify } from "node:util";
import { packZip, zipOf } from "../support/packs.ts";
import { startRegistry } from "../support/registry.ts";
import { inFolder, inTurns, median, quantile, row, timed, withServer } from "./measure.ts";
import { article, heavyPack } from "./samples.ts";

const run = promisify(execFile);

/** From curl, so that sending takes none of this process's time. */
const curl = (server, path, file, ...options) =>
  run("curl", [
    "-sSf",
    "-o/dev/null",
    "-HAuthorization: Bearer test-token",
    ...options,
    "--data-binary",
    `@${file}`,
    server.url + path,
  ]);
const upload = (server, file) => curl(server, "/api/packs", file);

async function written(folder, megabytes, name) {
  writeFileSync(`${folder}/${name}.zip`, await heavyPack(megabytes));
  return `${folder}/${name}.zip`;
}

export function intake() {
  return withServer(async (server, folder) => {
    const rows = [];
    await upload(server, await written(folder, 5, "warm"));
    for (const megabytes of [5, 50]) {
      const [ours, peer] = [[], []];
      const files = [];
      for (const round of [1, 2, 3]) files.push(await written(folder, megabytes, round));
      await server.addPack({ name: `awake-${megabytes}` });
      for (const file of files) {
        ours.push(await timed(() => upload(server, file)));
        peer.push(await inFolder((target) => timed(() => run("unzip", ["-q", file, "-d", target]))));
      }
      rows.push(
        row(`Taking in ${megabytes} MB, beside unzip`, median(ours), median(peer), "ms", { most: 3 }),
      );
    }
    return [...rows, peakMemory(server, "those uploads")];
  });
}

function peakMemory({ pid }, during) {
  const peak = Number(/VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${pid}/status`, "utf8"))[1]) / 1024;
  return row(`Peak memory, beside its limit: ${during}`, peak, 600, "MB", { most: 1 });
}

export async function memory() {
  const zeros = (megabytes) => Buffer.alloc(megabytes * 1_000_000);
  const invalid = await zipOf({ "a.bin": randomBytes(45_000_000) });
  const cases = [
    ["a ZIP that inflates to 1,000 MB", 413, [await zipOf({ "a.bin": zeros(1000) })]],
    ["16 invalid packs of 45 MB at once", 422, Array(16).fill(invalid)],
    ["a pack that unpacks to 240 MB", 201, [await packZip({ name: "vast" }, { "a.bin": zeros(240) })]],
  ];
  const rows = [];
  for (const [name, expected, zips] of cases)
    await withServer(async (server) => {
      for (const { status } of await Promise.all(zips.map((zip) => server.upload(zip))))
        if (status !== expected) throw new Error(`${name} was answered ${status}.`);
      rows.push(peakMemory(server, name));
    });
  return rows;
}

/** One reader asks for a page every 5 ms. */
export function reading() {
  return withServer(async (server, folder) => {
    await server.publish("page", article(3000));
    const agent = new Agent({ keepAlive: true });
    const read = () =>
      new Promise((done, fail) =>
        get(`${server.url}/articles/page`, { agent }, (response) => response.resume().on("end", done)).on(
          "error",
          fail,
        ),
      );
    const slowest = async (meanwhile, fraction = 0.99) => {
      const times = [];
      let busy = true;
      const work = meanwhile().finally(() => (busy = false));
      for (; busy && times.length < 20_000; await pause(5)) times.push(await timed(read));
      await work;
      return quantile(times, fraction);
    };
    const files = [await written(folder, 5, 1), await written(folder, 50, 2), await written(folder, 50, 3)];
    const texts = [article(50_000), article(500_000), article(500_000)];
    await slowest(() => pause(1000));
    const idle = await slowest(() => pause(6000));
    const loaded = await slowest(() =>
      Promise.all([
        (async () => {
          for (const file of files) await upload(server, file);
        })(),
        (async () => {
          for (const [index, text] of texts.entries()) await server.publish(`a${index}`, text);
        })(),
      ]),
    );
    const waits = [];
    for (const round of [1, 2, 3]) {
      const file = `${folder}/${round}.json`;
      writeFileSync(file, JSON.stringify({ source: article(1_000_000), status: "published" }));
      const put = () =>
        curl(server, `/api/articles/large-${round}`, file, "-XPUT", "-HContent-Type: application/json");
      const start = performance.now();
      waits.push([await slowest(put, 1), performance.now() - start]);
    }
    agent.destroy();
    return [
      row(
        "The longest wait while 1 MB is published, beside the publish",
        median(waits.map(([wait]) => wait)),
        median(waits.map(([, whole]) => whole)),
        "ms",
        { most: 0.03 },
      ),
      row("Reading during uploads and compiles, 99th percentile, beside idle", loaded, idle, "ms", {
        most: 3,
      }),
    ];
  });
}

/** Each page differs, and each names a library of a megabyte that the first upload brought in. */
export async function libraries() {
  const registry = await startRegistry();
  registry.publish("large", "1.0.0", { "index.js": randomBytes(500_000).toString("hex") });
  return withServer(
    async (server) => {
      let count = 0;
      const send = (html) =>
        timed(async () => {
          const { status } = await server.api(
            "POST",
            `/api/packs?name=page-${count}&version=1.0.0`,
            Buffer.from(`${html}<p>${count++}`),
            { "Content-Type": "text/html" },
          );
          if (status !== 201) throw new Error(`An upload was answered ${status}.`);
        });
      const naming = (range) => () => send(`<script src="https://unpkg.com/large@${range}"></script>`);
      const [exact, ranged, none] = await inTurns(31, naming("1.0.0"), naming("1"), () => send(""));
      return [
        row("A second upload with the same library, beside one with none", exact, none, "ms", { most: 2 }),
        row("The same with a range, which the registry is asked about", ranged, none, "ms", { most: 2 }),
      ];
    },
    { CUEBOOK_NPM_REGISTRY: registry.url },
  ).finally(registry.stop);
}
