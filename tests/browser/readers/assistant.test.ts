import { expect, onTestFinished, test } from "vitest";
import { expectAccessible } from "../../support/axe.ts";
import { gap, useBrowser } from "../../support/browser.ts";
import { button, fill } from "../../support/dashboard.ts";
import { never, startModel } from "../../support/model.ts";
import { startSite } from "../../support/site.ts";
import { publishTides } from "../../support/tides.ts";

const open = useBrowser();

async function start(env = {}) {
  const site = await startSite(env);
  onTestFinished(site.stop);
  await publishTides(site, "tides", gap(1500));
  return site;
}
async function ask(page, question, field = "Your question") {
  await button(page, field === "Your question" ? "Send" : "Find").waitFor();
  await fill(page, { [field]: question });
  await page.keyboard.press("Enter");
}
const shown = (page) =>
  page.evaluate(() =>
    [...CSS.highlights.get("cb-shown")].map((range) => [String(range), range.getBoundingClientRect().top]),
  );

test("with no model, a reader on a phone gets quotations that lead to their passages", async () => {
  const site = await start();
  const page = await open(`${site.url}/articles/tides`, { viewport: { width: 360, height: 720 } });
  await button(page, "Search").click();
  await page.getByRole("dialog", { name: "Search the article" }).waitFor();
  await ask(page, "What do pilots keep?", "Words to find");
  await page.getByText("These are quotations").waitFor();
  await page.getByRole("link", { name: "[1]" }).click();
  const panelTop = (await page.getByRole("dialog").boundingBox()).y;
  expect(await shown(page)).toEqual([
    ["Harbour pilots keep printed tables.", expect.toSatisfy((top) => top > 0 && top < panelTop - 40)],
  ]);
  await ask(page, "Who bakes bread?", "Words to find");
  await page.getByText("Nothing in the article matches").waitFor();
  await expectAccessible(page);
});

test("with a model, an author sees safe answers stream in, follows up, and cancels by closing", async () => {
  const model = await startModel("anthropic");
  onTestFinished(model.stop);
  const site = await start(model.env);
  const page = await open(`${site.url}/articles/tides#friction`, {
    user: await site.addUser("Author", "author"),
  });
  let goOn;
  const image = `${site.url}/picture.png`;
  model.script = [
    "It **slows**",
    new Promise((resolve) => (goOn = resolve)),
    ` [[friction|slows the spinning Earth]] a lot [[friction|stops it dead]]. ![x](${image}) <img src="${image}"> [false](#friction)`,
  ];
  await button(page, "Ask").click();
  await ask(page, "What does it do?");
  const answer = page.locator(".cb-answer");
  await answer.locator("strong", { hasText: "slows" }).waitFor();
  goOn();
  await page.getByText("Written by a language model").waitFor();
  expect(await answer.locator('a[href^="#"]').allTextContents()).toEqual(["[1]", "slows the spinning Earth"]);
  expect([await answer.locator("img").count(), await answer.textContent()]).toEqual([
    0,
    expect.not.stringContaining("dead"),
  ]);
  expect(JSON.stringify(model.requests[0].body.system)).toMatch(/reader is now at the anchor \W+friction/);
  await expectAccessible(page);

  model.script = 500;
  await ask(page, "How much?");
  await page.getByRole("alert").getByText("answered with an error (500)").waitFor();
  model.script = ["Let me think", never];
  await button(page, "Send").click();
  await page.getByText("Let me think").waitFor();
  expect(model.requests[2].body.messages.map(({ content }) => content[0].text.slice(0, 9))).toEqual([
    "What does",
    "It **slow",
    "How much?",
  ]);
  await button(page, "Close").click();
  await expect.poll(() => model.requests[2].signal.aborted).toBe(true);
});

test("a model's failures are told in the article's language", async () => {
  const model = await startModel("openai");
  onTestFinished(model.stop);
  const site = await start(model.env);
  await site.publish("ebbe", "---\nlang: de\n---\n\nDas Wasser geht.");
  const page = await open(`${site.url}/articles/ebbe`);
  await button(page, "Fragen").click();
  for (const [script, words] of [
    [500, "keine vollständige Antwort"],
    [[{ refusal: true }], "Das Modell hat abgelehnt"],
    [["Es geht ", { end: "length" }], "ihre Höchstlänge erreicht"],
  ]) {
    model.script = script;
    await page.getByLabel("Ihre Frage").fill("Wohin?");
    await button(page, "Senden").click();
    await page.getByText(words).waitFor();
  }
});
