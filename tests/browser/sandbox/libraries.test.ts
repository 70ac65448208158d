import { mkdir, mkdtemp, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { build } from "vite";
import { expect, onTestFinished, test } from "vitest";
import { projectPath } from "../../../server/base/project.ts";
import { fromPackage, greenPng, greenShare } from "../../support/samples.ts";
import { useSite } from "../../support/site.ts";
import { inFirefox, showPack, useTab } from "../../support/tab.ts";

const site = useSite();
const tab = useTab();

async function buildWithVite(sources, config = {}) {
  const root = await mkdtemp(join(tmpdir(), "cuebook-vite-"));
  onTestFinished(() => rm(root, { recursive: true }));
  for (const [path, content] of Object.entries(sources)) {
    await mkdir(dirname(join(root, path)), { recursive: true });
    await writeFile(join(root, path), content);
  }
  const { output } = await build({
    root,
    configFile: false,
    logLevel: "error",
    build: { write: false },
    ...config,
  });
  return Object.fromEntries(output.map(({ fileName, code, source }) => [fileName, code ?? source]));
}

/** Each pack paints green only once all that it loads has arrived. */
async function expectDrawn(name, files) {
  await showPack(site, tab, name, files);
  await expect.poll(() => greenShare(tab)).toBeGreaterThan(0.1);
  expect(await tab.problems()).toEqual([]);
}

test.each([
  ["vite-root", "/"],
  ["vite-folder", "/my-repo/"],
])("%s: a Vite build with a lazy chunk, its stylesheet, an image and a worker", async (name, base) => {
  const files = await buildWithVite(
    {
      "index.html": '<!doctype html><div id="app"></div><script type="module" src="/src/main.js"></script>',
      "src/main.js": `const worker = new Worker(new URL("./worker.js", import.meta.url), { type: "module" });
        worker.onmessage = async ({ data }) => (await import("./lazy.js")).draw(data);
        worker.postMessage(100);`,
      "src/worker.js": "onmessage = ({ data }) => postMessage(data * 2);",
      "src/lazy.js": `import "./lazy.css";
        export const draw = (height) => { document.getElementById("app").style.height = height + "px"; };`,
      "src/lazy.css": "#app { background: url(./dot.png?no-inline) }",
      "src/dot.png": greenPng,
    },
    { base },
  );
  expect(files["index.html"]).toContain(`src="${base}assets/`);
  expect(Object.keys(files).filter((path) => /lazy.*js|lazy.*css|worker|dot/.test(path))).toHaveLength(4);
  await expectDrawn(name, files);
});

// Headless Firefox has no WebGL without a graphics driver.
test.skipIf(inFirefox)("three.js with a texture", async () => {
  const files = await buildWithVite(
    {
      "index.html": `<!doctype html><body><script type="module">
        import * as THREE from "three";
        const map = await new THREE.TextureLoader().loadAsync("/textures/dot.png");
        const renderer = new THREE.WebGLRenderer();
        renderer.setSize(280, 280);
        document.body.append(renderer.domElement);
        const scene = new THREE.Scene().add(new THREE.Mesh(new THREE.PlaneGeometry(2, 2), new THREE.MeshBasicMaterial({ map })));
        renderer.render(scene, new THREE.OrthographicCamera(-1, 1, 1, -1, -1, 1));
      </script>`,
    },
    { resolve: { alias: { three: projectPath("node_modules/three") } } },
  );
  await expectDrawn("three", { ...files, "textures/dot.png": greenPng });
});

test("D3 loading a CSV", () =>
  expectDrawn("d3", {
    "d3.min.js": fromPackage("d3/dist/d3.min.js"),
    "data/bars.csv": "width,colour\n400,#00ff00\n500,#00ff00\n",
    "index.html": `<!doctype html><body><script src="d3.min.js"></script><script>
      d3.csv("data/bars.csv", d3.autoType).then((rows) =>
        d3.select("body").append("svg").attr("width", 500).attr("height", 250).selectAll("rect").data(rows).join("rect")
          .attr("y", (_, i) => i * 120).attr("height", 100).attr("fill", (row) => row.colour)
          .transition().attr("width", (row) => row.width));
    </script>`,
  }));

test("a Lottie animation with an image", () => {
  const opacity = {
    a: 1,
    k: [
      { t: 0, s: [0], h: 1 },
      { t: 5, s: [100], h: 1 },
    ],
  };
  const layer = { ty: 2, refId: "dot", ip: 0, op: 99, st: 0, ks: { o: opacity } };
  const assets = [{ id: "dot", w: 100, h: 100, u: "images/", p: "dot.png" }];
  return expectDrawn("lottie", {
    "lottie.min.js": fromPackage("lottie-web/build/player/lottie.min.js"),
    "images/dot.png": greenPng,
    "fade.json": JSON.stringify({
      v: "5.7.0",
      fr: 30,
      ip: 0,
      op: 10,
      w: 100,
      h: 100,
      assets,
      layers: [layer],
    }),
    "index.html": `<!doctype html><div id="box" style="height: 280px"></div><script src="lottie.min.js"></script>
      <script>lottie.loadAnimation({ container: box, path: "fade.json", loop: false })</script>`,
  });
});
