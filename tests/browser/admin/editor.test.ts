import { beforeAll, expect, test } from "vitest";
import { expectAccessible } from "../../support/axe.ts";
import { frameOf, gap, received, useBrowser } from "../../support/browser.ts";
import { button, deliver, fill, previewOf, saved, source, sourceText } from "../../support/dashboard.ts";
import { picture, recorder } from "../../support/packs.ts";
import { useSite } from "../../support/site.ts";

const site = useSite();
const open = useBrowser();
let user;
beforeAll(async () => {
  user = await site.addUser("An author", "author");
  await site.addPack({ name: "orbit", cues: ["launch", "land"], mediaTypes: ["image/svg"] });
});

async function edit(slug, text) {
  await site.publish(slug, text);
  const page = await open(`${site.url}/admin/articles/${slug}`, { user });
  await source(page).focus();
  return page;
}
const stored = async (slug) => (await site.api("GET", `/api/articles/${slug}`)).body.source;

test("typing keeps the preview's frames running and its scroll position", async () => {
  const page = await edit(
    "running",
    `Top.${gap(900)}<Visual id="orbit" height={200} />\n\nBelow${gap(2000)}`,
  );
  const preview = await previewOf(page);
  await preview.getByText("Below").waitFor();
  await preview.evaluate(() => scrollTo(0, 800));
  const frame = await frameOf(preview);
  await frame.evaluate(() => Object.assign(window, { same: true }));
  const top = async () => (await preview.locator("#ww_0").boundingBox()).y;
  const before = await top();
  await page.keyboard.type("## A new heading\n\nA new paragraph.\n\n");
  await preview.getByText("A new paragraph.").waitFor();
  await page.keyboard.insertText("<Scrolly>\n\n");
  await page.getByRole("region", { name: "Problems" }).getByText("never closed").waitFor();
  await page.locator(".cm-lintRange-error").waitFor();
  expect([
    await frame.evaluate(() => window.same),
    await preview.getAttribute("#ww_0", "data-state"),
  ]).toEqual([true, "ready"]);
  expect(Math.abs((await top()) - before)).toBeLessThan(2);
  await button(page, "Publish").click();
  await button(page, "Publish now").click();
  await page.getByRole("alert").getByText("never closed").waitFor();
});

test("completion offers packs, versions, widgets and cues, and an ID is written in without moving the cursor", async () => {
  const page = await edit("complete", "");
  const pick = async (typed, option) => {
    await page.keyboard.type(typed);
    await page.getByRole("option", { name: option }).first().click();
  };
  await pick('<Visual id="or', "orbit");
  await pick('" version="1', "^1.0.0");
  await page.keyboard.type('" />\n\nAfter');
  await expect.poll(() => sourceText(page)).toContain('widget="ww_0"');
  await frameOf(await previewOf(page));
  await pick('wards <Cue target="w', "ww_0");
  await pick('" name="lan', "land");
  await page.keyboard.type('" />');
  await expect
    .poll(() => stored("complete"))
    .toBe(
      '<Visual id="orbit" version="^1.0.0" widget="ww_0" />\n\nAfterwards <Cue target="ww_0" name="land" />',
    );
});

test("text survives a lost connection, and a closed tab", async () => {
  const page = await edit("fragile", "End.");
  await page.context().setOffline(true);
  await page.keyboard.type("Offline. ");
  await page.getByText("Kept in this browser").waitFor();
  await page.context().setOffline(false);
  await expect.poll(() => stored("fragile")).toBe("Offline. End.");
  await saved(page);

  await page.route("**/api/articles/fragile", (route) => route.abort());
  await page.keyboard.type("Closed. ");
  await page.getByText("Kept in this browser").waitFor();
  const again = await page.context().newPage();
  await page.close();
  await again.goto(`${site.url}/admin/articles/fragile`);
  await expect.poll(() => stored("fragile")).toBe("Offline. Closed. End.");
});

