// @module-tag slow
import { once } from "node:events";
import { serve } from "@hono/node-server";
import { expect, onTestFinished, test } from "vitest";
import { createApp, defineHandlers } from "../../../server/index.ts";
import { createDesk } from "../../support/cli.ts";
import { openTab } from "../../support/live.ts";
import { clientOf, createStorage, startSite, token } from "../../support/site.ts";

const article = '<Button handler="greet">Go</Button> {said}';
const module = (words) =>
  `export const state = { said: "" };\nexport const handlers = { greet({ state }: any) { state.said = "${words}"; } };`;

async function greet(site) {
  const tab = await openTab(site, "hello");
  await tab.call("greet");
  return tab.state.said;
}

test("createApp takes handlers, and their sockets come in through upgrade", async () => {
  const storage = await createStorage();
  onTestFinished(storage.remove);
  const app = await createApp({
    settings: { ...storage.env, CUEBOOK_EXAMPLES: false, CUEBOOK_ADMIN_TOKEN: token },
    handlers: defineHandlers({
      state: { said: "" },
      handlers: { greet: ({ state }) => (state.said = "mounted") },
    }),
  });
  const server = serve({ fetch: app.fetch, hostname: "127.0.0.1", port: 0 }).on("upgrade", app.upgrade);
  onTestFinished(() => app.close().then(() => void server.close().closeAllConnections()));
  await once(server, "listening");
  const site = clientOf(`http://127.0.0.1:${server.address().port}`);
  await site.publish("hello", article);
  expect(await greet(site)).toBe("mounted");
});

test("dev loads the handlers again after a save, and keeps the last good ones", async () => {
  const desk = createDesk(undefined, { CUEBOOK_HANDLERS: "code/handlers.ts" });
  desk.write({ "hello.mdx": article, "code/handlers.ts": module("first") });
  const dev = await desk.start("dev hello.mdx --port 0");
  expect(await greet(dev)).toBe("first");

  desk.write({ "code/handlers.ts": module("second") });
  await expect.poll(dev.output).toContain("Reloaded.");
  expect(await greet(dev)).toBe("second");

  desk.write({ "code/handlers.ts": "export const handlers = {" });
  await expect.poll(dev.output).toMatch(/handlers\.ts cannot be loaded[\s\S]*Kept the last good state/);
  expect(await greet(dev)).toBe("second");
});

test("backup and restore copy a running site, and overwrite nothing", async () => {
  const desk = createDesk();
  const site = await startSite({ CUEBOOK_DATA: desk.path("data") });
  onTestFinished(site.stop);
  await site.publish("kept", "Kept words.");
  await desk.ok("backup site.backup");
  expect(await desk.run("backup site.backup")).toMatchObject({
    code: 1,
    err: expect.stringContaining("exists"),
  });
  expect(await desk.run("restore site.backup")).toMatchObject({
    code: 1,
    err: expect.stringContaining("not empty"),
  });

  await desk.ok("restore site.backup --data copy");
  const copy = await startSite({ CUEBOOK_DATA: desk.path("copy") });
  onTestFinished(copy.stop);
  expect(await copy.html("/articles/kept")).toContain("Kept words.");
});
