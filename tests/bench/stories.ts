import { addMedia } from "../support/exports.ts";
import { row, withPage, withServer } from "./measure.ts";

/** Lines, dots and a map's points, each of 5,000 rows, with every step changing the picture. */
export function stories() {
  return withServer(async (server) => {
    const lines = Array.from({ length: 5000 }, (_, at) =>
      [
        at,
        `s${at % 5}`,
        Math.sin(at / 90) * 50 + (at % 37),
        Math.sin(at) * 70,
        Math.cos(at * 1.7) * 170,
      ].join(),
    );
    const src = await addMedia(server, `x,name,y,lat,lon\n${lines.join("\n")}`);
    const steps = (shows) =>
      shows.map((show) => `<Step show={${JSON.stringify(show)}}>Words</Step>`).join("\n");
    const charts = ["line", "scatter"].map(
      (type) =>
        `<Chart type="${type}" src="${src}" y="y" series="name" />\n\n${steps([{}, { highlight: "s1" }, { xMin: 4000 }])}`,
    );
    await server.publish(
      "steps",
      `<Scrolly>\n\n${charts.join("\n\n")}\n\n<Map src="${src}" />\n\n${steps([{}, { focus: "Brazil" }, { focus: "India" }])}\n\n</Scrolly>`,
    );
    return withPage(async (page) => {
      await page.goto(`${server.url}/articles/steps`);
      await page.waitForSelector(".cb-step[data-current]");
      const longest = await page.evaluate(async () => {
        const channel = new MessageChannel();
        let [most, last] = [0, performance.now()];
        channel.port1.onmessage = () => {
          [most, last] = [Math.max(most, performance.now() - last), performance.now()];
          channel.port2.postMessage(0);
        };
        await new Promise((done) => setTimeout(done, 1000));
        last = performance.now();
        channel.port2.postMessage(0);
        for (const step of document.querySelectorAll(".cb-step")) {
          step.scrollIntoView({ behavior: "instant" });
          await new Promise((done) => setTimeout(done, 1300));
        }
        return most;
      });
      return [
        row("The longest task in nine changes of step on 5,000 rows, beside a long task", longest, 50, "ms", {
          most: 1,
        }),
      ];
    });
  });
}
