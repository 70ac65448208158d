import fc from "fast-check";
import { beforeAll, expect, test } from "vitest";
import { z } from "zod";
import { definitions } from "../../../../schemas/components.ts";
import { evaluate } from "../../../../viewer/stage/state/evaluate.ts";
import { ExpressionError } from "../../../../viewer/stage/state/expression.ts";
import { refit, typeOf } from "../../../../viewer/stage/state/model.ts";
import { parseExpression } from "../../../../viewer/stage/state/parse.ts";
import { useSite } from "../../../support/site.ts";

const site = useSite();
const values = { a: 2, text: "Hi", list: [1, 2, 3], ball: { mass: 5 } };
const run = (code) =>
  evaluate(parseExpression(code).expression, (name) =>
    Object.hasOwn(values, name) ? values[name] : undefined,
  );

test.each([
  ["a * a / 2 + ball.mass", 7],
  ["a > 1 ? `${text}, ${0.1 + 0.2}` : null", "Hi, 0.3"],
  ["[...list, a].filter(n => n > 1).map((n, i) => n * i)", [0, 3, 4]],
  ["Math.max(...list) + Math.round(Math.PI) + list.length", 9],
  [
    "[format(1234.5, 2), percent(0.25), a.toFixed(1), ball?.missing?.deeper ?? 'none']",
    ["1,234.50", "25%", "2.0", "none"],
  ],
  [
    '[text["constr" + "uctor"], list["ma" + "p"], ball["__pro" + "to__"], globalThis, process]',
    Array(5).fill(undefined),
  ],
])("%s", (code, expected) => expect(run(code)).toEqual(expected));

test.each([
  "text.constructor",
  "a = 1",
  "new Date()",
  "(() => 1)()",
  "eval('1')",
  "list.push(1)",
  "import('fs')",
  "({ __proto__: 1 })",
  "a), (a",
  "range(1e9)",
  "range(9999).map(a => range(9999).map(b => 1).length)",
  "range(9999).map(a => range(9999).join(text))",
])("%s is refused", (code) => expect(() => run(code)).toThrow(ExpressionError));

test("operators agree with JavaScript's own", () => {
  const { term } = fc.letrec((tie) => ({
    term: fc.oneof(
      { maxDepth: 4 },
      fc.constantFrom("a", "0", "3", "1.5", '"4"', "true", "null", "ball.mass"),
      fc
        .tuple(
          tie("term"),
          fc.constantFrom("+", "-", "*", "/", "%", "<", ">=", "==", "===", "!==", "&&", "||", "??"),
          tie("term"),
        )
        .map((parts) => `(${parts.join(" ")})`),
      fc.tuple(fc.constantFrom("!", "-"), tie("term")).map(([sign, inner]) => `${sign}(${inner})`),
    ),
  }));
  fc.assert(
    fc.property(
      term,
      (code) => void expect(run(code)).toEqual(new Function("a", "ball", `return ${code}`)(2, values.ball)),
    ),
    { seed: 9, numRuns: 1000 },
  );
});

test("saved state that no longer fits is dropped key by key", () => {
  const initial = { speed: 1, ball: { mass: 1, name: "a" }, tags: ["x"] };
  expect(
    refit({ speed: "fast", ball: { mass: 9, name: 4, gone: 1 }, tags: ["y"] }, initial, typeOf(initial)),
  ).toEqual({ speed: 1, ball: { mass: 9, name: "a" }, tags: ["y"] });
});

beforeAll(() =>
  site.addPack({
    name: "orbit",
    properties: [
      { id: "speed", type: "number", min: 0, max: 10 },
      { id: "mode", type: "choice", choices: ["free", "fixed"], required: true },
    ],
    cues: [{ name: "kick", params: [{ id: "force", type: "integer" }] }],
    events: [{ name: "crashed", data: [{ id: "count", type: "integer" }] }],
    exposes: [{ name: "altitude", default: 400 }],
  }),
);
const head =
  '---\nstate: { speed: 2, hits: 0, name: "<b>", list: [a, b] }\nderived: { twice: "energy * 2", energy: "speed * speed / 2" }\n---\n';

