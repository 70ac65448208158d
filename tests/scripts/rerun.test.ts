import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, onTestFinished, test, vi } from "vitest";
import { rerunOnSave } from "../../scripts/rerun.ts";

test("a save stops the server before the next build, a failed build leaves nothing running, and a stop waits", async () => {
  const folder = mkdtempSync(join(tmpdir(), "cuebook-rerun-"));
  const [build, log] = [join(folder, "build.cjs"), join(folder, "log")];
  const note = (word: string) => `require("node:fs").appendFileSync(${JSON.stringify(log)}, "${word} ");`;
  const noted = () => readFileSync(log, "utf8");
  const server = `const open = setInterval(() => {}, 1000);
    process.once("SIGTERM", () => setTimeout(() => { ${note("stopped")} clearInterval(open); }, 200));
    ${note("serving")}`;
  const complaints = vi.spyOn(console, "error").mockImplementation(() => {});
  writeFileSync(log, "");
  writeFileSync(build, note("first"));
  const stop = await rerunOnSave([build], [[build], ["-e", server]]);
  onTestFinished(async () => {
    await stop();
    complaints.mockRestore();
    rmSync(folder, { recursive: true });
  });
  await expect.poll(noted).toBe("first serving ");

  const compiler = `setTimeout(() => {}, 60_000);
    process.once("SIGTERM", () => { ${note("swept")} process.exit(); });
    console.log("started");`;
  writeFileSync(
    build,
    `${note("broken")} require("node:child_process").spawn(process.execPath, ["-e", ${JSON.stringify(compiler)}])
      .stdout.once("data", () => process.exit(1));`,
  );
  await expect.poll(noted).toBe("first serving stopped broken swept ");
  await expect.poll(() => complaints.mock.calls.join()).toContain("build.cjs failed");
  writeFileSync(build, note("mended"));
  await expect.poll(noted).toBe("first serving stopped broken swept mended serving ");

  await stop();
  expect(noted()).toBe("first serving stopped broken swept mended serving stopped ");
});