test("another's saves arrive while one types, with a word only where they meet, and Publish shows them", async () => {
  const page = await edit("clash", "One.\n\nTwo.");
  const other = await site.addUser("Second author", "author");
  const theirs = await open(`${site.url}/admin/articles/clash`, { user: other });
  await source(theirs).press("Control+End");
  const words = "All of these words are typed while the other saves. ";
  await Promise.all([page.keyboard.type(words, { delay: 40 }), theirs.keyboard.type(" Theirs.")]);
  for (const one of [page, theirs])
    await expect.poll(() => sourceText(one)).toBe(`${words}One.\n\nTwo. Theirs.`);
  await page.getByText("Also here: Second author").waitFor();
  expect(await page.getByText("changed the same words").count()).toBe(0);
  await theirs.close();

  await page.route("**/api/articles/clash/editors/*", (route) => route.abort());
  await site.publish("clash", `${words}Uno.\n\nTwo. Theirs.`, { status: "draft" });
  await page.keyboard.type("Mine ");
  await page.getByText("changed the same words").waitFor();
  await page.keyboard.type("too. ");
  await expect.poll(() => stored("clash")).toBe(`${words}Mine too. Uno.\n\nTwo. Theirs.`);
  await page.setViewportSize({ width: 360, height: 740 });
  await button(page, "Preview").click();
  await button(page, "line 1").click();
  await page.locator(".cm-focused").waitFor();
  await button(page, "Publish").click();
  await page.getByText(/Written by .*Second author/).waitFor();
  await page.locator("ins", { hasText: "Two. Theirs." }).waitFor();
});

test("restore, rename with anchors intact, unpublish and delete", async () => {
  await site.publish("life", '<Visual id="orbit" />\n\nOld words.');
  const page = await edit("life", '<Visual id="orbit" />\n\nNew words.');
  await button(page, "Revisions").click();
  await page.locator("ins", { hasText: "New words." }).waitFor();
  await expectAccessible(page);
  await button(page, "Restore revision 1").click();
  await expect.poll(() => stored("life")).toContain("Old words.");

  await button(page, "Settings").click();
  await fill(page, { Slug: "afterlife" });
  await button(page, "Save settings").click();
  await page.waitForURL("**/afterlife");
  expect((await open(`${site.url}/articles/life#ww_0`)).url()).toBe(`${site.url}/articles/afterlife#ww_0`);
  await button(page, "Settings").click();
  await button(page, "Unpublish").click();
  await page.getByText("Draft", { exact: true }).waitFor();
  await button(page, "Settings").click();
  await button(page, "Delete article").click();
  await page
    .getByRole("dialog", { name: /^Delete/ })
    .getByRole("button", { name: "Delete article" })
    .click();
  await page.waitForURL("**/admin/articles");
  expect((await site.api("GET", "/api/articles/afterlife")).status).toBe(404);
  await button(page, "Bin").click();
  await button(page, "Restore").waitFor();
  await expectAccessible(page);
  await button(page, "Restore").click();
  await expect.poll(() => stored("afterlife")).toContain("Old words.");
});

test("a file that nothing shows is a download; one that several do is a question, and the pack can load it", async () => {
  const page = await edit("files", "Text.");
  await deliver(source(page), "paste", "notes.png", "\0\x01\x02");
  await expect.poll(() => sourceText(page)).toMatch(/<Download src="\/media\/\w+\.bin" filename="notes.png"/);
  await deliver(source(page), "paste", "art.svg", picture);
  await page.getByRole("button", { name: /The pack orbit/ }).click();
  const frame = await frameOf(await previewOf(page), "ww_1");
  const [{ props }] = await received(frame, "props");
  expect(props.file).toMatch(new RegExp(`^${site.url}/media/`));
  expect(await frame.evaluate(async (url) => (await fetch(url)).text(), props.file)).toBe(picture);
});

test("a pack's errors reach the preview in words", async () => {
  await site.addPack({ name: "faulty" }, { "index.html": recorder("notDefined()") });
  const page = await edit("faulty", '<Visual id="faulty" />');
  await expect
    .poll(() => page.getByRole("region", { name: "Problems" }).innerText())
    .toMatch(/ww_0.*notDefined is not defined/s);
});
