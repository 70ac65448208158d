import { beforeAll, expect, test } from "vitest";
import { expectAccessible } from "../../support/axe.ts";
import { frameOf, useBrowser } from "../../support/browser.ts";
import { previewOf } from "../../support/dashboard.ts";
import { addProbe, learnerIn, quiz, secrets } from "../../support/quiz.ts";
import { useSite } from "../../support/site.ts";

const site = useSite({ CUEBOOK_EXAMPLES: "true" });
const open = useBrowser();
beforeAll(() => addProbe(site));

test.each(["practice", "graded"])(
  "every kind of %s question works by keyboard, and comes back on another device",
  async (mode) => {
    await site.publish(mode, quiz(mode === "graded" ? mode : ""));
    const [user, url] = [await site.addUser(mode), `${site.url}/articles/${mode}`];
    const page = await open(url, { user });
    const probe = await frameOf(page);
    const { question, check, choose, type, order } = learnerIn(page);
    await check(1, "Give an answer first.");
    await choose(1, ["six"], "Not correct. Tries left: 1.");
    await question(1).getByText("That is secretproduct.").waitFor();
    expect(await page.getByText("secretwhy").isVisible()).toBe(false);
    await check(1, "You have just tried that.");
    await choose(1, ["eight"], "secretwhy");
    expect(await page.locator(":focus").getAttribute("role")).toBe("status");
    await page.getByText("Cheers: 1").waitFor();
    await choose(2, ["two"], "Partly correct.");
    await type(3, ["a lot"], "Type a number");

    // The answer arrives and its reply is lost. Sending it again costs no second try.
    if (mode === "graded") {
      await page.route("**/answers", (route) => route.fetch().then(() => route.abort()), { times: 1 });
      await type(3, ["9,8"], "cannot be reached");
    }
    await type(3, ["9,8"], /^Correct/);
    await type(4, ["please"], "Not correct.");
    if (mode === "practice")
      await question(4).getByRole("button", { name: "Show the answer" }).press("Enter");
    await question(4).getByText("secretword").waitFor();
    await type(5, ["SecretMoon", "secretsun"], /^Correct/);
    await order(6, ["dawn", "noon", "dusk"], /^Correct/);
    const exposed = page.evaluate(
      () =>
        new Promise((done) =>
          addEventListener(
            "cuebook:message",
            ({ detail }) => detail.message.values?.altitude === 500 && done(true),
          ),
        ),
    );
    await probe.getByLabel("Altitude").fill("500");
    await exposed;
    await check(7, /^Correct/);
    await page.getByText("Score: 6 of 8. Passed.").waitFor();
    await expectAccessible(page);

    const results = async () => (await site.api("GET", `/api/articles/${mode}/results`)).body.people;
    await expect
      .poll(results)
      .toMatchObject([
        { score: 6, passed: true, answers: [2, 1, 1, 1, 1, 1, 1].map((tries) => ({ tries })) },
      ]);
    for (const again of [await page.reload().then(() => page), await open(url, { user })]) {
      await again.getByText("Score: 6 of 8. Passed.").waitFor();
      await again.getByText("Cheers: 1").waitFor();
      await again.getByText("secretwhy").waitFor();
      expect([
        await again.getByLabel("eight").isChecked(),
        await again.getByLabel("Your answer (m/s²)").inputValue(),
        await again.locator("#ww_6 .cb-options p").allInnerTexts(),
      ]).toEqual([true, "9,8", ["dawn", "noon", "dusk"]]);
    }
    await page.getByRole("button", { name: "Reset" }).click();
    await page.getByText("Cheers: 1").waitFor({ state: "hidden" });
    expect(await page.locator("#ww_8 [role=status]").innerText()).toContain(
      mode === "graded" ? "6 of 8" : "0 of 8",
    );
  },
);

