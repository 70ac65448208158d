/** `npm run bench [NAME…]`. Each figure is taken beside its peer, on loopback, in this one run. */

import { cpus } from "node:os";
import { cues } from "./cues.ts";
import { frames } from "./frames.ts";
import { importing } from "./importing.ts";
import { intake, libraries, memory, reading } from "./intake.ts";
import { density, publishing } from "./publishing.ts";
import { recording } from "./recording.ts";
import { scale } from "./scale.ts";
import { serving } from "./serving.ts";
import { stories } from "./stories.ts";
import { weight } from "./weight.ts";

const all = {
  serving,
  recording,
  publishing,
  density,
  importing,
  intake,
  libraries,
  memory,
  reading,
  cues,
  stories,
  frames,
  weight,
  scale,
};
const chosen = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(all);
const figure = (value) => value.toLocaleString("en", { maximumSignificantDigits: 3 });

console.log(
  `${cpus().length} × ${cpus()[0].model}, Node ${process.version}\n\n| Work | Cuebook | Peer | Ratio | Reach | Holds |\n|---|---|---|---|---|---|`,
);
for (const name of chosen) {
  try {
    if (!all[name]) throw new Error(`Choose from ${Object.keys(all).join(", ")}.`);
    for (const { work, ours, peer, unit, least = 0, most = Infinity } of await all[name]()) {
      const ratio = ours / peer;
      const cells = [
        work,
        `${figure(ours)} ${unit}`,
        figure(peer),
        ratio.toFixed(2),
        least ? `≥ ${least}` : most < Infinity ? `≤ ${most}` : "",
        ratio >= least && ratio <= most ? "yes" : "no",
      ];
      console.log(`| ${cells.join(" | ")} |`);
    }
  } catch (error) {
    console.error(
      `${name}: ${error.code === "ENOENT" ? `install ${error.path}; the benchmarks need nginx, wrk, curl and unzip.` : error.stack}`,
    );
    process.exitCode = 1;
  }
}
