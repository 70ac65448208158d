// @module-tag slow
import { randomUUID } from "node:crypto";
import { csvParse } from "d3-dsv";
import { beforeAll, expect, onTestFinished, test, vi } from "vitest";
import { expireStatements } from "../../../../server/features/statements/retention.ts";
import { xapiProblems } from "../../../support/record-store.ts";
import { cookieOf, startSite, useSite } from "../../../support/site.ts";

const site = useSite({ CUEBOOK_URL: "https://learn.example" });
beforeAll(async () => {
  await site.addPack({ name: "quiz" });
  await site.publish("lesson", '<Visual id="quiz" />');
});
const report = (body, slug = "lesson") =>
  site.api(
    "POST",
    `/api/articles/${slug}/statements`,
    { widget: "ww_0", verb: "answered", ...body },
    { Authorization: "" },
  );

test("reports become statements, each stored once and listed in pages for authors only", async () => {
  const id = randomUUID();
  for (const body of [{ id }, { id }, { result: { score: { scaled: 0.5 }, unknown: 1 } }])
    expect((await report(body)).status).toBe(204);
  const first = (await site.api("GET", "/api/statements?article=lesson&limit=1")).body;
  const second = (await site.api("GET", first.more)).body;
  expect(first.statements).toMatchObject([
    { id, object: { id: "https://learn.example/articles/lesson#ww_0" } },
  ]);
  expect([second.statements.map(({ result }) => result), second.more]).toEqual([
    [{ score: { scaled: 0.5 } }],
    "",
  ]);
  expect((await site.get("/api/statements?article=lesson")).status).toBe(401);
});

test.each([{ widget: "ww_9" }, { verb: "voided" }, { result: { score: { scaled: 2 } } }])(
  "%j is refused",
  async (body) => {
    expect((await report(body)).status).toBe(422);
  },
);

test("an oversized report is refused with a cure, and logged", async () => {
  const logged = vi.spyOn(site.site.log, "info");
  onTestFinished(() => logged.mockRestore());
  const { status, body } = await report({ result: { extensions: { "urn:a:b": "x".repeat(40_000) } } });
  expect([status, body.error.message]).toEqual([413, expect.stringContaining('"extensions"')]);
  expect(logged).toHaveBeenCalledWith({ mostBytes: 32_768 }, expect.stringContaining("too large"));
});

test("an article that the reader may not see takes no statements", async () => {
  await site.publish("club", '<Visual id="quiz" />', { access: "members" });
  expect((await report({}, "club")).status).toBe(401);
});

const batch = (slug, reports, client = site.anonymous, headers = {}) =>
  client("POST", `/api/articles/${slug}/statements/batch`, { reports }, headers);
const list = async (slug) =>
  (await site.api("GET", `/api/statements?article=${slug}&limit=500`)).body.statements;
const publish = (slug, lead = "") => site.publish(slug, `${lead}<Visual id="quiz" />`);

test("every kind of report makes valid xAPI, whose actor and object are the server's", async () => {
  await publish("valid", "---\nlang: fr_CA-abcdefg1\n---\n\n");
  const user = await site.addUser("Learner");
  const results = [
    undefined,
    {},
    { score: {}, extensions: {} },
    { score: { raw: 3, min: 0, max: 4, scaled: -1 }, success: false, completion: true, response: 7 },
    { duration: "PT1M3.5S", response: "\0 \ud800", extensions: { "https://a.example/k": [null, { b: 1 }] } },
    { duration: "P1W" },
    { duration: "PT1,5S" },
    { extensions: { "urn:example:key": 1 } },
    { extensions: { "https://a.example/a b": 1 } },
    { extensions: { "a:": 1 } },
    { success: null },
  ];
  const forged = { verb: "answered", actor: { mbox: "mailto:a@example.com" }, object: { id: "x" } };
  for (const client of [user.api, site.anonymous])
    await batch(
      "valid",
      results.flatMap((result) => [
        { ...forged, result, widget: "ww_0" },
        { ...forged, result },
      ]),
      client,
    );
  const statements = await list("valid");
  expect(statements.length).toBeGreaterThanOrEqual(24);
  expect(statements.filter((statement) => xapiProblems(statement).length > 0)).toEqual([]);
  expect(xapiProblems({ ...statements[0], object: { id: "ww_0" } })).not.toEqual([]);
  expect(statements[0]).toMatchObject({
    actor: { name: "Learner", account: { homePage: "https://learn.example", name: user.id } },
    object: { id: "https://learn.example/articles/valid#ww_0" },
    context: {
      contextActivities: { parent: [{ id: "https://learn.example/articles/valid" }] },
      extensions: { "https://learn.example/xapi/pack": { name: "quiz", version: "1.0.0" } },
    },
  });
  expect(statements[1].object.id).toBe("https://learn.example/articles/valid");
  expect(statements.at(-1).actor.account.name).toMatch(/^anonymous-/);
});

