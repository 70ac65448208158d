import { readFile } from "node:fs/promises";
import { expect, test } from "vitest";
import { definitions } from "../../schemas/components.ts";
import { expectAccessible } from "../support/axe.ts";
import { useBrowser } from "../support/browser.ts";
import { useSite } from "../support/site.ts";

const site = useSite({ CUEBOOK_EXAMPLES: "true" });
const open = useBrowser();

async function gallery(options = {}) {
  const page = await open(`${site.url}/articles/example-components`, options);
  await page.waitForLoadState("networkidle");
  return {
    page,
    shows: (text) => page.getByText(text).first().waitFor(),
    label: (name) => page.getByLabel(name, { exact: true }),
  };
}

test("the gallery holds every component that needs no pack or server, is accessible, and fits a phone", async () => {
  const { source, warnings } = (await site.api("GET", "/api/articles/example-components")).body;
  const missing = Object.keys(definitions).filter((name) => !new RegExp(`(?<!\`)<${name}\\b`).test(source));
  expect([missing, warnings]).toEqual([["Visual", "Cue", "Scrolly", "Step"], []]);
  const { page } = await gallery({ viewport: { width: 360, height: 740 } });
  await expectAccessible(page);
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
  expect((await page.getByText("Thin.").locator("..").boundingBox()).width).toBeGreaterThan(300);
});

test("each control changes its state", async () => {
  const { page, shows, label } = await gallery();
  await label("Guests").press("ArrowUp");
  await shows("you need 625 g");
  const { x, y } = await label("Guests").boundingBox();
  await page.mouse.move(x + 2, y + 5);
  await page.mouse.down();
  await page.mouse.move(x + 20, y + 5);
  await page.mouse.up();
  await shows("you need 1,000 g");
  await label("Batter each").fill("9999");
  await shows("you need 1,000 g");
  await label("Batter each").fill("100");
  await shows("you need 800 g");
  await label("Dish").fill("<i>Crêpes</i>");
  await page.getByRole("combobox").selectOption({ label: "rice" });
  await label("28 cm").check();
  await page.getByRole("switch").press("Space");
  await label("Day").fill("2027-03-01");
  await shows("<i>Crêpes</i> of rice flour, in a pan of 11 inches, on 2027-03-01.");
  await label("Vegan").check();
  await shows("Leave out the eggs.");
  await label("berries").check();
  await shows("Topping 2 is berries.");
  await label("A recipe of your own").setInputFiles({
    name: "mine.txt",
    mimeType: "text/plain",
    buffer: Buffer.from("abc"),
  });
  await shows("Your file mine.txt has 3 bytes.");
  await page.getByRole("textbox", { name: "Notes" }).fill("Two\nlines");
  await label("Plates").fill("#123456");
  await shows("Plates of #123456");
  await shows("Your note has 9 characters");
  await page.getByRole("button", { name: "Flip one" }).press("Enter");
  await expect.poll(() => page.locator("progress").evaluate(({ value }) => value)).toBe(1 / 8);
  expect(await page.locator(".cb-metric b").allInnerTexts()).toEqual(["800 g", "240 g", "1"]);

  const saving = page.waitForEvent("download");
  await page.getByRole("button", { name: "Download the quantities" }).click();
  expect(await readFile(await (await saving).path(), "utf8")).toMatch(
    /^\ufeff"guests","batter","sugar"\r\n1,100,30\r\n/,
  );
});

test("a form applies only what is valid, and only on submit", async () => {
  const { page, shows, label } = await gallery();
  const stored = async () => JSON.parse(await page.locator(".cb-json code").innerText());
  await label("Portions").fill("3");
  await label("Email").fill("not an address");
  await label("Email").press("Enter");
  expect(await stored()).toEqual({ email: "", portions: 2 });
  await label("Email").fill("cook@example.com");
  await label("Email").press("Enter");
  await shows("3 portions noted for cook@example.com");
});

test("a table sorts, searches and selects; tabs, details and charts follow", async () => {
  const { page, shows, label } = await gallery();
  const items = () => page.locator(".cb-table td:nth-child(2)").allInnerTexts();
  await page.getByRole("button", { name: "grams" }).click();
  await expect.poll(items).toEqual(["Butter", "Eggs", "Flour", "Milk"]);
  await label("Search the table").fill("L");
  await expect.poll(items).toEqual(["Flour", "Milk"]);
  for (const row of ["Flour", "Milk"]) await label(`Select ${row}`).check();
  await shows("2 rows, which cost 195 pence");

  const picture = page.locator(".cb-plot:visible");
  const before = await picture.innerHTML();
  await page.getByLabel("Sugar each").press("ArrowRight");
  await expect.poll(() => picture.innerHTML()).not.toBe(before);
  for (const [from, mark, count] of [
    ["Line", "path.cb-area", 2],
    ["Area", "rect", 8],
    ["Bar", "path.cb-dots", 4],
  ]) {
    await page.getByRole("tab", { name: from }).press("ArrowRight");
    expect(await picture.locator(mark).count()).toBe(count);
  }
  await page.getByText("Why rest the batter?").click();
  await shows("The starch swells");

  await page.emulateMedia({ media: "print" });
  const visible = (text) => page.getByText(text).isVisible();
  expect([
    await picture.count(),
    await visible("Flip one"),
    await visible("To add a recording"),
    await visible("On paper"),
  ]).toEqual([4, false, false, true]);
});

test("a sound shows its subtitles, and a film has them", async () => {
  const { page, shows } = await gallery();
  await page.locator("audio").evaluate((audio) => Object.assign(audio, { currentTime: 0.2 }));
  await shows("The timer rings");
  await expect
    .poll(() =>
      page
        .locator("video")
        .evaluate(({ videoWidth, textTracks }) => [videoWidth, textTracks[0]?.cues?.length]),
    )
    .toEqual([480, 2]);
});
