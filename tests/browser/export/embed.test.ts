import { compile } from "@mdx-js/mdx";
import { build } from "esbuild";
import { beforeAll, expect, test } from "vitest";
import { projectPath } from "../../../server/base/project.ts";
import { cueNames, frameOf, received, say, useBrowser } from "../../support/browser.ts";
import { useListener } from "../../support/listeners.ts";
import { useSite } from "../../support/site.ts";

const site = useSite();
const open = useBrowser();
const pages = new Map();
const other = useListener((request, response) =>
  response
    .writeHead(200, { "Content-Type": request.url.endsWith(".js") ? "text/javascript" : "text/html" })
    .end(pages.get(request.url)),
);

/** Opens markup on the other site. `heard` gets the events that reach its document. */
function show(html, before = undefined) {
  pages.set(
    "/",
    `<!doctype html><meta charset="utf-8"><script>
    window.heard = [];
    for (const type of ["ready", "event", "error"]) document.addEventListener("cuebook:" + type, ({ detail }) => heard.push([type, detail]));
  </script><body>${html}`,
  );
  return open(`${other.url}/`, { before });
}
const script = () => `<script type="module" src="${site.url}/embed.js"></script>`;
const heard = (page) => page.evaluate(() => window.heard);

beforeAll(() => site.addPack({ name: "log" }));

test("the elements take cues and properties, tell the page what happens, and clean up", async () => {
  const page =
    await show(`${script()}<cuebook-visual id="fig" pack="log" height="150" props='{"speed":1}'></cuebook-visual>
    <cuebook-cue target="fig" name="start"></cuebook-cue> <cuebook-cue target="log" when="click" name="poke"></cuebook-cue>
    <div style="height: 2000px"></div><cuebook-cue target="fig" name="later"></cuebook-cue>`);
  const frame = await frameOf(page, "fig");
  expect(await page.locator("iframe").evaluate((one) => [one.offsetHeight, one.sandbox.value])).toEqual([
    150,
    "allow-scripts allow-forms",
  ]);
  await page.getByRole("button", { name: "poke" }).click();
  await page.evaluate(() => scrollTo(0, 9999));
  await expect.poll(() => cueNames(frame)).toEqual(["start", "poke", "later"]);
  await page.evaluate(() => (fig.props = { speed: 2 }));
  await expect
    .poll(async () => (await received(frame, "props")).map(({ props }) => props.speed))
    .toEqual([1, 2]);
  await say(frame, { type: "event", name: "hit", data: 3 });
  await expect
    .poll(() => heard(page))
    .toEqual([
      ["ready", { pack: "log", version: "1.0.0" }],
      ["event", { name: "hit", data: 3 }],
    ]);

  const removed = await page.$("#fig");
  await removed.evaluate((one) => one.remove());
  expect(await removed.evaluate((one) => one.querySelectorAll("iframe").length)).toBe(0);
  await removed.evaluate((one) => document.body.append(one));
  expect((await received(await frameOf(page, "fig"), "props"))[0].props).toEqual({ speed: 2 });
});

test("in shadow roots each cue finds its own visual, and events are heard outside", async () => {
  const part = (
    name,
  ) => `<div id="${name}"><template shadowrootmode="open"><cuebook-visual id="fig" pack="log" height="90"></cuebook-visual>
    <cuebook-cue target="fig" name="${name}"></cuebook-cue></template></div>`;
  const page = await show(`${script()}${part("one")}${part("two")}`);
  for (const name of ["one", "two"]) {
    const frame = await frameOf(page, `${name} #fig`);
    await expect.poll(() => cueNames(frame)).toEqual([name]);
    expect(await frame.evaluate(() => innerHeight)).toBe(90);
  }
  expect((await heard(page)).map(([type]) => type)).toEqual(["ready", "ready"]);
});

test("a mistake is an error event that says what to do", async () => {
  const page =
    await show(`${script()}<cuebook-visual id="log"></cuebook-visual><cuebook-visual pack="absent"></cuebook-visual>
    <cuebook-cue target="log" name="a" params="{oops"></cuebook-cue>`);
  await expect
    .poll(async () => (await heard(page)).map(([, { message }]) => message).sort())
    .toEqual(
      ["must be a JSON object", 'needs pack="NAME"', 'no version of "absent"'].map((words) =>
        expect.stringContaining(words),
      ),
    );
  expect(await page.getByText("This visual is not available.").count()).toBe(2);
});

