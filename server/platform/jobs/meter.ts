/** Counts the processor time of a job from outside its thread, which a runaway job never lets answer. */
import { existsSync, readFileSync, readlinkSync } from "node:fs";
import { basename } from "node:path";

export interface Meter {
  /** Travels with the job, whose thread gives it to `begin`. */
  mark?: Int32Array;
  seconds(): number;
}

/** Linux reports a thread's user and system time in hundredths of a second, as fields 14 and 15. */
function hundredthsOf(thread: number): number {
  const stat = readFileSync(`/proc/self/task/${thread}/stat`, "latin1");
  const [user, system] = stat.slice(stat.lastIndexOf(")")).split(" ").slice(12);
  return Number(user) + Number(system);
}

/** Notes which thread has taken the job, and how much that thread had worked before. */
export function begin(mark: Int32Array): void {
  const thread = Number(basename(readlinkSync("/proc/thread-self")));
  Atomics.store(mark, 1, hundredthsOf(thread));
  Atomics.store(mark, 0, thread);
}

function threadMeter(): Meter {
  const mark = new Int32Array(new SharedArrayBuffer(8));
  return {
    mark,
    seconds() {
      const thread = Atomics.load(mark, 0);
      try {
        return thread && (hundredthsOf(thread) - Atomics.load(mark, 1)) / 100;
      } catch {
        // The thread has ended, which the pool reports, or no file can be opened just now.
        return 0;
      }
    },
  };
}

/** Node 20 has no clock for one thread. A thread works no more than its process, and no longer than time passes. */
export function processMeter(): Meter {
  const [usage, started] = [process.cpuUsage(), performance.now()];
  return {
    seconds() {
      const { user, system } = process.cpuUsage(usage);
      return Math.min((user + system) / 1e6, (performance.now() - started) / 1000);
    },
  };
}

export const startMeter: () => Meter = existsSync("/proc/thread-self/stat") ? threadMeter : processMeter;
