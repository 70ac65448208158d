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
  expect(responsesIn(store).sort()).toEqual([..."abcdef"]);
  store.answer = undefined;
  await site.api("POST", "/api/outbox/retry");
  await expect.poll(() => responsesIn(store).sort()).toEqual([..."abcdef", "poison"]);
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

test.each([
  ["a web page", () => new Response("<html>Welcome</html>")],
  ["an empty list", () => Response.json([])],
  ["202", () => new Response(null, { status: 202 })],
])("%s is no proof that anything was stored", async (_, answer) => {
  const { store, site } = await setUp();
  store.answer = answer;
  await record(site, "a", "b");
  await expect
    .poll(outbox(site))
    .toMatchObject({ waiting: 2, problem: expect.stringContaining("CUEBOOK_LRS_URL") });
  store.answer = () => new Response(null, { status: 204 });
  await site.api("POST", "/api/outbox/retry");
  await expect.poll(outbox(site)).toMatchObject({ waiting: 0 });
});

test("a statement that alone makes the store fail is set aside, but none is while all fail", async () => {
  const { store, site } = await setUp();
  store.answer = () => status(500);
  await record(site, "poison", "a", "b", "c");
  await expect.poll(() => store.requests.length).toBeGreaterThan(3);
  expect(await outbox(site)()).toMatchObject({ waiting: 4, refused: 0 });
  store.answer = (batch) => batch.some(({ result }) => result.response === "poison") && status(500);
  await expect.poll(outbox(site)).toMatchObject({ waiting: 0, refused: 1 });
  expect(responsesIn(store).sort()).toEqual([..."abc"]);
});

test.each([
  ["X-Experience-API-Version is not supported", 1],
  ["Bad request", 5],
])("400 %j to every request pauses, and names the setting", async (words, most) => {
  const { store, site } = await setUp();
  store.answer = () => new Response(words, { status: 400 });
  await record(site, ...Array(50).fill("a"));
  await expect
    .poll(outbox(site))
    .toMatchObject({ waiting: 50, refused: 0, problem: expect.stringContaining("CUEBOOK_LRS_VERSION") });
  expect(store.requests.length).toBeLessThanOrEqual(most);
});

test("Retry-After may be a date", async () => {
  const { store, site } = await setUp();
  const then = new Date(Date.now() + 1_800_000);
  store.answer = () => new Response("", { status: 503, headers: { "Retry-After": then.toUTCString() } });
  await record(site, "a");
  await expect
    .poll(async () => Math.abs(Date.parse((await outbox(site)()).retryAt) - then))
    .toBeLessThan(60_000);
});

test("what a store would choke on is cleaned or refused, and every valid duration passes", async () => {
  const { store, site } = await setUp();
  const good = ["PT1.5M", "PT0.5H", "P1DT2H0,5S", "P2W", "P0.5D", "P1.5W"].map((duration) => ({ duration }));
  const bad = [
    ...["P", "PT", "PT1.5H2M", "P1W2D", "90"].map((duration) => ({ duration })),
    ...["level", "https://example.com/a b", " urn:x", "https://example.com/%"].map((key) => ({
      extensions: { [key]: 1 },
    })),
  ];
  const text = {
    response: "a\0b\ud83d \\u0000 😀",
    extensions: { "https://example.com/é": { "k\0": ["\udc00"] } },
  };
  const reports = [...bad, ...good, text].map((result) => ({ verb: "answered", result }));
  const { body } = await site.anonymous("POST", "/api/articles/lesson/statements/batch", { reports });
  expect(body.refused.map(({ index }) => index)).toEqual([...bad.keys()]);
  await expect.poll(() => store.stored.size).toBe(good.length + 1);
  expect(
    [...store.stored.values()]
      .map(({ result }) => result.duration)
      .join(" ")
      .trim(),
  ).toBe("PT1M30S PT0H1800S P1DT2H0.5S P2W P0DT43200S P7DT302400S");
  expect([...store.stored.values()].at(-1).result).toEqual({
    response: "a\ufffdb\ufffd \\u0000 😀",
    extensions: { "https://example.com/é": { "k\ufffd": ["\ufffd"] } },
  });
});

test("an admin sends a span again, and an account is one Agent on articles from before CUEBOOK_URL", async () => {
  const { store, site, start } = await setUp();
  await site.stop();
  const named = await start({ CUEBOOK_URL: "https://articles.example.com" });
  await named.publish("later", "Text");
  await named.api("POST", "/api/articles/lesson/statements", { verb: "experienced" });
  await expect.poll(outbox(named)).toMatchObject({ waiting: 0 });
  const from = new Date().toISOString();
  await named.api("POST", "/api/articles/later/statements", { verb: "experienced" });
  await expect.poll(outbox(named)).toMatchObject({ waiting: 0 });
  const [first, second] = store.stored.values();
  expect(first.actor).toEqual(second.actor);

  store.stored.clear();
  expect((await named.api("POST", "/api/outbox/resend", { from })).body).toEqual({ queued: 1 });
  await expect.poll(() => [...store.stored.values()]).toEqual([second]);
  expect(
    (await named.api("POST", "/api/outbox/resend", { from: "2020-01-01T00:00:00+02:00", to: from })).body,
  ).toEqual({ queued: 1 });
});
