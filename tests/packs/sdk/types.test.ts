import { spawnSync } from "node:child_process";
import { mkdirSync, statSync, symlinkSync } from "node:fs";
import { expect, test } from "vitest";
import { projectPath } from "../../../server/base/project.ts";
import { createDesk } from "../../support/cli.ts";

test("the SDK is under 2 kB, also as a plain script", () => {
  for (const name of ["index", "cuebook-sdk"])
    expect(statSync(projectPath(`dist/sdk/${name}.js`)).size).toBeLessThan(2000);
});

test("the package's types follow the manifest", async () => {
  const desk = createDesk();
  desk.write({
    "manifest.json": JSON.stringify({
      cues: ["reset", { name: "fill", params: [{ id: "percent", type: "number" }] }],
      properties: [{ id: "mode", type: "choice", choices: ["a", { value: "b" }], default: "a" }],
      events: [{ name: "hit", data: [{ id: "count", type: "integer" }] }],
    }),
    "tsconfig.json": JSON.stringify({
      compilerOptions: { strict: true, module: "preserve", noEmit: true, types: [] },
      files: ["main.ts"],
    }),
    "main.ts": `
      import { connect } from "cuebook/sdk";
      import { createHooks } from "cuebook/sdk/react";
      import type { Manifest } from "./manifest";
      const pack = connect<Manifest>();
      pack.onCue("fill", ({ percent }) => percent satisfies number | undefined);
      pack.on("props", ({ props }) => props.mode satisfies "a" | "b");
      pack.emit("hit", { count: 1 });
      connect().emit("anything", 1);
      // @ts-expect-error
      pack.onCue("fil", () => {});
      // @ts-expect-error
      pack.emit("hit", { count: "1" });
      // @ts-expect-error
      createHooks<Manifest>().useProps().speed;`,
  });
  await desk.ok("types");
  mkdirSync(desk.path("node_modules"));
  symlinkSync(projectPath(), desk.path("node_modules/cuebook"));
  const { status, stdout } = spawnSync(projectPath("node_modules/.bin/tsc"), ["-p", desk.path(".")], {
    encoding: "utf8",
  });
  expect([stdout, status]).toEqual(["", 0]);
});
