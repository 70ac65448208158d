import { expect, test } from "vitest";
import { expectAccessible } from "../../support/axe.ts";
import { cueNames, frameOf, received, useBrowser } from "../../support/browser.ts";
import {
  button,
  deliver,
  fill,
  previewOf,
  publish,
  saved,
  source,
  sourceText,
} from "../../support/dashboard.ts";
import { png } from "../../support/media.ts";
import { packZip, recorder, zipOf } from "../../support/packs.ts";
import { password, useSite } from "../../support/site.ts";

const site = useSite({ CUEBOOK_EXAMPLES: "true" });
const open = useBrowser();

test("from the first-start link to a published article with a pack and a dropped image", async () => {
  const page = await open(site.setupLink);
  await fill(page, { Name: "Site admin", Email: "admin@example.com", Password: password });
  await expectAccessible(page);
  await button(page, "Create account").click();

  await page.getByRole("link", { name: "Packs" }).click();
  await deliver(
    page.getByText("Drop a pack's ZIP"),
    "drop",
    "orbit.zip",
    await packZip({ name: "orbit", title: "Orbit", cues: ["launch"] }),
  );
  await button(page, "Publish").click();
  await page.getByText("is uploaded").waitFor();

  await page.getByRole("link", { name: "Articles" }).click();
  await button(page, "New article").click();
  await fill(page, { Title: "Où: l'orbite" });
  await button(page, "Create draft").click();
  await source(page).click();
  await page.keyboard.type("Watch it go.");
  await button(page, "Insert visual").click();
  await button(page, "Orbit").click();
  await expect.poll(() => source(page).evaluate((element) => element === document.activeElement)).toBe(true);
  await page.keyboard.insertText('<Cue target="orbit" name="launch" />');
  await deliver(page.locator(".cm-line", { hasText: "Watch it go." }), "drop", "Launch pad.png", png(40, 30));
  await expect
    .poll(() => sourceText(page))
    .toMatch(
      /go\.\n\n!\[Launch pad\]\(\/media\/\w+\.png\)\n\n<Visual id="orbit" [^>]*version="\^1\.0\.0"[^>]*\/>\n\n<Cue/,
    );
  expect((await received(await frameOf(await previewOf(page)), "env"))[0].editing).toBe(true);
  await saved(page);

  await publish(page);
  await page.getByRole("link", { name: "Read" }).click();
  await page.getByRole("heading", { name: "Où: l'orbite" }).waitFor();
  expect(page.url()).toBe(`${site.url}/articles/ou-lorbite`);
  await expect.poll(async () => cueNames(await frameOf(page))).toEqual(["launch"]);
  await expect.poll(() => page.getByAltText("Launch pad").evaluate((image) => image.naturalWidth)).toBe(40);
});

test("an upload shows every problem, asks for a missing name, and leads to a working workbench", async () => {
  const page = await open(`${site.url}/admin/packs`, {
    user: await site.addUser("Pack developer", "developer"),
  });
  const choose = async (name, zip) =>
    page
      .getByLabel(/Drop a pack/)
      .setInputFiles({ name, mimeType: "application/zip", buffer: Buffer.from(await zip) });
  await choose("bad.zip", packZip({ name: "Bad Name", version: "1", entry: "nope.html" }));
  await expect.poll(() => page.getByRole("alert").getByRole("listitem").count()).toBe(3);
  await expectAccessible(page);
  await choose("My Export.zip", zipOf({ "index.html": "Hello" }));
  await button(page, "Publish").click();
  await page.getByRole("link", { name: "my-export 1.0.0" }).waitFor();

  const page2 = recorder(
    'parent.postMessage({ type: "ready" }, "*"); onmessage = ({ data }) => data.name === "break" && missing();',
  );
  await choose("bench.zip", packZip({ name: "bench", cues: ["spin", "break"] }, { "index.html": page2 }));
  await button(page, "Publish").click();
  await page.getByRole("link", { name: "bench 1.0.0" }).click();
  const frame = await (await page.waitForSelector('[data-state="ready"] iframe')).contentFrame();
  for (const name of ["spin", "break"]) await button(page, name).click();
  await page.getByText(/missing is not defined/).waitFor();
  await page.getByLabel("Width").selectOption({ label: "Phone width" });
  await expect.poll(() => frame.evaluate(() => innerWidth)).toBe(320);
  for (const label of ["Dark", "Print"]) await page.getByLabel(label, { exact: true }).check();
  await expect
    .poll(async () => (await received(frame)).slice(-4))
    .toEqual([
      { type: "cue", name: "spin" },
      { type: "cue", name: "break" },
      { type: "theme", mode: "dark" },
      { type: "print" },
    ]);
  await button(page, "Withdraw 1.0.0").click();
  await page.getByText("withdrawn", { exact: true }).waitFor();
});

test("an admin grants a permission and invites an author, who makes a token", async () => {
  await site.addPack({ name: "asker", permissions: { features: ["downloads"] } });
  const page = await open(`${site.url}/admin/packs/asker`, {
    user: await site.addUser("Second admin", "admin"),
  });
  await page.getByLabel("Start downloads").check();
  await button(page, "Save grants").click();
  await page.waitForSelector('iframe[sandbox~="allow-downloads"]');
  await page.getByRole("link", { name: "People" }).click();
  await button(page, "Invite").click();
  await button(page, "Create link").click();

  const guest = await open(await page.locator("dialog code").innerText());
  await fill(guest, { Name: "Guest author", Email: "guest@example.com", Password: password });
  await button(guest, "Create account").click();
  await guest.getByRole("link", { name: "Account" }).click();
  await fill(guest, { "What it is for": "Scripts" });
  await button(guest, "Create token").click();
  const token = await guest.getByText(/^cuebook_/).innerText();
  expect((await site.client({ Authorization: `Bearer ${token}` })("GET", "/api/articles")).status).toBe(200);
});

test("a members' article sends a stranger to sign up, and back", async () => {
  await site.publish("club", "# For members", { access: "members" });
  const page = await open(`${site.url}/articles/club`);
  await expectAccessible(page);
  await page.getByRole("link", { name: "Sign in" }).click();
  await button(page, "New here? Create an account").click();
  await expectAccessible(page);
  await fill(page, { Name: "A reader", Email: "reader@example.com", Password: password });
  await button(page, "Create account").click();
  await page.getByRole("heading", { name: "For members" }).waitFor();
});

test("every page is accessible, and fits a phone", async () => {
  const page = await open(site.url, {
    user: await site.addUser("Third admin", "admin"),
    viewport: { width: 360, height: 740 },
  });
  const dashboard = [
    "articles",
    "articles/example-particles",
    "packs",
    "packs/cuebook-starter",
    "people",
    "audit",
    "account",
  ];
  for (const path of [
    "",
    "articles/example-gps",
    "articles/example-particles",
    ...dashboard.map((one) => `admin/${one}`),
  ]) {
    await page.goto(`${site.url}/${path}`);
    await page.getByRole("heading", { level: 1 }).first().waitFor();
    await expect.poll(() => page.getByText("Loading…").count()).toBe(0);
    await expectAccessible(page);
    expect(await page.evaluate(() => document.documentElement.scrollWidth), path).toBe(360);
  }
}, 180_000);
