// @module-tag slow
import { randomUUID } from "node:crypto";
import { readFile } from "node:fs/promises";
import { csvParse } from "d3-dsv";
import JSZip from "jszip";
import { beforeAll, expect, test } from "vitest";
import { createDesk } from "../../../support/cli.ts";
import { addMedia, download } from "../../../support/exports.ts";
import { picture } from "../../../support/packs.ts";
import { addProbe, quiz, secrets } from "../../../support/quiz.ts";
import { xapiProblems } from "../../../support/record-store.ts";
import { cookieOf, token, useSite } from "../../../support/site.ts";

const site = useSite();
beforeAll(() => addProbe(site));
const asAuthor = { headers: { Authorization: `Bearer ${token}` } };

const optionsIn = async (slug) =>
  Object.fromEntries(
    [...(await site.html(`/articles/${slug}`)).matchAll(/data-option="(\w+)".*?<p>(\w+)/g)].map(
      ([, id, name]) => [name, id],
    ),
  );
const post = (api, slug, widget, answer, id = undefined) =>
  api("POST", `/api/articles/${slug}/answers`, { id, widget, answer });
const resultsOf = async (slug, query = "") =>
  (await site.api("GET", `/api/articles/${slug}/results${query}`)).body;
const statementsOf = async (slug) =>
  (await site.api("GET", `/api/statements/export?article=${slug}&format=json`)).body.statements;
const guest = async (slug) =>
  site.client({ Cookie: cookieOf(await site.anonymous("GET", `/api/articles/${slug}/answers`)) });