test("print is a worksheet, and an author sees the key and the results", async () => {
  await site.publish("sheet", quiz());
  const sheet = await open(`${site.url}/articles/sheet?print=true`);
  await sheet.waitForSelector("html[data-print-ready]");
  const text = await sheet.locator("article").innerText();
  expect(text).toMatch(/two\s+three\s+four.*Score: _____ of 8/s);
  expect(text).not.toMatch(new RegExp(`${secrets.source}|Check|Double it|object`));

  const [author, pupil] = [await site.addUser("Teacher", "author"), await site.addUser("Pupil")];
  await site.publish("sheet", quiz("graded"));
  await pupil.api("POST", "/api/articles/sheet/answers", { widget: "ww_4", answer: ["<b>please</b>"] });
  await site.api("POST", "/api/groups", { name: "Empty class" });
  const page = await open(`${site.url}/admin/articles/sheet/insights`, { user: author });
  await page.getByRole("row", { name: /Pupil.*Wrong.*<b>please<\/b>/ }).waitFor();
  await page
    .getByRole("region", { name: "Question 4" })
    .getByRole("row", { name: "<b>please</b> 1" })
    .waitFor();
  await expectAccessible(page);
  await page.getByLabel("Group").selectOption("Empty class");
  await page.getByText("Nobody has answered yet.").waitFor();
  await page.getByRole("button", { name: "SCORM package" }).click();
  await page.getByText("must hold the key").waitFor();
  await page.keyboard.press("Escape");
  await page.getByRole("link", { name: "Print the key" }).click();
  await page.getByText("secretmoon; secretsun").waitFor();
  expect(await page.getByLabel("eight").isChecked()).toBe(true);
});

test("the example lesson's task is answered by firing the cannon", async () => {
  expect((await site.api("GET", "/api/articles/example-lesson")).body.warnings).toEqual([]);
  const page = await open(`${site.url}/articles/example-lesson#ww_0`, { reducedMotion: "reduce" });
  await frameOf(page);
  for (const [speed, verdict] of [
    ["5", "Not correct."],
    ["8", "Correct."],
  ]) {
    await page.getByLabel("Muzzle speed").fill(speed);
    const landed = page.evaluate(
      () =>
        new Promise((done) =>
          addEventListener("cuebook:event", ({ detail }) => detail.name === "finished" && done(true)),
        ),
    );
    await page.getByRole("button", { name: "Fire" }).click();
    await landed;
    await learnerIn(page).check(2, new RegExp(`^${verdict}`));
  }
  await page.getByText("That is an orbit.").waitFor();
});

test("the editor's preview marks a graded question by the key in its panel, and records nothing", async () => {
  await site.publish("drafted", '<Question graded prompt="How many?" answer={7} explanation="A week." />');
  const page = await open(`${site.url}/admin/articles/drafted`, {
    user: await site.addUser("Writer", "author"),
  });
  const preview = await previewOf(page);
  await learnerIn(preview).type(0, ["8"], "Not correct.");
  await page.locator(".cm-line").first().click();
  await page.getByRole("region", { name: "Widget" }).getByLabel("Answer").fill("8");
  await preview.getByText("A week.").waitFor({ state: "hidden" });
  await learnerIn(preview).type(0, ["8"], /^Correct/);
  expect((await site.api("GET", "/api/articles/drafted/results")).body.people).toEqual([]);
});

test("an embedded task brings its visual, and speaks the article's language", async () => {
  await site.publish("eingebettet", quiz().replace("title: Quiz", "lang: de"));
  const page = await open(`${site.url}/embed/eingebettet/ww_7`);
  await frameOf(page);
  await page.getByRole("button", { name: "Prüfen" }).click();
  await page.getByText("Nicht richtig.").waitFor();
});

test("Check waits for its script, and then marks what was typed meanwhile", async () => {
  await site.publish("slow", '<Question prompt="2 + 2?" answer={4} />');
  const page = await open(site.url);
  let release;
  const released = new Promise((done) => (release = done));
  await page.route("**/*.js", (route) => released.then(() => route.continue()));
  await page.goto(`${site.url}/articles/slow`, { waitUntil: "commit" });
  await page.locator(".cb-blank").fill("4");
  expect(await page.getByRole("button", { name: "Check" }).isDisabled()).toBe(true);
  release();
  await learnerIn(page).check(0, /^Correct/);
});

test("the score says nothing of failing while a counted try is left", async () => {
  await site.publish(
    "again",
    '<Question graded prompt="2 + 2?" answer={4} tries={2} />\n\n<Score pass={50} />',
  );
  const page = await open(`${site.url}/articles/again`);
  for (const [answer, words] of [
    ["5", "Score: 0 of 1. The pass mark is 50%."],
    ["6", "Score: 0 of 1. Not passed. The pass mark is 50%."],
  ]) {
    await page.locator(".cb-blank").fill(answer);
    await page.getByRole("button", { name: "Check" }).click();
    await expect.poll(() => page.locator("#ww_1").innerText()).toContain(words);
  }
});
