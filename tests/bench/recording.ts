import { writeFileSync } from "node:fs";
import { inTurns, row, withServer } from "./measure.ts";
import { requestsPerSecond } from "./serving.ts";

/** Every batch is a new reader's, from an address of their own, and all are about one article. */
export function recording() {
  return withServer(
    async (server, folder) => {
      await server.publish("read", '<Visual id="bench" widget="ww_0" />');
      const rows = [];
      for (const size of [2, 10]) {
        const body = { reports: Array(size).fill({ widget: "ww_0", verb: "interacted" }) };
        const path = "/api/articles/read/statements/batch";
        const receipt = (await server.api("POST", path, body)).body;
        if (!receipt.recording || receipt.refused.length > 0) throw new Error(JSON.stringify(receipt));
        writeFileSync(
          `${folder}/post.lua`,
          `request = function()
            local from = "10.0." .. math.random(255) .. "." .. math.random(255)
            return wrk.format("POST", nil, { ["Content-Type"] = "application/json", ["X-Forwarded-For"] = from }, [[${JSON.stringify(body)}]])
          end`,
        );
        const [ours, peer] = await inTurns(
          5,
          () => requestsPerSecond(server.url + path, "-c128", `-s${folder}/post.lua`),
          () => requestsPerSecond(`${server.url}/healthz`, "-c128"),
        );
        rows.push(
          row(`Recording batches of ${size}, beside /healthz`, ours, peer, "requests/s", { least: 0.2 }),
        );
      }
      return rows;
    },
    { CUEBOOK_PROXIES: "1" },
  );
}
