// @module-tag slow
import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import fc from "fast-check";
import { beforeAll, expect, onTestFinished, test } from "vitest";
import { z } from "zod";
import { projectPath } from "../../../../server/base/project.ts";
import { changesBetween } from "../../../../server/features/live/changes.ts";
import { defineHandlers } from "../../../../server/platform/handlers/define.ts";
import { loadModule, prepareModule } from "../../../../server/platform/handlers/module.ts";
import { applyChanges } from "../../../../viewer/page/reactive/live.ts";
import { openTab } from "../../../support/live.ts";
import { createStorage, startSite, useSite } from "../../../support/site.ts";

const site = useSite({ CUEBOOK_LOG: "silent" });
let gate;
const closeGate = () => {
  gate = {};
  gate.promise = new Promise((resolve) => Object.assign(gate, { resolve }));
};
let made = 0;

const definition = defineHandlers({
  state: {
    _answer: "SECRET-42",
    quiz: { _key: "SECRET-KEY", tries: 0 },
    score: 0,
    double: 0,
    log: [],
    seen: null,
    level: 1,
    echo: 0,
  },
  serverOnly: ["score"],
  calculated: { double: (state) => state.score * 2 },
  subscriptions: { level: ({ state, payload }) => Object.assign(state, { echo: payload.previous }) },
  middleware: [
    async ({ name, context }, next) => (name === "blocked" ? context.refuse("Not today.") : next()),
  ],
  handlers: {
    check: {
      payload: z.object({ guess: z.number() }),
      run: ({ state }) => [state.quiz.tries++, state.score++],
    },
    look: ({ state, context: { article, widget, event, item, user } }) =>
      Object.assign(state, { seen: { article, widget, event, item, user: user?.name, typed: state.typed } }),
    async slow({ state, payload }) {
      state.log.push(`start ${payload}`);
      await gate.promise;
      state.log.push(`end ${payload}`);
    },
    fails({ state }) {
      state.score = 99;
      throw new Error(state._answer);
    },
    hangs: { seconds: 0.3, run: ({ state }) => new Promise(() => state.log.push("half")) },
    swells: ({ state }) => state.log.push("x".repeat(300_000)),
    staff: { role: "author", run: ({ state }) => state.score++ },
    report: async ({ context }) =>
      context.download({
        name: "ré\nport.csv",
        content: `made ${await context.cached("k", 60, () => ++made)}`,
      }),
    blocked() {},
    unnamed: ({ state }) => state.score++,
  },
});
const source = `---\ntitle: Live\nstate: { typed: "" }\n---\n{score}\n\n${Object.keys(definition.handlers)
  .filter((name) => name !== "unnamed")
  .map((name) => `<Button handler="${name}" />`)
  .join("\n")}`;

beforeAll(async () => {
  site.site.handlers.current = prepareModule(definition);
  expect((await site.publish("live", source)).warnings).toEqual([]);
});

test("a handler gets state, payload and context; changes at any depth arrive, and secrets never do", async () => {
  const tab = await openTab(site, "live", { cookie: (await site.addUser("Learner")).cookie });
  expect((await tab.call("check", { guess: "1" })).error).toContain("must be a number");
  await tab.call("check", { guess: 1 });
  await tab.set({ typed: "hello", level: 5 });
  await tab.call("look", undefined, { widget: "ww_1-3", item: { a: 1 } });
  expect(tab.state).toMatchObject({
    quiz: { tries: 1 },
    score: 1,
    double: 2,
    echo: 1,
    seen: {
      article: { slug: "live", title: "Live" },
      widget: "ww_1-3",
      event: "click",
      item: { a: 1 },
      user: "Learner",
      typed: "hello",
    },
  });
  await tab.call("fails");
  expect(
    tab.raw +
      (await site.html("/articles/live")) +
      JSON.stringify((await site.api("GET", "/api/articles/live")).body),
  ).not.toMatch(/SECRET|_answer|_key/);
});

test.each([
  { _answer: "x" },
  { quiz: { tries: 0, _key: "x" } },
  { quiz: 1 },
  { score: 5 },
  { double: 5 },
  { typed: 5 },
  { unknown: 1 },
  { log: [{ _planted: 1 }] },
])("a browser cannot set %j", async (values) => {
  const tab = await openTab(site, "live");
  const before = structuredClone(tab.state);
  expect((await tab.set(values)).error).toMatch(/Only the server|cannot hold/);
  expect(tab.state).toEqual(before);
});

test("setting an object keeps the secrets inside it", async () => {
  const tab = await openTab(site, "live");
  expect(await tab.set({ quiz: { tries: 777 } })).toEqual({});
  const { state } = await site.site.db
    .selectFrom("live_states")
    .select("state")
    .where("state", "like", "%777%")
    .executeTakeFirst();
  expect(JSON.parse(state).quiz).toEqual({ tries: 777, _key: "SECRET-KEY" });
});

test.each([
  ["fails", "error on the server"],
  ["hangs", "took longer"],
  ["swells", "too large"],
  ["staff", "Sign in"],
  ["blocked", "Not today."],
  ["unnamed", "no handler"],
  ["constructor", "no handler"],
])("%s says why, and leaves state as it was", async (handler, words) => {
  const tab = await openTab(site, "live");
  expect((await tab.call(handler)).error).toContain(words);
  expect(tab.state).toMatchObject({ score: 0, log: [] });
});

