// @module-tag slow

import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { roomOf, writePrompt } from "../../../../server/features/assistant/prompt.ts";
import { readEvents } from "../../../../viewer/assistant/events.ts";
import { modelKey, never, startModel } from "../../../support/model.ts";
import { startSite, useSite } from "../../../support/site.ts";
import { publishTides } from "../../../support/tides.ts";

const ask = (site, question, more = {}, client = site.anonymous) =>
  client("POST", "/api/articles/tides/ask", { question, ...more }, { Accept: "application/json" });
const stream = async (site, signal = undefined) =>
  readEvents(
    await site.get("/api/articles/tides/ask", {
      method: "POST",
      headers: { "Content-Type": "application/json" },
      body: JSON.stringify({ question: "Why two bulges?" }),
      signal,
    }),
  );
async function until(events, type) {
  for (;;) {
    const { value } = await events.next();
    if (!value || value.type === type) return value;
  }
}

describe("with no model", () => {
  const site = useSite();
  beforeAll(() => publishTides(site));

  test.each([
    ["What is slowing the spin?", "friction", "Tidal friction slows"],
    ["Can I drag satellites?", "ww_0", "Drag the satellite"],
    ["Is resonance simulated?", "ww_0", "A simulation of"],
    ["Who was Newton?", "cb-note-1", "Newton explained"],
    ["What are spring tides?", "spring-tides", "When the Sun"],
  ])("%s is answered with quotations", async (question, anchor, quote) => {
    const { body } = await ask(site, question);
    expect(body.sources[0]).toEqual({ anchor, quote: expect.stringContaining(quote) });
    expect(body).toMatchObject({
      mode: "quotations",
      answer: expect.stringMatching(/^These are quotations/),
    });
  });

  test.each(["How do I bake the bread?", "Why is it so?"])("%s matches nothing", async (question) => {
    expect((await ask(site, question)).body).toMatchObject({
      sources: [],
      answer: expect.stringMatching(/^Nothing in the article/),
    });
  });

  test("a follow-up with no words of its own is about the question before", async () => {
    const { body } = await ask(site, "Why?", {
      history: [{ question: "Do pilots keep tables?", answer: "" }],
    });
    expect(body.sources).toEqual([{ anchor: "friction", quote: "Harbour pilots keep printed tables." }]);
  });
});

