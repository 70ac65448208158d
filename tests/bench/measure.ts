import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { chromium } from "playwright";
import { findChromium } from "../../server/platform/chromium.ts";
import { spawnServer } from "../support/process.ts";

export const quantile = (values, fraction) =>
  values.toSorted((a, b) => a - b)[Math.min(values.length - 1, Math.floor(values.length * fraction))];
export const median = (values) => quantile(values, 0.5);

export async function timed(work) {
  const start = performance.now();
  await work();
  return performance.now() - start;
}

/** A process's processor time over the work, in all its threads. Other load on the machine changes it little. */
export async function worked(pid, work) {
  const used = () => {
    const [user, system] = readFileSync(`/proc/${pid}/stat`, "latin1").split(") ")[1].split(" ").slice(11);
    return (Number(user) + Number(system)) * 10;
  };
  const start = used();
  await work();
  return used() - start;
}

/** The median of each one's results. They take turns, so that a busy moment costs them all alike. */
export async function inTurns(rounds, ...measures) {
  const results = measures.map(() => []);
  for (let round = 0; round < rounds; round++)
    for (const [index, measure] of measures.entries()) results[index].push(await measure());
  return results.map(median);
}

export async function inFolder(work) {
  const folder = mkdtempSync(join(tmpdir(), "cuebook-bench-"));
  return work(folder).finally(() => rmSync(folder, { recursive: true, force: true }));
}

/** A production server in its own process, with one small pack in it. */
export function withServer(work, env = {}) {
  return inFolder(async (folder) => {
    const server = await spawnServer({ CUEBOOK_DATA: folder, ...env }).started;
    try {
      await server.addPack({ name: "bench", cues: ["go"] });
      return await work(server, folder);
    } finally {
      await server.kill();
    }
  });
}

/** A page in a profile on disk, since a private window's cache behaves differently. */
export function withPage(work) {
  return inFolder(async (folder) => {
    const executablePath = findChromium(process.env.CUEBOOK_CHROMIUM);
    const context = await chromium.launchPersistentContext(folder, { executablePath });
    return work(await context.newPage()).finally(() => context.close());
  });
}

export const row = (work, ours, peer, unit, reach) => ({ work, ours, peer, unit, ...reach });
