import { readFile } from "node:fs/promises";
import { beforeAll, expect, test } from "vitest";
import { expectAccessible } from "../../support/axe.ts";
import { gap, useBrowser } from "../../support/browser.ts";
import { button, fill } from "../../support/dashboard.ts";
import { useSite } from "../../support/site.ts";
import { publishTides, tides } from "../../support/tides.ts";

const site = useSite();
const open = useBrowser();
const viewport = { width: 360, height: 720 };
let reader, author;
beforeAll(async () => {
  [reader, author] = [await site.addUser("Reader"), await site.addUser("Author", "author", "moderator")];
});

const comment = (page, words) => page.locator(".cb-comment", { hasText: words });
const marked = (page, name) => page.evaluate((key) => [...(CSS.highlights.get(key) ?? [])].map(String), name);
async function write(page, words) {
  await fill(page, { "Your comment": words });
  await button(page, "Post comment").click();
  await page.locator(".cb-comment:focus").waitFor();
}

test("the panels load only when reached for, and do not print", async () => {
  await publishTides(site, "plain");
  const asked = [];
  const page = await open(`${site.url}/articles/plain`, {
    before: (blank) => blank.on("request", (request) => asked.push(request.url())),
  });
  expect(asked.join()).not.toMatch(/discussion|chat|bookmark|comments/);
  await button(page, "Discuss").click();
  await page.getByText("Sign in to react or comment.").waitFor();
  await page.emulateMedia({ media: "print" });
  expect(await page.locator(".cb-dock:visible, .cb-sheet:visible").count()).toBe(0);
});

test("on a phone the buttons are a bar, and the page ends above it", async () => {
  await publishTides(site, "barred");
  const page = await open(`${site.url}/articles/barred`, { viewport });
  const bar = await page.getByRole("navigation", { name: "Take part" }).boundingBox();
  expect([bar.width, bar.y + bar.height]).toEqual([viewport.width, viewport.height]);
  const end = await page.evaluate(() => {
    scrollTo({ top: 1e6, behavior: "instant" });
    return document.body.getBoundingClientRect().bottom;
  });
  expect(end).toBeLessThan(bar.y + 1);
});

test("on a phone, a reader comments on passages and a widget; the author replies and revises", async () => {
  await publishTides(site, "talk");
  const page = await open(`${site.url}/articles/talk`, { user: reader, viewport });
  const select = (words) => page.locator("p", { hasText: words }).first().selectText();
  await select("Tidal friction");
  await button(page, "Discuss").click();
  await write(page, "Is that **much**? <b>raw</b>");
  expect(await comment(page, "much").locator(".cb-words").innerHTML()).toBe(
    "<p>Is that <strong>much</strong>? &lt;b&gt;raw&lt;/b&gt;</p>",
  );
  await select("The Moon pulls");
  await page.locator("form .cb-place", { hasText: "The Moon pulls" }).waitFor();
  await write(page, "Two?");
  await page.getByLabel("About").selectOption("Figure 1. Orbit");
  await write(page, "Nice figure");
  await button(page, "Insightful").click();
  await button(page, "Insightful 1").waitFor();
  await button(comment(page, "Nice figure"), "Edit").click();
  await fill(page, { "Edit your comment": "Fine figure" });
  await button(page, "Save").click();
  await comment(page, "Fine figure").getByText("edited").waitFor();
  await expectAccessible(page);
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);

  await site.publish(
    "talk",
    tides(gap(900))
      .replace(/<Visual.*/, "")
      .replace("two bulges", "twin bulges"),
  );
  const desk = await open(`${site.url}/articles/talk#cb-discuss`, { user: author });
  await comment(desk, "Fine figure").getByText("This widget is no longer in the article.").waitFor();
  await comment(desk, "Two?").getByText("Reworded since").waitFor();
  expect(await marked(desk, "cb-discussed")).toEqual([
    expect.stringMatching(/^Tidal friction.*century\.$/),
    expect.stringMatching(/^The Moon.*twin bulges of water$/),
  ]);
  await comment(desk, "much").getByRole("link").click();
  expect(await desk.evaluate(() => scrollY)).toBeGreaterThan(900);
  await button(comment(desk, "Two?"), "Reply").click();
  await fill(desk, { "Your reply": "One on each side." });
  await button(desk, "Post reply").click();
  await desk.locator(".cb-replies", { hasText: "One on each side." }).waitFor();

  await button(comment(page, "Two?"), "Delete").click();
  await button(page, "Delete for good").click();
  await page.getByText("Deleted by its writer.").waitFor();
  await page.keyboard.press("Escape");
  await expect.poll(() => marked(page, "cb-discussed")).toEqual([]);
});

