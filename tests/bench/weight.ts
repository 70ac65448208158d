import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { projectPath } from "../../server/base/project.ts";
import { row, withPage, withServer } from "./measure.ts";

const visual = '<Visual id="bench" />\n\n';
const slider = `---\nstate: { n: 1 }\n---\n\n${visual}<Slider bind="n" label="N" />\n\n{n}\n\n`;
const articles = [
  ["visuals", visual, 15],
  ["a story", `<Scrolly>\n\n${visual}<Step>One</Step>\n\n</Scrolly>`, 12],
  ["state and a slider", slider, 22],
  ["state and no control", slider.replace(/<Slider.*/, ""), 22],
  ["a slider and a question", `${slider}<Question prompt="Why?" answer="So" />`, 35],
];

/** All the script that Chromium fetches for a page, gzipped. */
export function weight() {
  return withServer((server) =>
    withPage(async (page) => {
      const rows = [];
      for (const [index, [name, source, aim]] of articles.entries()) {
        await server.publish(`a${index}`, source);
        const paths = new Set();
        const note = (request) => request.url().endsWith(".js") && paths.add(new URL(request.url()).pathname);
        await page.on("request", note).goto(`${server.url}/articles/a${index}`);
        await page.waitForSelector('[data-state="ready"] iframe');
        page.off("request", note);
        const sizes = [...paths].map((path) => gzipSync(readFileSync(projectPath(`dist${path}`))).length);
        rows.push(
          row(`Script with ${name}, beside its aim`, sizes.reduce((a, b) => a + b) / 1000, aim, "kB", {
            most: 1,
          }),
        );
      }
      return rows;
    }),
  );
}
