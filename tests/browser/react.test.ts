import { build } from "esbuild";
import { expect, test } from "vitest";
import { projectPath } from "../../server/base/project.ts";
import { cueNames, frameOf, received, useBrowser } from "../support/browser.ts";
import { useSite } from "../support/site.ts";

const site = useSite();
const open = useBrowser();

const app = `
  import { StrictMode } from "react";
  import { createRoot } from "react-dom/client";
  import { Cue } from "./viewer/components/cue.tsx";
  import { Scrolly } from "./viewer/components/scrolly.tsx";
  import { Visual } from "./viewer/components/visual.tsx";
  const root = createRoot(document.body.appendChild(document.createElement("div")));
  window.show = (speed) => root.render(speed && (
    <StrictMode>
      <Scrolly>
        <Visual id="log" version="^1" widget="ww_0" props={{ speed }} />
        <Cue target="log" name="first" offset={1} />
        <p><Cue target="log" when="click" name="poke" /></p>
      </Scrolly>
    </StrictMode>
  ));`;

test("the components work when mounted, updated and unmounted in a browser", async () => {
  await site.addPack({ name: "log" });
  await site.addPack({ name: "log", version: "2.0.0" });
  const { outputFiles } = await build({
    stdin: { contents: app, loader: "tsx", resolveDir: projectPath() },
    bundle: true,
    write: false,
    jsx: "automatic",
  });
  const page = await open(site.url);
  await page.evaluate(outputFiles[0].text);
  await page.evaluate(() => show(1));
  const frame = await frameOf(page);
  expect(frame.url()).toContain("/packs/log/1.0.0/");
  await page.getByRole("button", { name: "poke" }).click();
  await expect.poll(() => cueNames(frame)).toEqual(["first", "poke"]);
  await page.evaluate(() => show(2));
  await expect
    .poll(async () => (await received(frame, "props")).map(({ props }) => props.speed))
    .toEqual([1, 2]);
  expect(await cueNames(frame)).toEqual(["first", "poke"]);
  await page.evaluate(() => show(null));
  await expect.poll(() => frame.isDetached()).toBe(true);
});
