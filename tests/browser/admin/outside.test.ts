import { expect, onTestFinished, test } from "vitest";
import { frameOf, say, useBrowser } from "../../support/browser.ts";
import { button, fill } from "../../support/dashboard.ts";
import { startRecordStore } from "../../support/record-store.ts";
import { startSite, useSite } from "../../support/site.ts";

const site = useSite();
const open = useBrowser();

test("someone who has an account accepts an invitation with it, and changes their name", async () => {
  const user = await site.addUser("Reader");
  const { body } = await site.api("POST", "/api/invitations", { email: user.email, roles: ["author"] });
  const page = await open(body.url, { user });
  await button(page, "Accept as Reader").waitFor();
  await button(page, "Accept as Reader").click();
  await page.waitForURL((url) => !url.pathname.includes("join"));
  await page.goto(`${site.url}/admin/account`);
  await fill(page, { "Shown to others": "Writer" });
  await button(page, "Change name").click();
  await page.getByRole("heading", { name: "Writer" }).waitFor();
  expect((await user.api("GET", "/api/session")).body.user).toMatchObject({
    name: "Writer",
    roles: ["author"],
  });
});

test("a developer hears why a statement is not recorded, in the dashboard and on an article", async () => {
  await site.addPack({ name: "quiz" });
  await site.publish("quiz", '<Visual id="quiz" />');
  const statement = { type: "statement", verb: "answered", result: { duration: "90 s" } };
  const bench = await open(`${site.url}/admin/packs/quiz`, {
    user: await site.addUser("Developer", "developer"),
  });
  await say(await (await bench.waitForSelector('[data-state="ready"] iframe')).contentFrame(), statement);
  await bench.getByText(/would not be recorded.*result\.duration.*ISO 8601/).waitFor();

  const page = await open(`${site.url}/articles/quiz`);
  const heard = [];
  page.on("console", (message) => heard.push(message.text()));
  await say(await frameOf(page), statement);
  await expect.poll(() => heard).toContainEqual(expect.stringMatching(/Not recorded.*ISO 8601/));
});

test("an admin sends a day's statements again", async () => {
  const store = await startRecordStore();
  const forwarding = await startSite(store.env);
  onTestFinished(forwarding.stop);
  await forwarding.publish("lesson", "Text");
  await forwarding.anonymous("POST", "/api/articles/lesson/statements", { verb: "experienced" });
  await expect.poll(() => store.requests).toHaveLength(1);
  const day = store.requests[0].batch[0].timestamp.slice(0, 10);
  const page = await open(`${forwarding.url}/admin/articles/lesson/insights`, {
    user: await forwarding.addUser("Admin", "admin"),
    timezoneId: "UTC",
  });
  await button(page, "Send again").click();
  await fill(page, { "First day": day, "Last day": day });
  await button(page, "Send").click();
  await page.getByText("1 queued.").waitFor();
  await expect.poll(() => store.requests).toHaveLength(2);
});
