import fc from "fast-check";
import { expect, test } from "vitest";
import { toHostSchema } from "../../../schemas/messages.ts";
import { createMeter, isSmallJson, readMessage } from "../../../viewer/stage/guard.ts";

const runs = { seed: 4, numRuns: 5000 };
const types = toHostSchema.options.map(({ shape }) => shape.type.value);
const fields = new Set(toHostSchema.options.flatMap(({ shape }) => Object.keys(shape)));

const picture = "data:image/png;base64,AAAA";
const address = "https://example.com/a";
const value = fc.oneof(
  fc.double(),
  fc.constantFrom(picture, address, "answered", 300, { success: true }),
  fc.constantFrom(40, 41, 2000, 2001).map((length) => address.padEnd(length, "a")),
  fc.anything({ maxDepth: 2, withBigInt: true, withMap: true, withDate: true, withTypedArray: true }),
);
const messages = fc.record(
  {
    ...Object.fromEntries([...fields, "value", "extra"].map((name) => [name, value])),
    type: fc.constantFrom(...types, "height", "cue", "constructor"),
  },
  { requiredKeys: ["type"], noNullPrototype: true },
);

test("whatever the guard passes is exactly what the schema describes", () => {
  const passed = new Set();
  fc.assert(
    fc.property(fc.oneof({ arbitrary: messages, weight: 9 }, value), (data) => {
      const message = readMessage(data);
      if (!message) return;
      passed.add(message.type);
      expect(toHostSchema.parse(message)).toEqual(message);
    }),
    runs,
  );
  expect([...passed].sort()).toEqual(types.toSorted());
});

test("and it passes whatever the schema accepts, but for its own rules on size and URLs", () => {
  fc.assert(
    fc.property(messages, (data) => {
      const { data: message } = toHostSchema.safeParse(data);
      if (!message || (message.result && !isSmallJson(message.result, 8000))) return;
      if (!["data", "values", "state", "value"].every((key) => !(key in message) || isSmallJson(data[key])))
        return;
      if (message.values && Object.getPrototypeOf(data.values) !== Object.prototype) return;
      if (message.type === "cuebook:link" && !message.url.startsWith(address)) return;
      // Zod reads any object with no keys as a record.
      if (message.result && Object.getPrototypeOf(data.result) !== Object.prototype) return;
      expect(readMessage(data)).toEqual(message);
    }),
    runs,
  );
});

test.each([
  { type: "cuebook:link", url: "javascript:alert(1)" },
  { type: "cuebook:link", url: "https://" },
  { type: "snapshot", dataUrl: "data:text/html,a" },
  { type: "snapshot", dataUrl: picture.padEnd(8_000_001, "A") },
])("refuses a bad $type (%#)", (message) => expect(readMessage(message)).toBeUndefined());

test.each([{ text: "a".repeat(8000) }, { score: 1n }])(
  "a result that cannot be sent is a problem (%#)",
  (result) =>
    expect(readMessage({ type: "statement", verb: "answered", result }).type).toBe("cuebook:problem"),
);

test("reads the other spelling of resize", () => {
  expect(readMessage({ type: "height", value: 9 })).toEqual({ type: "resize", height: 9 });
});

test("the size check ends on cycles, shared branches and sparse arrays", () => {
  const cycle = {};
  cycle.self = cycle;
  let shared = [];
  for (let depth = 0; depth < 30; depth++) shared = [shared, shared];
  expect([cycle, shared, new Array(2 ** 32 - 1)].map((one) => isSmallJson(one))).toEqual([
    false,
    false,
    false,
  ]);
  expect(isSmallJson({ list: [1, "a", null, { b: true }] })).toBe(true);
});

/** The verdicts on `perSecond` evenly spaced messages, for some seconds. */
function verdicts(perSecond, seconds, meter = createMeter(), from = 0) {
  return new Set(
    Array.from({ length: perSecond * seconds }, (_, at) => meter(from + (at * 1000) / perSecond)),
  );
}

test("the meter passes a busy pack, trims a noisy one and stops a flood", () => {
  expect([...verdicts(500, 10)]).toEqual(["pass"]);
  expect([...verdicts(2000, 10)]).toEqual(["pass", "drop"]);
  expect(verdicts(5000, 5)).toContain("flood");
  expect(verdicts(30_000, 1)).toContain("flood");
});

test("one burst is forgiven", () => {
  const meter = createMeter();
  expect([...verdicts(10_000, 1, meter)]).toEqual(["pass", "drop"]);
  expect([...verdicts(100, 5, meter, 1000)]).toEqual(["pass"]);
});