describe.each(["openai", "anthropic"])("with a model behind the %s API", (api) => {
  let model, site;
  const start = async (env = {}) => {
    const started = await startSite({ ...model.env, ...env });
    await publishTides(started);
    return started;
  };
  beforeAll(async () => {
    model = await startModel(api);
    site = await start();
  });
  afterAll(() => Promise.all([site.stop(), model.stop()]));

  test("it is told the article, the reader's place and the earlier turns, and only true citations come back", async () => {
    model.script = [
      "They add [[spring-",
      "tides|their forces add]",
      "] and cheese melts [[friction|made of cheese]].",
    ];
    const history = [{ question: "An earlier question", answer: "An earlier answer [1]" }];
    expect(
      (await ask(site, "And then?", { history, anchor: "friction", near: "Harbour pilots" })).body,
    ).toEqual({
      mode: "model",
      answer: "They add [1] and cheese melts.",
      sources: [{ anchor: "spring-tides", quote: "their forces add" }],
    });
    const { body, headers } = model.requests.at(-1);
    expect(headers.authorization ?? headers["x-api-key"]).toContain(modelKey);
    expect(JSON.stringify(body)).toMatch(
      /two bulges.*Drag the satellite.*gravitational resonance.*hours < 12 && true.*reader is now at.*friction.*Harbour pilots.*An earlier question.*An earlier answer".*And then\?/,
    );
  });

  test("words arrive while the model is still writing, and leaving cancels its request", async () => {
    model.script = ["Because", never];
    const leaving = new AbortController();
    expect(await until(await stream(site, leaving.signal), "text")).toEqual({
      type: "text",
      text: "Because",
    });
    expect(model.requests.at(-1).signal.aborted).toBe(false);
    leaving.abort();
    await expect.poll(() => model.requests.at(-1).signal.aborted).toBe(true);
  });

  test.each([
    [401, /refused this site's key \(401\)/],
    [429, /busy/],
    [500, /an error \(500\)/],
    [["Half", { error: true }], /broke off/],
    [["Half", { cut: true }], /broke off/],
    [[], /empty answer/],
    [["Half", { end: api === "openai" ? "content_filter" : "refusal" }], /declined.*incomplete/],
    [["Half", { end: "error" }], /broke off/],
    [["\n", { end: api === "openai" ? "length" : "max_tokens" }], /reasoning.*CUEBOOK_MODEL_TOKENS/],
    ...(api === "openai"
      ? [
          [[{ refusal: true }], /declined/],
          [["<think>Hm", { end: "length" }], /reasoning/],
        ]
      : []),
  ])("%j is said plainly, without the key", async (script, message) => {
    model.script = script;
    const { status, body } = await ask(site, "Why?");
    expect([status, body.error.message]).toEqual([502, expect.stringMatching(message)]);
    expect(await until(await stream(site), "error")).toEqual({ type: "error", ...body.error });
    expect(JSON.stringify(body)).not.toContain(modelKey);
  });

  test.runIf(api === "openai")(
    "a model that wants max_completion_tokens gets it, and its thoughts are not shown",
    async () => {
      Object.assign(model, {
        script: ["<thi", "nk>Let me see.</th", "ink>\n\nBecause."],
        requests: [],
        current: true,
      });
      onTestFinished(() => void Object.assign(model, { current: false }));
      for (const _ of [1, 2]) expect((await ask(site, "Why?")).body.answer).toBe("Because.");
      expect(model.requests.map(({ body }) => body.max_completion_tokens)).toEqual([undefined, 4096, 4096]);
    },
  );

  test("a model that stalls is timed out", async () => {
    const hasty = await start({ CUEBOOK_MODEL_SECONDS: "0.3" });
    onTestFinished(hasty.stop);
    model.script = ["Well", never];
    expect(await ask(hasty, "Why?")).toMatchObject({
      status: 504,
      body: { error: { message: expect.stringContaining("within 0.3 seconds") } },
    });
  });

  test("limits hold for each reader and for the site, and a long article is cut to what matters", async () => {
    const thrifty = await start({
      CUEBOOK_QUESTIONS_PER_READER: "2",
      CUEBOOK_QUESTIONS_PER_DAY: "3",
      CUEBOOK_MODEL_CHARACTERS: "1000",
    });
    onTestFinished(thrifty.stop);
    await thrifty.publish("tides", `${"Filler goes on and on.\n\n".repeat(300)}Barnacles cling.`);
    Object.assign(model, { script: ["Yes"], requests: [] });
    const outcomes = [];
    for (const client of [...Array(3).fill(thrifty.anonymous), thrifty.api, thrifty.api])
      outcomes.push((await ask(thrifty, "Barnacle?", {}, client)).body.error?.message.split(".")[0]);
    expect(outcomes).toEqual([
      undefined,
      undefined,
      "Too many questions from you today",
      undefined,
      "Too many questions on this site today",
    ]);
    const sent = model.requests.map(({ body }) => JSON.stringify(body));
    expect(sent.map((text) => text.length < 2500 && text.includes("Barnacles cling"))).toEqual([
      true,
      true,
      true,
    ]);
  });
});

test("what Ollama is sent fits its default of 4,096 tokens, at three characters each", () => {
  const passages = Array.from({ length: 500 }, (_, at) => ({
    anchor: `a${at}`,
    kind: "text",
    text: "Words. ".repeat(40),
  }));
  const history = Array(6).fill({ question: "q".repeat(200), answer: "a".repeat(1000) });
  const room = roomOf({ CUEBOOK_MODEL_URL: "http://localhost:11434/v1" });
  const { system, messages } = writePrompt({ passages, ranked: [] }, { question: "Why?", history }, room);
  expect(messages.length).toBeGreaterThan(1);
  expect(system.length + JSON.stringify(messages).length).toBeLessThan(3 * 4096);
});
