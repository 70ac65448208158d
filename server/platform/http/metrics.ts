/** What an operator watches: figures for Prometheus, and at the debug level a line for each request. */
import type { RequestListener } from "node:http";
import type { LimitFunction } from "p-limit";
import type { Logger } from "pino";
import { Counter, collectDefaultMetrics, Gauge, Histogram, Registry } from "prom-client";

const areas = ["packs", "articles", "api", "assets", "media", "embed", "admin"];

let ofProcess: Registry | undefined;

export interface Metrics {
  watch(next: RequestListener): RequestListener;
  read(): Promise<string>;
}

export function createMetrics(log: Logger, intake: LimitFunction): Metrics {
  const registers = [new Registry()];
  /** Plain counts, since a labelled counter costs a tenth of the time of a cached answer. */
  const counts = new Map([...areas, "other"].map((area) => [area, [0, 0, 0, 0, 0, 0]]));
  new Counter({
    name: "cuebook_requests_total",
    help: "Requests answered",
    labelNames: ["area", "status"],
    registers,
    collect() {
      this.reset();
      for (const [area, byClass] of counts)
        for (const [hundreds, count] of byClass.entries())
          if (count) this.inc({ area, status: `${hundreds}xx` }, count);
    },
  });
  const seconds = new Histogram({
    name: "cuebook_request_seconds",
    help: "Time taken by requests that were not answered at once from memory",
    labelNames: ["area"],
    registers,
  });
  new Gauge({
    name: "cuebook_uploads_waiting",
    help: "Uploads being taken in, or waiting to be",
    registers,
    collect() {
      this.set(intake.activeCount + intake.pendingCount);
    },
  });

  return {
    watch: (next) => (request, response) => {
      const started = performance.now();
      const url = request.url ?? "";
      const area = areas.find((name) => url.startsWith(name, 1)) ?? "other";
      const count = (): void => {
        const [byClass = [], hundreds] = [counts.get(area), Math.floor(response.statusCode / 100)];
        byClass[hundreds] = (byClass[hundreds] ?? 0) + 1;
        if (!log.isLevelEnabled("debug")) return;
        // A query, or the name of a reader's file, may be a secret.
        const path = url.replace(/\?.*/, "").replace(/\/files\/.*/, "/files/…");
        log.debug(
          {
            method: request.method,
            path,
            status: response.statusCode,
            ms: Math.round(performance.now() - started),
          },
          "request",
        );
      };
      next(request, response);
      if (response.writableEnded) return count();
      response.once("close", () => {
        seconds.observe({ area }, (performance.now() - started) / 1000);
        count();
      });
    },
    read() {
      if (!ofProcess) {
        ofProcess = new Registry();
        collectDefaultMetrics({ register: ofProcess });
      }
      return Registry.merge([ofProcess, ...registers]).metrics();
    },
  };
}
