import { expect, test } from "vitest";
import { expectAccessible } from "../../support/axe.ts";
import { frameOf, useBrowser } from "../../support/browser.ts";
import { createDesk } from "../../support/cli.ts";
import { button, deliver, previewOf, source, sourceText } from "../../support/dashboard.ts";
import { useListener } from "../../support/listeners.ts";
import { useSite } from "../../support/site.ts";

const site = useSite({ CUEBOOK_TRIALS: "true" });
const open = useBrowser();
const outside = useListener();
const ready = 'parent.postMessage({ type: "ready" }, "*")';
const health = async (name, as = site.api) =>
  (await as("GET", `/api/packs/${name}/versions/1.0.0/health`)).body;

test("a new version is tried with no network, its errors reach the command, and it gets a snapshot", async () => {
  const desk = createDesk(site);
  desk.write({
    "clock.html": `<h1>Noon</h1><script>${ready}; fetch("${outside.url}/a").catch(() => {}); oops()</script>`,
  });
  const { out, err } = await desk.ok("publish clock.html");
  expect([out, err]).toEqual([
    expect.stringContaining("It ran"),
    expect.stringContaining("oops is not defined"),
  ]);
  expect(outside.requests).toEqual([]);
  const { snapshot } = (await site.api("GET", "/api/packs/clock/placement")).body;
  expect((await fetch(new URL(snapshot, site.url))).headers.get("Content-Type")).toBe("image/png");
});

test("a pack that throws with nothing drawn fails, keeps its snapshot, and is counted for its owners", async () => {
  await site.addPack({ name: "broken" }, { "index.html": "<canvas></canvas><script>missing()</script>" });
  await site.publish("broken", '<Visual id="broken" />');
  const page = await open(`${site.url}/articles/broken`);
  await page.waitForSelector('#ww_0[data-state="failed"]');
  expect(await page.locator(".cb-snapshot").isVisible()).toBe(true);
  await expect
    .poll(() => health("broken"))
    .toMatchObject({
      trial: { state: "failed" },
      failures: [{ message: expect.stringContaining("missing is not defined"), readers: 1 }],
    });
  expect((await health("broken", (await site.addUser("An author", "author")).api)).failures).toEqual([]);
});

test("the dashboard proposes the next version, and shows the trial and the articles before it is live", async () => {
  await site.publish("time", '# Telling time\n\n<Visual id="clock" />');
  const page = await open(`${site.url}/admin/packs`, { user: await site.addUser("An admin", "admin") });
  await deliver(
    page.getByText("Drop a pack"),
    "drop",
    "Clock (2).html",
    `<h1>One</h1><script>${ready}</script>`,
  );
  await page.getByText("These articles will show it: Telling time").waitFor();
  await page.getByAltText("What it drew in its trial").waitFor();
  await expectAccessible(page);
  expect((await site.api("GET", "/api/packs/clock")).body.latest).toBe("1.0.0");
  await button(page, "Publish").click();
  await page.getByRole("link", { name: "clock 1.0.1" }).click();
  await page.getByText("It ran").waitFor();
});

test("in the editor, a pasted page and a dropped one become packs, under names that are free", async () => {
  await site.publish("pasting", "Words.", { status: "draft" });
  const page = await open(`${site.url}/admin/articles/pasting`, {
    user: await site.addUser("A maker", "author", "developer"),
  });
  await source(page).evaluate((element) => {
    const clipboardData = new DataTransfer();
    clipboardData.setData("text/plain", "```html\n<!DOCTYPE html><title>Clock</title><p>Pasted</p>\n```");
    element.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true, cancelable: true }));
  });
  await expect.poll(() => sourceText(page)).toMatch(/^<Visual id="clock-2"[^>]* version="\^1.0.0"/);
  expect(await (await frameOf(await previewOf(page))).innerText("p")).toBe("Pasted");
  await deliver(source(page), "drop", "Wave.html", "<p>Dropped");
  await expect.poll(() => sourceText(page)).toContain('<Visual id="wave"');
});
