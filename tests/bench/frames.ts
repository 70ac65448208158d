import { readFileSync } from "node:fs";
import { projectPath } from "../../server/base/project.ts";
import { countBytes } from "../support/counting-proxy.ts";
import { recorder } from "../support/packs.ts";
import { inTurns, row, withPage, withServer } from "./measure.ts";

const ready = '[data-state="ready"] iframe';
const read = (path) => readFileSync(projectPath(path));

function busy() {
  const start = performance.now();
  const svg = document.body.appendChild(document.createElementNS("http://www.w3.org/2000/svg", "svg"));
  for (let i = 0; i < 2000; i++) svg.append(document.createElementNS(svg.namespaceURI, "circle"));
  for (let frame = 0; frame < 10; frame++)
    for (const dot of svg.children) {
      dot.setAttribute("cx", frame);
      dot.style.opacity = frame / 10;
    }
  // The prelude's observer runs before this does.
  return Promise.resolve().then(() => {
    svg.remove();
    return performance.now() - start;
  });
}

/** What a frame costs: bytes on a second view, and the prelude's share of a script's time. */
export function frames() {
  return withServer((server) =>
    withPage(async (page) => {
      const starter = await server.upload(
        new Uint8Array(await (await server.get("/starter.zip")).arrayBuffer()),
      );
      await server.addPack(
        { name: "template" },
        {
          "index.html": read("packs/templates/plain/index.html"),
          "main.js": read("packs/templates/plain/main.js"),
          "style.css": read("packs/templates/common/style.css"),
          "cuebook-sdk.js": read("dist/sdk/cuebook-sdk.js"),
        },
      );
      const three = (name) => read(`node_modules/three/build/${name}`);
      await server.addPack(
        { name: "three" },
        {
          "index.html": `<script type="module">import "./three.module.js"; parent.postMessage({ type: "ready" }, "*")</script>`,
          "three.module.js": three("three.module.js"),
          "three.core.js": three("three.core.js"),
        },
      );
      const rows = [];
      const proxy = await countBytes(server.url, "/packs/");
      try {
        for (const [name, id] of [
          ["the starter", starter.body.name],
          ["the template, with two scripts and a stylesheet", "template"],
          ["three.js, as modules", "three"],
        ]) {
          await server.publish(id, `<Visual id="${id}" />`);
          const view = async () => {
            await page.goto(`${proxy.url}/articles/${id}`);
            await page.waitForSelector(ready);
            await page.goto("about:blank");
            return proxy.take();
          };
          const first = await view();
          rows.push(
            row(`Pack bytes on a repeat view, beside the first: ${name}`, await view(), first, "bytes", {
              most: 0,
            }),
          );
        }
      } finally {
        await proxy.stop();
      }

      // A srcdoc frame has no prelude, and shares the pack's thread.
      await server.addPack(
        { name: "busy" },
        { "index.html": `${recorder()}<iframe srcdoc="<body>"></iframe>` },
      );
      await server.publish("busy", '<Visual id="busy" />');
      await page.goto(`${server.url}/articles/busy`);
      const frame = await (await page.waitForSelector(ready)).contentFrame();
      const inner = await (await frame.waitForSelector("iframe")).contentFrame();
      const [ours, peer] = await inTurns(15, ...[frame, inner].map((one) => () => one.evaluate(busy)));
      return [
        ...rows,
        row("20,000 changes to SVG under the prelude, beside none", ours, peer, "ms", { most: 2 }),
      ];
    }),
  );
}