test("a batch is stored once and in order, and a bad report spoils no other", async () => {
  await publish("batch");
  const reports = ["attempted", "voided", "answered", "completed"].map((verb) => ({
    id: randomUUID(),
    widget: "ww_0",
    verb,
    age: 60_000,
  }));
  const receipts = await Promise.all([1, 2, 3].map(() => batch("batch", [...reports, reports[0]])));
  expect(receipts[0].body.refused).toEqual([
    { index: 1, message: expect.stringContaining('"verb" is "voided"') },
  ]);
  const statements = await list("batch");
  expect(statements.map(({ verb }) => verb.display["en-US"])).toEqual(["attempted", "answered", "completed"]);
  expect(Date.now() - Date.parse(statements[0].timestamp)).toBeGreaterThanOrEqual(60_000);
  expect((await site.api("GET", "/api/articles/batch/insights")).body.readers).toBe(1);
});

test("a report left by one reader is not credited to the next", async () => {
  await publish("shared");
  const { reader } = (await batch("shared", [])).body;
  expect((await batch("shared", [{ verb: "completed", reader }], site.api)).body.refused).toHaveLength(1);
  expect(await list("shared")).toEqual([]);
});

test("the context has the version that the reader had, if there is such a one", async () => {
  await site.addPack({ name: "dial" });
  await site.addPack({ name: "dial", version: "2.0.0" });
  await site.publish("versions", '<Visual id="dial" />');
  await batch(
    "versions",
    ["1.0.0", "9.9.9"].map((version) => ({ widget: "ww_0", verb: "answered", version })),
  );
  expect((await list("versions")).map(({ context }) => Object.values(context.extensions)[0].version)).toEqual(
    ["1.0.0", "2.0.0"],
  );
});

test("nothing is recorded, and no cookie set, under Global Privacy Control or with recording off", async () => {
  await publish("quiet");
  const off = await startSite({ CUEBOOK_STATEMENTS: "false" });
  onTestFinished(off.stop);
  await off.publish("quiet", "Text");
  const read = [{ verb: "experienced" }];
  const answers = [
    await batch("quiet", read, site.anonymous, { "Sec-GPC": "1" }),
    await batch("quiet", read, off.anonymous),
  ];
  await site.api("PUT", "/api/articles/quiet/recording", { recording: false });
  answers.push(await batch("quiet", read));
  for (const { body, headers } of answers)
    expect([body.recording, headers.getSetCookie()]).toEqual([false, []]);
  expect([
    await list("quiet"),
    (await off.api("GET", "/api/statements?article=quiet")).body.statements,
  ]).toEqual([[], []]);

  await site.api("PUT", "/api/articles/quiet/recording", { recording: true });
  await batch("quiet", read, (await site.addUser("Member")).api, { "Sec-GPC": "1" });
  expect(await list("quiet")).toHaveLength(1);
});

