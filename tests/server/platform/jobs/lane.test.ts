// @module-tag slow
import { execFileSync } from "node:child_process";
import { setImmediate as nextTurn } from "node:timers/promises";
import { afterAll, expect, onTestFinished, test, vi } from "vitest";
import { createLane, Overrun } from "../../../../server/platform/jobs/lane.ts";
import { processMeter } from "../../../../server/platform/jobs/meter.ts";

const lane = createLane(1, 60, "background");
afterAll(lane.close);

const compile = (sections, seconds = undefined) =>
  lane.run(
    "compileArticle",
    {
      slug: "a",
      source: "## Tides\n\nThey *rise* by $h^2$.\n\n".repeat(sections),
    },
    seconds,
  );
const endless = 500_000;

/** Gives this process no core for a while, as the busiest of machines would. */
const starve = (seconds) =>
  execFileSync("sh", ["-c", `kill -STOP $PPID; sleep ${seconds}; kill -CONT $PPID`]);

test("a job that works past its allowance is stopped, and the next one runs", async () => {
  const [runaway, next] = [compile(endless, 0.2), compile(1)];
  await expect(runaway).rejects.toBeInstanceOf(Overrun);
  expect((await next).tree).toContain("Tides");
});

test("a job that is kept from the cores for longer than its allowance still finishes", async () => {
  await compile(50);
  const job = compile(50, 2);
  await nextTurn();
  starve(2.1);
  expect((await job).tree).toContain("Tides");
});

test("a job is not charged for the earlier work of its thread", async () => {
  await compile(1000);
  vi.useFakeTimers({ toFake: ["setInterval", "clearInterval"] });
  onTestFinished(vi.useRealTimers);
  // The meter is read at every turn of the event loop, so that even so short a job is checked.
  let finished = false;
  const job = compile(5, 0.3).finally(() => (finished = true));
  job.catch(() => undefined);
  for (let checks = 0; !finished && checks < 2000; checks++) await vi.advanceTimersToNextTimerAsync();
  expect((await job).tree).toContain("Tides");
});

test("a job that waits too long is given up as the server's fault, and the next one runs", async () => {
  vi.useFakeTimers({ toFake: ["setInterval", "clearInterval"] });
  onTestFinished(vi.useRealTimers);
  const job = compile(endless, 3600);
  await nextTurn();
  vi.advanceTimersByTime(3_600_000);
  await expect(job).rejects.toMatchObject({ status: 503, code: "busy" });
  expect((await compile(1)).tree).toContain("Tides");
});

test("where a thread has no clock of its own, work is counted and waiting is not", async () => {
  const meter = processMeter();
  starve(0.5);
  expect(meter.seconds()).toBeLessThan(0.5);
  const job = compile(endless, 1).catch(() => undefined);
  await expect.poll(meter.seconds).toBeGreaterThan(0.5);
  await job;
});
