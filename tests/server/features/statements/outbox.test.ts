// @module-tag slow
import { expect, onTestFinished, test } from "vitest";
import { waitAfter } from "../../../../server/features/statements/outbox.ts";
import { never } from "../../../support/model.ts";
import { startRecordStore } from "../../../support/record-store.ts";
import { createStorage, startSite } from "../../../support/site.ts";

async function setUp() {
  const [store, storage] = [await startRecordStore(), await createStorage()];
  onTestFinished(storage.remove);
  async function start(env = {}) {
    const site = await startSite({ ...storage.env, ...store.env, ...env });
    let stopping;
    const stop = () => (stopping ??= site.stop());
    onTestFinished(stop);
    return { ...site, stop };
  }
  const site = await start();
  await site.publish("lesson", "Text");
  return { store, site, start };
}

const record = (site, ...responses) =>
  site.anonymous("POST", "/api/articles/lesson/statements/batch", {
    reports: responses.map((response) => ({ verb: "answered", result: { response } })),
  });
const outbox = (site) => async () => (await site.api("GET", "/api/outbox")).body;
const responsesIn = (store) => [...store.stored.values()].map(({ result }) => result.response);
const status = (code) => new Response("No", { status: code });

test("after an outage the same batch is sent again, unchanged", async () => {
  const { store, site } = await setUp();
  store.answer = () => store.requests.length === 1 && status(503);
  await record(site, "a", "b");
  await expect.poll(outbox(site)).toMatchObject({ waiting: 0, problem: null });
  expect(responsesIn(store)).toEqual(["a", "b"]);
  expect(store.requests[1]).toMatchObject({
    batch: store.requests[0].batch,
    path: "/xapi/statements",
    headers: { authorization: `Basic ${btoa("key:secret")}`, "x-experience-api-version": "1.0.3" },
  });
});

test("a poisoned batch is split until the poison is alone, which an admin can send again", async () => {
  const { store, site } = await setUp();
  const faults = { poison: 400, known: 409 };
  store.answer = (batch) => {
    const fault = batch.length > 6 ? 413 : batch.map(({ result }) => faults[result.response]).find(Boolean);
    return fault && status(fault);
  };
  await record(site, "a", "b", "poison", "c", "d", "known", "e", "f");
  await expect
    .poll(outbox(site))
    .toMatchObject({ waiting: 0, refused: 1, refusals: [{ reason: "The record store answered 400. No" }] });
  expect(responsesIn(store)).toEqual([..."abcdef"]);
  store.answer = undefined;
  await site.api("POST", "/api/outbox/retry");
  await expect.poll(() => responsesIn(store)).toEqual([..."abcdef", "poison"]);
});

test("a wrong key pauses forwarding, and a restart with the right one resumes it", async () => {
  const { store, site, start } = await setUp();
  store.answer = () => store.requests.at(-1).headers.authorization !== "Bearer right" && status(401);
  await record(site, "a");
  await expect
    .poll(outbox(site))
    .toMatchObject({ waiting: 1, problem: expect.stringContaining("CUEBOOK_LRS_AUTH") });
  expect(Date.parse((await outbox(site)()).retryAt) - Date.now()).toBeGreaterThan(600_000);
  await site.stop();
  await start({ CUEBOOK_LRS_AUTH: "Bearer right" });
  await expect.poll(() => responsesIn(store)).toEqual(["a"]);
  expect(store.requests).toHaveLength(2);
});

test("a batch under way at a restart is sent again", async () => {
  const { store, site, start } = await setUp();
  store.answer = () => store.requests.length === 1 && never;
  await record(site, "a");
  await expect.poll(() => store.requests).toHaveLength(1);
  await site.stop();
  await start();
  await expect.poll(() => responsesIn(store)).toEqual(["a"]);
  expect(store.requests[1].batch).toEqual(store.requests[0].batch);
});

test("two servers send each statement once, and take over a dead server's lease when it lapses", async () => {
  const { store, site, start } = await setUp();
  const other = await start();
  const held_until = new Date(Date.now() + 1500).toISOString();
  await site.site.db.updateTable("outbox_lease").set({ holder: "dead", held_until }).execute();
  const times = [];
  store.answer = () => void times.push(new Date().toISOString());
  await Promise.all(
    [site, other, site, other, site, other].map((one) => record(one, ...Array(50).fill("a"))),
  );
  await expect.poll(outbox(site)).toMatchObject({ waiting: 0 });
  expect([store.stored.size, store.requests.flatMap(({ batch }) => batch).length]).toEqual([300, 300]);
  expect(times[0] >= held_until).toBe(true);
});

test("waits double up to five minutes, or are as long as the store asks", () => {
  expect([1, 2, 3, 2000].map((failures) => waitAfter({ outcome: "failed" }, failures))).toEqual([
    1, 2, 4, 300,
  ]);
  expect(waitAfter({ outcome: "failed", retryAfterSeconds: 90 }, 1)).toBe(90);
});
