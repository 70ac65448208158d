/** The page of `cuebook dev`, in front of a scratch site. */
import type { EventEmitter } from "node:events";
import { Hono } from "hono";
import { streamSSE } from "hono/streaming";
import type { DevState } from "../../../schemas/dev.ts";
import { composeApp } from "../../app/compose.ts";
import { dashboardPage } from "../../platform/http/dashboard-page.tsx";
import { sendPage } from "../../platform/http/send-page.ts";
import type { Scratch } from "./scratch.ts";
import type { Front } from "./vite-front.ts";

export type News = EventEmitter<{ state: [] }> & { state?: DevState };

export function devRoutes({ site, token }: Scratch, news: News, front?: Front): Hono {
  const { assets } = site.build;
  const inner = composeApp(site);
  const page = dashboardPage(assets, "Workbench · Cuebook", "dev.js");

  const app = new Hono();
  // Here a version's files do change.
  app.use("/packs/*", async (c, next) => {
    await next();
    c.res.headers.set("Cache-Control", "no-store");
  });
  if (front) app.get("/packs/*", front.serve(site));
  return app
    .get("/", async (c) => sendPage(site.settings, c, await page, { frames: "/admin/preview" }))
    .get("/dev/events", (c) =>
      streamSSE(c, async (stream) => {
        const tell = (): unknown => stream.writeSSE({ data: JSON.stringify(news.state), retry: 1000 });
        news.on("state", tell);
        if (news.state) tell();
        await new Promise<void>((closed) => stream.onAbort(closed));
        news.off("state", tell);
      }),
    )
    .post("/api/media", (c) => {
      // The property panel uploads files, which is the one thing here that needs an account.
      const headers = new Headers(c.req.raw.headers);
      headers.set("Authorization", `Bearer ${token}`);
      const init = { method: "POST", headers, body: c.req.raw.body, duplex: "half" };
      return inner.fetch(new Request(c.req.url, init), c.env);
    })
    .all("*", (c) => inner.fetch(c.req.raw, c.env));
}
