import pLimit from "p-limit";
import { Piscina } from "piscina";
import { projectPath } from "../../base/project.ts";
import { Refusal } from "../../base/refusal.ts";
import { type Meter, startMeter } from "./meter.ts";
import type { JobInput, JobName, JobOutput, Outcome } from "./worker.ts";

/** A job ran out of processor time or memory, and its thread was stopped. */
export class Overrun extends Error {}

export interface Lane {
  /** `seconds` is processor time, so a busy machine makes a job slower but does not make it overrun. */
  run<Name extends JobName>(name: Name, input: JobInput<Name>, seconds?: number): Promise<JobOutput<Name>>;
  close(): Promise<void>;
}

const checksPerSecond = 4;
/** How long a job may spend not working, whether it is starved of a core or waits for what never comes. */
const mostIdleSeconds = 600;

/** Stops a job that works too much or waits too long. Only the first is the fault of its input. */
function watch(name: JobName, meter: Meter, seconds: number, stop: AbortController): NodeJS.Timeout {
  let checks = 0;
  return setInterval(() => {
    const worked = meter.seconds();
    if (worked > seconds) stop.abort(new Overrun(name));
    else if (++checks / checksPerSecond - worked > mostIdleSeconds)
      stop.abort(new Refusal(503, "busy", "The server is too busy to finish this. Try again later."));
  }, 1000 / checksPerSecond);
}

/** Threads for one kind of work, so that it never queues behind another kind. They start when needed. */
export function createLane(threads: number, idleSeconds: number, priority?: "background"): Lane {
  const pool = new Piscina({
    filename: projectPath("dist/jobs/worker.js"),
    execArgv: [],
    workerData: priority,
    minThreads: 0,
    maxThreads: threads,
    idleTimeout: idleSeconds * 1000,
    // A compile makes short-lived objects by the million, and a roomy nursery spares it a fifth of its time.
    resourceLimits: { maxOldGenerationSizeMb: 1536, maxYoungGenerationSizeMb: 192 },
  });
  // Jobs wait here and not in the pool, so that each is watched only once it has a thread.
  const inTurn = pLimit(threads);
  return {
    run: (name, input, seconds = 120) =>
      inTurn(async () => {
        const [meter, stop] = [startMeter(), new AbortController()];
        const watching = watch(name, meter, seconds, stop);
        const outcome: Outcome = await pool
          .run({ name, input, mark: meter.mark }, { signal: stop.signal })
          .catch((error: NodeJS.ErrnoException) => {
            stop.signal.throwIfAborted();
            throw error.code === "ERR_WORKER_OUT_OF_MEMORY" ? new Overrun(name, { cause: error }) : error;
          })
          .finally(() => clearInterval(watching));
        if ("refusal" in outcome) throw new Refusal(...outcome.refusal);
        return outcome.output as JobOutput<typeof name>;
      }),
    close: () => pool.destroy(),
  };
}
