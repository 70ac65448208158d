import pLimit from "p-limit";
import { Piscina } from "piscina";
import { projectPath } from "../../base/project.ts";
import { Refusal } from "../../base/refusal.ts";
import type { JobInput, JobName, JobOutput, Outcome } from "./worker.ts";

/** A job ran out of time or memory, and its thread was stopped. */
export class Overrun extends Error {}

export interface Lane {
  run<Name extends JobName>(name: Name, input: JobInput<Name>, seconds?: number): Promise<JobOutput<Name>>;
  close(): Promise<void>;
}

/** Threads for one kind of work, so that it never queues behind another kind. They start when needed. */
export function createLane(threads: number, idleSeconds: number, priority?: "background"): Lane {
  const pool = new Piscina({
    filename: projectPath("dist/server/worker.js"),
    execArgv: [],
    workerData: priority,
    minThreads: 0,
    maxThreads: threads,
    idleTimeout: idleSeconds * 1000,
    resourceLimits: { maxOldGenerationSizeMb: 1536 },
  });
  // Jobs wait here and not in the pool, so that a deadline counts only their own work.
  const inTurn = pLimit(threads);
  return {
    run: (name, input, seconds = 120) =>
      inTurn(async () => {
        const signal = AbortSignal.timeout(Math.round(seconds * 1000));
        const outcome: Outcome = await pool
          .run({ name, input }, { signal })
          .catch((error: NodeJS.ErrnoException) => {
            throw signal.aborted || error.code === "ERR_WORKER_OUT_OF_MEMORY"
              ? new Overrun(name, { cause: error })
              : error;
          });
        if ("refusal" in outcome) throw new Refusal(...outcome.refusal);
        return outcome.output as JobOutput<typeof name>;
      }),
    close: () => pool.destroy(),
  };
}
