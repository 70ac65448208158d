import { expect, onTestFinished, test } from "vitest";
import { expectAccessible } from "../../support/axe.ts";
import { useBrowser } from "../../support/browser.ts";
import { button, fill } from "../../support/dashboard.ts";
import { startMailServer } from "../../support/mail.ts";
import { picture } from "../../support/packs.ts";
import { readPdf } from "../../support/pdf.ts";
import { password, startSite } from "../../support/site.ts";

const open = useBrowser();

test("an operator makes the site their own, and a pupil joins its class by mail, in its language", async () => {
  const mail = await startMailServer();
  onTestFinished(mail.stop);
  const site = await startSite({ ...mail.env, CUEBOOK_EXAMPLES: "true" });
  onTestFinished(site.stop);
  const page = await open(site.setupLink);
  await fill(page, {
    Name: "Admin",
    Email: "admin@example.com",
    Password: password,
    "What is this site called?": "Gezeiten",
  });
  await page.getByLabel("Remove the example articles").check();
  await button(page, "Create account").click();
  await page.getByText("There are no articles yet").waitFor();

  await site.publish("ebbe", "---\ntitle: Ebbe\ntags: [Mond]\n---\n\nDas Wasser geht.");
  await page.getByRole("link", { name: "Site", exact: true }).click();
  await page.getByLabel("Language").selectOption("de");
  await page
    .getByLabel("Logo", { exact: true })
    .setInputFiles({ name: "logo.svg", mimeType: "image/svg+xml", buffer: Buffer.from(picture) });
  await button(page, "Add a link").click();
  const address = page.getByLabel("Address of link 1");
  await address.fill("example.com");
  expect(await address.evaluate((input) => input.validationMessage)).toContain("or start with https://");
  await fill(page, {
    "Words of link 1": "Mond",
    "Address of link 1": "/tags/mond",
    "Accent colour": "#ffcc00",
    Footer: "Am Deich 1",
  });
  const preview = page.frameLocator("iframe");
  for (const words of ["Am Deich 1", "Anmelden"]) await preview.getByText(words).waitFor();
  await preview.locator(".cb-brand img").waitFor();
  expect(await site.html("/")).not.toContain("Am Deich 1");
  await button(page, "Save").click();
  await page.getByText("Readers have it now").waitFor();
  await expectAccessible(page);
  const pdf = await (await site.get("/articles/ebbe/export.pdf")).arrayBuffer();
  expect(readPdf(Buffer.from(pdf)).text).toMatch(/^Gezeiten Ebbe.*Zitieren.*Am Deich 1/);

  await page.goto(`${site.url}/admin/people`);
  await button(page, "New group").click();
  await fill(page, { Name: "9b" });
  for (const name of ["Create group", "Joining link", "Create link"]) await button(page, name).click();
  const link = await page.locator(".cb-copyable code").textContent();
  await page.goto(`${site.url}/admin/articles/ebbe`);
  await button(page, "Settings").click();
  await page.getByText("Sign-up is open, so anyone").waitFor();
  for (const label of ["Only for signed-in readers", "9b"]) await page.getByLabel(label).check();
  // A second save must not lose the group.
  for (const name of ["Save settings", "Settings", "Save settings"]) await button(page, name).click();
  await page.getByRole("dialog").waitFor({ state: "detached" });
  expect((await site.api("GET", "/api/articles/ebbe")).body.groups).toEqual(["9b"]);

  const pupil = await open(link, { viewport: { width: 360, height: 700 } });
  await fill(pupil, { "E-Mail": "pupil@example.com" });
  await button(pupil, "Link senden").click();
  await pupil.getByText("ist unterwegs").waitFor();
  await pupil.goto((await mail.take("pupil@example.com")).link);
  await fill(pupil, { Name: "Admin", Passwort: password });
  await button(pupil, "Konto anlegen").click();
  await pupil.getByRole("link", { name: "Ebbe" }).click();
  await pupil.getByRole("link", { name: "Mein Bereich" }).waitFor();
  await page.request.post(`${site.url}/api/articles/ebbe/comments`, { data: { body: "Fragen?" } });
  await pupil.getByRole("link", { name: "Kommentare: 0" }).click();
  await fill(pupil, { "Ihr Kommentar": "Keine." });
  await button(pupil, "Kommentar senden").click();
  await expect
    .poll(() => pupil.locator(".cb-comment > .cb-aside").allTextContents())
    .toEqual([expect.stringMatching(/^TeamAdmin/), expect.stringMatching(/^Admin/)]);
  await expectAccessible(pupil);
  expect(await pupil.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
});