test("oEmbed's markup shows one widget that follows its state, in a frame that fits it", async () => {
  await site.publish(
    "source",
    `---\ntitle: The source\nstate: { speed: 2 }\nderived: { twice: speed * 2 }\n---\n\n<Slider bind="speed" label="Speed" max={9} handler="check" />

<Visual id="log" height={120} props={{ twice: twice }} />\n\n<Cue target="log" name="start" />\n\n<Cue target="log" name="second" />

<On source="ww_1" event="stop" set={{ speed: 0 }} />`,
  );
  const { html } = (await site.anonymous("GET", `/oembed?url=${site.url}/articles/source%23ww_1`)).body;
  const page = await show(html);
  const widget = await (await page.$("iframe")).contentFrame();
  const frame = await frameOf(widget, "ww_1");
  await widget.getByLabel("Speed").fill("5");
  const twice = async () => (await received(frame, "props")).map(({ props }) => props.twice);
  await expect.poll(twice).toEqual([4, 10]);
  await say(frame, { type: "event", name: "stop" });
  await expect.poll(twice).toEqual([4, 10, 0]);
  expect(await cueNames(frame)).toEqual(["start"]);
  expect(await widget.getByRole("note").textContent()).toContain("needs the server");

  await say(frame, { type: "resize", height: 500 });
  await expect
    .poll(() =>
      widget.evaluate(
        () => innerHeight > 500 && innerHeight - Math.ceil(document.body.getBoundingClientRect().height),
      ),
    )
    .toBe(0);
});

test.each(["mounted", "hydrated", "static"])(
  "a stock MDX build with the React components works %s",
  async (how) => {
    const mdx = await compile(`import { Cue, Cuebook, Visual } from "cuebook/react";

<Cuebook host="${site.url}">
  <Visual id="log" widget="fig" height={140} props={{ speed: props.speed }} onEvent={({ name }) => (window.said = name)}>A *caption*</Visual>
  <Cue target="log" name="start" params={{ fast: true }} />

  Now <Cue target="fig" when="click" name="poke">poke it</Cue>.
</Cuebook>`);
    const bundle = async (code, options) => {
      const stdin = {
        contents: `${mdx}\nimport { createElement } from "react";\n${code}`,
        resolveDir: projectPath(),
      };
      const alias = { "cuebook/react": projectPath("viewer/embed/react.ts") };
      return (await build({ stdin, alias, bundle: true, write: false, ...options })).outputFiles[0].text;
    };
    const server = await bundle(
      'import { renderToString } from "react-dom/server"; export const html = renderToString(createElement(MDXContent, { speed: 1 }));',
      { format: "cjs", packages: "external" },
    );
    const module = { exports: {} };
    new Function("module", "require", server)(module, require);
    pages.set(
      "/app.js",
      await bundle(`import { createRoot, hydrateRoot } from "react-dom/client";
    const app = (speed) => createElement(MDXContent, { speed });
    window.start = () => { window.root = ${how === "mounted" ? "createRoot(main); root.render(app(1))" : "hydrateRoot(main, app(1))"}; };
    window.update = (speed) => root.render(app(speed));`),
    );

    const problems = [];
    const page = await show(
      `<main id="main">${how === "mounted" ? "" : module.exports.html}</main><script src="/app.js"></script>`,
      (one) =>
        one
          .on("pageerror", (error) => problems.push(error))
          .on("console", (line) => line.type() === "error" && problems.push(line.text())),
    );
    // Hydration comes late, after the element has filled itself in.
    if (how === "hydrated") await frameOf(page, "fig");
    if (how !== "static") await page.evaluate(() => start());
    const frame = await frameOf(page, "fig");
    await page.getByRole("button", { name: "poke it" }).click();
    await expect
      .poll(() => received(frame, "cue"))
      .toMatchObject([{ name: "start", params: { fast: true } }, { name: "poke" }]);
    expect(await frame.evaluate(() => innerHeight)).toBe(140);
    if (how !== "static") {
      await page.evaluate(() => update(2));
      await expect
        .poll(async () => (await received(frame, "props")).map(({ props }) => props.speed))
        .toEqual([1, 2]);
      await say(frame, { type: "event", name: "hit" });
      await expect.poll(() => page.evaluate(() => window.said)).toBe("hit");
    }
    expect(problems).toEqual([]);
  },
);
