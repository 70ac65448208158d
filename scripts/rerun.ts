import { type ChildProcess, spawn } from "node:child_process";
import { once } from "node:events";
import { watch } from "chokidar";

/** Milliseconds of quiet that end a burst of changes, such as a formatter's or a checkout's. */
const settling = 100;

/**
 * Runs Node with each list of arguments in turn, until one fails, and starts over whenever a file under `paths`
 * changes. Returns the way to stop, which waits for what is running to exit.
 */
export async function rerunOnSave(paths: string[], steps: string[][]): Promise<() => Promise<void>> {
  let round = new AbortController();
  let running = Promise.resolve();
  let timer: NodeJS.Timeout | undefined;
  const startOver = (): void => {
    round.abort();
    round = new AbortController();
    const { signal } = round;
    // The last round must have let go of its files and its port.
    running = running.then(() => runInTurn(steps, signal));
  };

  const watcher = watch(paths, { ignoreInitial: true }).on("all", () => {
    clearTimeout(timer);
    timer = setTimeout(startOver, settling);
  });
  await once(watcher, "ready");
  startOver();
  return async () => {
    clearTimeout(timer);
    round.abort();
    await Promise.all([watcher.close(), running]);
  };
}

async function runInTurn(steps: string[][], signal: AbortSignal): Promise<void> {
  for (const step of steps) {
    if (signal.aborted) return;
    // In a group of its own, it hears of Ctrl+C once, from here, and so does whatever it has started.
    const child = spawn(process.execPath, step, { detached: true, stdio: ["ignore", "inherit", "inherit"] });
    const end = (): void => endGroup(child);
    signal.addEventListener("abort", end);
    const [code] = await once(child, "exit");
    signal.removeEventListener("abort", end);
    // A build that fails leaves its compilers writing where the next one will.
    end();
    if (code !== 0 && !signal.aborted)
      return console.error(`${step.at(-1)} failed. Save a file to try again.`);
  }
}

function endGroup(child: ChildProcess): void {
  try {
    if (child.pid && process.platform !== "win32") process.kill(-child.pid);
    else child.kill();
  } catch {
    // Nothing of it is left.
  }
}