test("a reader reports a comment, and a moderator hides it and bans its writer", async () => {
  await publishTides(site, "spam");
  const spammer = await site.addUser("Spammer");
  await spammer.api("POST", "/api/articles/spam/comments", { body: "Buy boats" });
  const page = await open(`${site.url}/articles/spam#cb-discuss`, { user: reader });
  await button(page, "Report").click();
  await fill(page, { "What is wrong with it?": "An advert" });
  await button(page, "Send report").click();
  await page.getByText("Reported.").waitFor();

  const desk = await open(`${site.url}/admin/moderation`, { user: author });
  await desk.getByText("An advert").waitFor();
  await expectAccessible(desk);
  await button(desk, "Ban writer").click();
  await button(desk, "Ban").click();
  await button(desk, "Lift ban").waitFor();
  await button(desk, "Hide").click();
  await desk.getByText("No reports are waiting.").waitFor();
  await page.reload();
  await page.getByText("Hidden by a moderator.").waitFor();
  expect(await page.content()).not.toContain("Buy boats");
});

test("a reader searches, bookmarks, asks for a feature, and takes their data away", async () => {
  await site.publish("long", `# Long\n\n${gap(2000)}## Estuaries\n\nEstuaries funnel the flood.${gap(2000)}`);
  const page = await open(site.url, { user: await site.addUser("Browser"), viewport });
  await page.getByRole("link", { name: "Search" }).click();
  await fill(page, { "Words to find": "funnelling" });
  await page.keyboard.press("Enter");
  await page.locator("mark", { hasText: "funnel" }).waitFor();
  await expectAccessible(page);
  await page.getByRole("link", { name: "Long" }).click();
  await page.waitForURL(/#estuaries$/);
  await button(page, "Bookmark").click();
  await page.getByRole("link", { name: "reading list" }).click();
  expect(await page.getByRole("link", { name: "Long" }).getAttribute("href")).toBe(
    "/articles/long#estuaries",
  );
  await button(page, "Mark finished").click();
  await page.getByText("Nothing to read.").waitFor();

  await page.getByRole("link", { name: "Requests" }).click();
  await button(page, "New request").click();
  await fill(page, { Title: "Maps", Details: "Of *every* coast" });
  await button(page, "Save request").click();
  await button(page, "1 vote for Maps").waitFor();
  const desk = await open(`${site.url}/admin/requests`, { user: author });
  await button(desk, "1 vote for Maps").click();
  await button(desk, "2 votes for Maps").waitFor();
  await desk.getByLabel("Status of Maps").selectOption("Planned");
  await desk.locator(".cb-badge", { hasText: "Planned" }).waitFor();
  await expectAccessible(desk);

  await page.getByRole("link", { name: "Account" }).click();
  const [download] = await Promise.all([
    page.waitForEvent("download"),
    page.getByText("Download my data").click(),
  ]);
  expect(JSON.parse(await readFile(await download.path(), "utf8")).requests).toMatchObject([
    { title: "Maps", status: "planned" },
  ]);
  await button(page, "Erase my data").click();
  await page.getByLabel("Remove my account too").check();
  await button(page, "Erase for good").click();
  await page.getByRole("link", { name: "Sign in" }).waitFor();
  expect((await site.anonymous("GET", "/api/requests")).body.requests).toEqual([]);
});