test("a graded key is in nothing that a reader can fetch, and an author can have it", async () => {
  const image = await addMedia(site, picture);
  await site.publish("sealed", quiz("graded").replace("Since", `![Why](${image}) Since`));
  const reader = await site.addUser("Curious");
  await post(reader.api, "sealed", "ww_1", [(await optionsIn("sealed")).nine]);
  const link = (await site.api("POST", "/api/articles/sealed/preview-links", {})).body.url;
  const asReader = { headers: { Cookie: reader.cookie } };
  const unzipped = async (bytes) =>
    (
      await Promise.all(
        Object.values((await JSZip.loadAsync(bytes)).files).map(
          async (file) => file.name + (await file.async("string")),
        ),
      )
    ).join();
  const paths = [
    ...["", "?print=true", "?print=true&key=true", "/export.html", "/export.zip"].map(
      (tail) => `/articles/sealed${tail}`,
    ),
    ...[1, 3, 5, 7].map((number) => `/embed/sealed/ww_${number}`),
    `/oembed?url=${encodeURIComponent(`${site.url}/articles/sealed#ww_1`)}`,
    link.slice(link.indexOf("/preview")),
    ...[
      "/",
      "/feed.xml",
      "/api/search?q=tides",
      "/search?q=six",
      "/api/reader/data",
      "/api/articles/sealed/answers",
    ],
  ];
  for (const path of paths) {
    const bytes = await download(site, path, asReader);
    const text = path.endsWith(".zip") ? await unzipped(bytes) : bytes.toString();
    expect(secrets.exec(text)?.[0], path).toBeUndefined();
    expect(
      text.includes(image.slice(7, 71)) || /right(?:"|&quot;):\[|correctResponsesPattern/.test(text),
      path,
    ).toBe(false);
  }
  const found = async (words) =>
    JSON.stringify((await site.anonymous("GET", `/api/search?q=${words}`)).body).includes("sealed");
  expect([await found("tides"), await found("secretwhy")]).toEqual([true, false]);

  for (const tail of ["key", "export.pdf?key=true", "export.scorm.zip"])
    expect((await site.get(`/articles/sealed/${tail}`, asReader)).status, tail).toBe(403);
  const key = (await download(site, "/articles/sealed/key", asAuthor)).toString();
  for (const part of [
    "secretwhy",
    "secretproduct",
    "9.80665 ± 0.05 m/s²",
    "secretmoon; secretsun",
    "ww_0.altitude &gt; 400.125",
  ])
    expect(key).toContain(part);
  const scorm = await site.get("/articles/sealed/export.scorm.zip", asAuthor);
  expect([scorm.headers.get("Cuebook-Warning"), scorm.headers.get("Cache-Control")]).toEqual([
    expect.stringContaining("holds the key"),
    "private, no-cache",
  ]);
  expect(await unzipped(await scorm.arrayBuffer())).toMatch(secrets);
  expect((await site.get("/articles/sealed/export.scorm.zip")).status).toBe(401);
  await site.publish("club", "Words.", { access: "members" });
  for (const [init, status] of [
    [{}, 401],
    [asReader, 200],
  ])
    expect((await site.get("/articles/club/export.scorm.zip", init)).status).toBe(status);
  const desk = createDesk(site);
  expect((await desk.ok("export sealed -f scorm2004")).err).toContain("holds the key");
  expect(await unzipped(await readFile(desk.path("sealed.scorm2004.zip")))).toContain("2004 4th Edition");
});

test("tries are counted, feedback is earned, and each answer is a valid interaction", async () => {
  await site.publish("marked", quiz("graded"));
  const [option, ada] = [await optionsIn("marked"), await site.addUser("Ada")];
  const send = (widget, ...answer) => post(ada.api, "marked", widget, answer);
  expect((await send("ww_1", option.six)).body).toMatchObject({ tries: 1, credit: 0, done: false });
  expect((await ada.api("GET", "/api/articles/marked/answers")).body.answers.ww_1.notes).toEqual({
    [option.six]: "<p>That is secretproduct.</p>",
  });
  for (const [widget, answer] of [
    ["ww_1", "gone"],
    ["ww_3", "heavy"],
    ["ww_4", " "],
    ["ww_8", "1"],
  ])
    expect((await send(widget, answer)).status).toBe(422);
  expect((await send("ww_1", option.nine)).body).toMatchObject({
    tries: 2,
    done: true,
    notes: { solution: "<p>eight</p>", explanation: expect.stringContaining("katex") },
  });
  expect((await send("ww_1", option.eight)).body.error.code).toBe("no-tries-left");
  await send("ww_2", option.two, option.three);
  await send("ww_3", "9,8");
  await send("ww_4", "SecretWord");
  await send("ww_5", "secretmoon", "stars\0");
  await send("ww_6", option.dawn, option.noon, option.dusk);
  await send("ww_7", "512");

  for (const forged of [
    { widget: "ww_1", verb: "answered", result: { success: true } },
    { widget: "ww_1", verb: "answered", answer: [option.eight] },
    { verb: "passed" },
  ])
    expect((await ada.api("POST", "/api/articles/marked/statements", forged)).body.error.code).toBe(
      "marked-by-server",
    );
  expect((await post(site.client({ "Sec-GPC": "1" }), "marked", "ww_4", ["a"])).status).toBe(401);

  const statements = await statementsOf("marked");
  expect(statements.flatMap(xapiProblems)).toEqual([]);
  expect(
    statements
      .slice(1)
      .map(({ verb, object, result }) => [
        verb.display["en-US"],
        object.definition.interactionType,
        result.response,
        result.score.scaled,
      ]),
  ).toEqual([
    ["answered", "choice", option.nine, 0],
    ["answered", "choice", `${option.two}[,]${option.three}`, 1],
    ["answered", "numeric", "9.8", 1],
    ["answered", "fill-in", "SecretWord", 1],
    ["answered", "fill-in", "secretmoon[,]stars\ufffd", 0.5],
    ["answered", "sequencing", [option.dawn, option.noon, option.dusk].join("[,]"), 1],
    ["answered", "other", "ww_0.altitude = 512", 1],
    ["passed", undefined, undefined, 0.8125],
  ]);
  expect(statements[0].object.definition.choices).toContainEqual({
    id: option.six,
    description: { en: "six" },
  });
  expect((await resultsOf("marked")).people).toMatchObject([{ name: "Ada", score: 6.5, passed: true }]);

  expect((await ada.api("GET", "/api/reader/data")).body.answers).toHaveLength(8);
  await ada.api("DELETE", "/api/reader/data");
  expect((await resultsOf("marked")).people).toEqual([]);
});

test("results follow their question through edits, by group, with packs' scores apart", async () => {
  const choice = (right, ...names) =>
    `<Question graded prompt="Pick">\n${names.map((name) => `<Option ${name === right ? "correct" : ""}>${name}</Option>`).join("\n")}\n</Question>\n\n`;
  const rest = '<Question prompt="Name it" answer="Io" />\n\n<Visual id="probe" />\n\n<Score pass={100} />';
  await site.publish("edited", choice("red", "red", "blue") + rest);
  const option = await optionsIn("edited");
  const [bea, cy, di] = [await site.addUser("Bea"), await site.addUser("Cy"), await site.addUser("Di")];
  const report = (api, body) => api("POST", "/api/articles/edited/statements", { verb: "answered", ...body });
  await post(bea.api, "edited", "ww_0", [option.red]);
  await post(cy.api, "edited", "ww_0", [option.blue]);
  for (const answer of ["=Moon()", "=moon()", "Io", "io"])
    await report(bea.api, { widget: "ww_1", answer: [answer] });
  await report(cy.api, { widget: "ww_1", answer: ["=moon()"] });
  await report(cy.api, { widget: "ww_2", result: { score: { scaled: 0.8 } } });
  const verbs = (await statementsOf("edited")).map(
    ({ actor, verb }) => `${actor.name} ${verb.display["en-US"]}`,
  );
  expect(verbs.filter((one) => !one.endsWith("answered"))).toEqual(["Bea failed", "Bea passed", "Cy failed"]);

  await site.publish("edited", `New words.\n\n${choice("red", "green", "blue", "red")}${rest}`);
  const { questions, people } = await resultsOf("edited");
  expect(questions).toMatchObject([
    {
      id: "ww_0",
      answered: 2,
      right: 1,
      keyChanged: 0,
      choices: [0, 1, 1].map((count) => ({ people: count })),
    },
    { id: "ww_1", source: "practice", right: 1, rightAtOnce: 0, mistakes: [{ text: "=moon()", people: 2 }] },
    { id: "ww_2", source: "pack", answered: 1 },
  ]);
  expect(people).toMatchObject([
    { name: "Bea", score: 2, passed: true, answers: [{ response: "red" }, { response: "io", tries: 4 }] },
    { name: "Cy", score: 0, answers: [{}, {}, { source: "pack", score: 80 }] },
  ]);

  await site.api("POST", "/api/groups", { name: "Year 9" });
  for (const { id } of [cy, di]) await site.api("PUT", `/api/groups/year-9/members/${id}`);
  await site.publish("edited", `${choice("blue", "red", "blue")}<Visual id="probe" />`);
  const rows = csvParse((await resultsOf("edited", "?group=year-9&format=csv")).replace("\ufeff", ""));
  expect([...rows]).toMatchObject([
    {
      name: "Cy",
      "ww_0 Pick (graded)": "blue",
      "ww_0 points": "0",
      "ww_0 key changed": "true",
      "ww_1 Name it (removed)": "'=moon()",
      "ww_2 percent (reported by the pack probe)": "80",
    },
    { name: "Di", score: "0", "ww_0 points": "" },
  ]);
  expect((await resultsOf("edited", "?group=none")).error.message).toContain("no group");

  // A new key gives the tries back. They are counted even where nothing else is recorded.
  await site.api("PUT", "/api/articles/edited/recording", { recording: false });
  const before = (await statementsOf("edited")).length;
  expect((await post(cy.api, "edited", "ww_0", [option.blue])).body).toMatchObject({ credit: 1, tries: 1 });
  expect((await resultsOf("edited", "?group=Year 9")).people[0]).toMatchObject({
    score: 1,
    answers: [{ keyChanged: false }, {}, {}],
  });
  expect(await statementsOf("edited")).toHaveLength(before);
});

test("a reader has not failed while a counted try is left", async () => {
  await site.publish("again", '<Question graded prompt="A" answer={4} tries={2} />\n\n<Score pass={50} />');
  const api = await guest("again");
  const verdictsAfter = async (answer) => {
    await post(api, "again", "ww_0", [answer]);
    const failures = (await statementsOf("again")).filter(({ verb }) => verb.id.endsWith("/failed"));
    return [(await resultsOf("again")).people[0].passed, failures.length];
  };
  expect([await verdictsAfter("5"), await verdictsAfter("6")]).toEqual([
    [null, 0],
    [false, 1],
  ]);
});

test.each([
  ['prompt="3 + 3 is?" answer={[6, 6.5]}', 1],
  ['prompt="5 × 7?" answer={35}', 0],
  ['prompt="The capital of France?" answer="Paris"', 0],
])("a right answer to a question that became %s earns %s", async (now, score) => {
  const slug = `became-${now.length}`;
  await site.publish(slug, '<Question widget="ww_0" graded prompt="3 + 3?" answer={6} />');
  await post(await guest(slug), slug, "ww_0", ["6"]);
  await site.publish(slug, `<Question widget="ww_0" graded ${now} />`);
  expect((await resultsOf(slug)).people).toMatchObject([{ score, answers: [{ score, keyChanged: true }] }]);
});

test("with 200 readers at once, no answer is lost or counted twice", { tags: ["slow"] }, async () => {
  await site.publish(
    "crowd",
    '<Question graded prompt="A" answer={1} tries={2} />\n\n<Question prompt="B" answer={1} />\n\n<Score pass={50} />',
  );
  const readers = await Promise.all(Array.from({ length: 200 }, () => guest("crowd")));
  const statuses = await Promise.all(
    readers.map(async (api) => {
      const [first, report] = [
        randomUUID(),
        { id: randomUUID(), widget: "ww_1", verb: "answered", answer: ["1"] },
      ];
      const resent = await Promise.all(
        [0, 1].flatMap(() => [
          post(api, "crowd", "ww_0", ["7"], first),
          api("POST", "/api/articles/crowd/statements/batch", { reports: [report] }),
        ]),
      );
      const racing = await Promise.all(["8", "9"].map((answer) => post(api, "crowd", "ww_0", [answer])));
      return [...resent, ...racing]
        .map(({ status }) => status)
        .sort()
        .join();
    }),
  );
  expect(new Set(statuses)).toEqual(new Set(["200,200,200,200,200,409"]));
  const { people } = await resultsOf("crowd");
  expect(people.map(({ score, answers }) => [score, answers.map(({ tries }) => tries)])).toEqual(
    Array(200).fill([1, [2, 1]]),
  );
  const verbs = (await statementsOf("crowd")).map(({ verb }) => verb.display["en-US"]).sort();
  expect(verbs).toEqual([...Array(600).fill("answered"), ...Array(200).fill("passed")]);
});