test("insights count readers: the furthest that each got, and each one's latest score", async () => {
  await publish("charted");
  const progress = (percent) => ({
    verb: "progressed",
    result: { extensions: { "https://w3id.org/xapi/cmi5/result/extensions/progress": percent } },
  });
  const scored = (score, success, age = 0) => ({
    widget: "ww_0",
    verb: "answered",
    result: { score, success },
    age,
  });
  const first = site.client({
    Cookie: cookieOf(await batch("charted", [progress(60), scored({ scaled: 0.2 }, false)])),
  });
  await batch("charted", [progress(30), scored({ raw: 3, max: 4 }, true)], first);
  await batch("charted", [scored({ scaled: 0 }, false, 5000)], first);
  await batch("charted", [{ verb: "completed" }, { widget: "ww_0", verb: "experienced" }]);
  await batch("charted", [{ verb: "experienced" }]);
  const { body } = await site.api("GET", "/api/articles/charted/insights");
  expect(body.depth.map(({ readers }) => readers)).toEqual([3, 2, 2, 2, 2, 2, 2, 1, 1, 1, 1]);
  expect(body.widgets).toMatchObject([
    { id: "ww_0", seen: 2, used: 1, succeeded: 1, failed: 0, scores: [{ percent: 75, readers: 1 }] },
  ]);
  expect(body.days.at(-1).readers).toBeGreaterThan(0);

  await first("DELETE", "/api/reader/data");
  await site.publish("charted", "No more quiz");
  expect((await site.api("GET", "/api/articles/charted/insights")).body).toMatchObject({
    readers: 2,
    widgets: [{ removed: true, seen: 1, used: 0, scores: [] }],
  });
});

test("exports hold every statement, whole or in pages, and no cell is a formula", async () => {
  await publish("export");
  const hostile = ["=1+1", "+1", "-1+1", "@SUM(A1)", "\t=1", " \r=1", "a;=1", 'a",=1', "x\n=1", "＝1"];
  const reports = [...hostile, "plain, with a comma"].map((response) => ({
    verb: "answered",
    result: { response, score: { scaled: -0.5 } },
  }));
  await batch("export", reports);
  for (let round = 0; round < 10; round++) await batch("export", Array(50).fill({ verb: "experienced" }));
  const path = "/api/statements/export?article=export";
  const { body } = await site.api("GET", path);
  const rows = csvParse(body);
  expect(rows).toHaveLength(511);
  expect(rows[10]).toMatchObject({ response: "plain, with a comma", scaled: "-0.5", verb: "answered" });
  expect(rows.slice(0, 10).map(({ response }) => response.replaceAll("'", ""))).toEqual(hostile);
  expect(body.split(/[,;\t\r\n]/).filter((cell) => /^[\s"]*[=+\-@＝]/.test(cell) && cell !== "-0.5")).toEqual(
    [],
  );
  expect((await site.api("GET", `${path}&format=json`)).body.statements.map(({ id }) => id)).toEqual(
    rows.map(({ id }) => id),
  );
  const next = /<(.*)>/.exec((await site.api("GET", `${path}&limit=500`)).headers.get("Link"))[1];
  expect(csvParse((await site.api("GET", next)).body).map(({ id }) => id)).toEqual(
    rows.slice(500).map(({ id }) => id),
  );
});

test("retention removes old statements, and their share of the charts", async () => {
  const kept = await startSite({ CUEBOOK_STATEMENT_DAYS: "2" });
  onTestFinished(kept.stop);
  await kept.publish("old", "Text");
  const age = 3 * 86_400_000;
  await batch("old", [{ verb: "completed", age }], kept.anonymous);
  await kept.site.db
    .updateTable("statements")
    .set({ stored_at: new Date(Date.now() - age).toISOString() })
    .execute();
  await batch("old", [{ verb: "experienced" }], kept.anonymous);
  await expireStatements(kept.site);
  expect((await kept.api("GET", "/api/statements?article=old")).body.statements).toMatchObject([
    { verb: { display: { "en-US": "experienced" } } },
  ]);
  const { readers, depth } = (await kept.api("GET", "/api/articles/old/insights")).body;
  expect([readers, depth.at(-1).readers]).toEqual([1, 0]);
});