test("initial values are in the page, and braces that name nothing stay as typed", async () => {
  await site.publish(
    "initial",
    `${head}<Visual id="orbit" props={{ mode: "free" }} />

{twice} {name} {ww_0.altitude} {missing} {1, 2} {{ speed }} {item} \`{speed}\` <If when={hits > 0}>never</If>

<For each={list}>({index}:{item}<Button>Go</Button>)</For>`,
  );
  const html = (await site.html("/articles/initial")).replace(/<template>.*?<\/template>/s, "");
  const text = html
    .slice(html.indexOf("</figure>"))
    .replace(/<[^>]*hidden[^>]*>[^<]*/g, "")
    .replace(/<[^>]*>/g, "");
  expect(text).toContain("4 &lt;b&gt; 400 {missing} {1, 2} {{ speed }} {item} {speed} \n(0:aGo)(1:bGo)");
  expect(html.match(/(?<= id=")ww_[\w-]+/g)).toEqual(["ww_0", "ww_1-0", "ww_1-1"]);
});

test.each([
  ['<Slider bind="sped" label="S" />', "error 5:9", 'Did you mean "speed"?'],
  ['<Slider bind="energy" label="S" />', "error 5:9", "is derived"],
  ['<Checkbox bind="speed" label="S" />', "error 5:11", "needs boolean"],
  ["<Button set={{ hits: hit + 1 }} />", "error 5:22", 'Did you mean "hits"?'],
  ['<Button set={{ hits: "many" }} />', "error 5:16", "cannot be set"],
  ['<Visual id="orbit" props={{ mode: "free",\n  sped: speed }} />', "warning 6:3", 'Did you mean "speed"?'],
  ['<Visual id="orbit" props={{ mode: "fre" }} />', "warning 5:29", 'Did you mean "free"?'],
  ['<Visual id="orbit" props={{ mode: "free", speed: 11 }} />', "warning 5:43", "at most 10"],
  ['<Visual id="orbit" props={{ mode: "free", speed: name }} />', "warning 5:43", "holds a string"],
  ['<Visual id="orbit" />', "warning 5:1", 'needs the property "mode"'],
  ...[
    ['<Cue target="orbit" name="kick" params={{ force: 1.5 }} />', "warning 6:43", "whole number"],
    ['<On source="orbit" event="crash" />', "warning 6:20", 'Did you mean "crashed"?'],
    [
      '<On source="orbit" event="crashed" set={{ hits: event.cont }} />',
      "warning 6:49",
      'Did you mean "count"?',
    ],
    ["At {ww_0.altitud} km.", "warning 6:4", 'Did you mean "altitude"?'],
    ['<Cue target="orbit" marker="top" />', "warning 6:21", "has no marker"],
    ['<Button handler="check" />', "warning 6:9", "CUEBOOK_HANDLERS"],
  ].map(([text, ...rest]) => [
    `<Visual id="orbit" widget="ww_0" props={{ mode: "free" }} />\n${text}`,
    ...rest,
  ]),
])("%s", async (text, place, words) => {
  const { diagnostics } = (await site.api("POST", "/api/articles/any/preview", { source: head + text })).body;
  expect(
    diagnostics.map(({ severity, line, column, message }) => [`${severity} ${line}:${column}`, message]),
  ).toEqual([[place, expect.stringContaining(words)]]);
});

test.each([
  ['derived:\n  a: "b + 1"\n  b: "a + 1"', "a → b → a"],
  ["state: { n: 1.5 }\ntypes: { n: integer }", "not of its type"],
  ["state: { _secret: 1 }", "cannot be a name"],
])("the front matter %j cannot be published", async (text, words) => {
  const { status, body } = await site.save("bad", `---\n${text}\n---\n`);
  expect([status, body.error.message]).toEqual([422, expect.stringContaining(words)]);
});

test("the reference page is the table of definitions", async () => {
  const describeValue = (rule) => {
    const inner = rule instanceof z.ZodOptional ? rule.unwrap() : rule;
    return inner instanceof z.ZodEnum
      ? ` One of ${inner.options.map((one) => `\`${one}\``).join(", ")}.`
      : "";
  };
  const sections = Object.entries(definitions).map(([name, { group, schema, live }], index, all) => {
    const rows = Object.entries(schema.shape)
      .filter(([key]) => key !== "widget")
      .map(
        ([key, rule]) =>
          `| \`${key}\`${rule.safeParse(undefined).success ? "" : " (required)"} | ${rule.description}${describeValue(rule)} |`,
      );
    const follows =
      live === "all"
        ? " Its attributes can follow state."
        : live.length > 0
          ? ` ${live.map((key) => `\`${key}\``).join(", ")} can follow state.`
          : "";
    return [
      all[index - 1]?.[1].group !== group && `## ${group}`,
      `### ${name}`,
      `${schema.description}${schema.shape.widget ? " It is a widget." : ""}${follows}`,
      rows.length > 0 && ["| Attribute | Meaning |", "|---|---|", ...rows].join("\n"),
    ];
  });
  const lead = [
    "# Components",
    "This page is made from `schemas/components/`, as are the editor's panels. [State](../state.md) explains expressions and `bind`.",
  ];
  await expect(`${[...lead, ...sections.flat().filter(Boolean)].join("\n\n")}\n`).toMatchFileSnapshot(
    "../../../../docs/authors/reference/components.md",
  );
});