test("a reader's events wait their turn, even across a reconnect, run once, and hold up nobody else", async () => {
  closeGate();
  const tab = await openTab(site, "live");
  for (const payload of ["a", "b"]) tab.post({ type: "call", handler: "slow", payload });
  await expect.poll(() => tab.state.log).toEqual(["start a"]);
  expect(await (await openTab(site, "live")).call("check", { guess: 1 })).toEqual({});
  tab.socket.terminate();
  const again = await openTab(site, "live", { cookie: tab.cookie });
  expect(again.state.log).toEqual(["start a"]);
  for (const payload of ["a", "b", "c"]) again.post({ type: "call", handler: "slow", payload });
  gate.resolve();
  await again.finished(3);
  expect(again.state.log).toEqual(["a", "b", "c"].flatMap((name) => [`start ${name}`, `end ${name}`]));
});

test("only this site's pages, and only those who may read the article, are let in", async () => {
  await site.publish("club", source, { access: "members" });
  await site.publish("plain", "Words.");
  await expect(openTab(site, "live", { origin: "https://other.example" })).rejects.toThrow("403");
  await expect(openTab(site, "live", { origin: "null" })).rejects.toThrow("403");
  await expect(openTab(site, "club")).rejects.toThrow("401");
  await expect(openTab(site, "plain")).rejects.toThrow("404");
  const author = await site.addUser("Writer", "author");
  const tab = await openTab(site, "club", { cookie: author.cookie });
  expect(await tab.call("staff")).toEqual({});
  await author.api("DELETE", "/api/session");
  tab.post({ type: "call", handler: "staff" });
  expect(await new Promise((resolve) => tab.socket.on("close", resolve))).toBe(4403);
});

test("a handler hands over a file, and its cache is shared", async () => {
  for (const _ of [1, 2]) {
    const { download } = await (await openTab(site, "live")).call("report");
    const file = await site.get(download.url);
    expect([await file.text(), file.headers.get("Content-Disposition")]).toEqual([
      "made 1",
      "attachment; filename*=UTF-8''r%C3%A9%0Aport.csv",
    ]);
  }
});

function inFolder(files) {
  const folder = mkdtempSync(join(tmpdir(), "cuebook-handlers-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
  return folder;
}

test("a plain module loads, its state survives a restart and then expires, and a bad module stops the start", async () => {
  const folder = inFolder({
    "h.mjs": "export const state = { n: 0 }; export const handlers = { add({ state }) { state.n++; } };",
    "bad.ts": "export const nothing: number = 1;",
  });
  const storage = await createStorage();
  onTestFinished(storage.remove);
  const env = { ...storage.env, CUEBOOK_HANDLERS: join(folder, "h.mjs") };
  const first = await startSite(env);
  await first.publish("count", '{n} <Button handler="add" />');
  const tab = await openTab(first, "count");
  await tab.call("add");
  await first.stop();
  const second = await startSite(env);
  expect((await openTab(second, "count", { cookie: tab.cookie })).state).toEqual({ n: 1 });
  await second.site.db.updateTable("live_states").set({ expires_at: "2000" }).execute();
  expect((await openTab(second, "count", { cookie: tab.cookie })).state).toEqual({ n: 0 });
  await second.stop();
  await expect(loadModule(join(folder, "bad.ts"))).rejects.toThrow(
    /CUEBOOK_HANDLERS.*must export "handlers"/,
  );
  writeFileSync(env.CUEBOOK_HANDLERS, "export const handlers = { renamed() {} };");
  expect([...(await loadModule(env.CUEBOOK_HANDLERS)).handlers.keys()]).toEqual(["renamed"]);
});

test("a typo in a typed handler fails tsc", () => {
  const module = (body) => `import { z } from "zod"; import { defineHandlers } from "cuebook";
    export default defineHandlers({ state: z.object({ score: z.number().default(0) }), serverOnly: ["score"], handlers: {
      check: { payload: z.object({ guess: z.number() }), run({ state, payload }) { ${body} } },
      plain({ state }) { state.score = 0; } } });`;
  const paths = {
    cuebook: [projectPath("server/platform/handlers/define.ts")],
    zod: [projectPath("node_modules/zod/index.d.ts")],
  };
  const folder = inFolder({
    "tsconfig.json": JSON.stringify({
      compilerOptions: { strict: true, noEmit: true, skipLibCheck: true, module: "preserve", paths },
    }),
    "good.ts": module("state.score = payload.guess;"),
    "state.ts": module("state.scor = 1;"),
    "payload.ts": module("state.score = payload.gues;"),
  });
  const { stdout } = spawnSync(projectPath("node_modules/.bin/tsc"), { cwd: folder, encoding: "utf8" });
  expect(stdout.match(/^\w+\.ts/gm), stdout).toEqual(["payload.ts", "state.ts"]);
});

test("a patch turns any value into any other", () => {
  const value = fc
    .jsonValue({ maxDepth: 3, stringUnit: fc.constantFrom("a", "b") })
    .map((one) => JSON.parse(JSON.stringify(one)));
  fc.assert(
    fc.property(
      value,
      value,
      (before, after) => void expect(applyChanges(before, changesBetween(before, after))).toEqual(after),
    ),
    { seed: 1, numRuns: 1000 },
  );
  expect(changesBetween({ text: "one" }, { text: "one two" })).toEqual([["append", ["text"], " two"]]);
});
