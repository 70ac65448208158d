import sharp from "sharp";
import { beforeAll, expect, test } from "vitest";
import { expectAccessible } from "../../support/axe.ts";
import { frameOf, gap, useBrowser } from "../../support/browser.ts";
import { button, previewOf, saved, source, sourceText } from "../../support/dashboard.ts";
import { recorder } from "../../support/packs.ts";
import { useSite } from "../../support/site.ts";

const site = useSite();
const open = useBrowser();
let user;
let photo;
beforeAll(async () => {
  user = await site.addUser("An author", "author");
  photo = await sharp({ create: { width: 900, height: 600, channels: 3, background: "teal" } })
    .jpeg()
    .toBuffer();
});

async function edit(slug, text, as = user) {
  await as.api("PUT", `/api/articles/${slug}`, { source: text, status: "draft" });
  const page = await open(`${site.url}/admin/articles/${slug}`, { user: as });
  await source(page).focus();
  return [page, await previewOf(page)];
}
const expectSource = (page) => expect.poll(() => sourceText(page));

test("a data story is made from cells and a photo, and published, by keyboard alone and with no tag typed", async () => {
  const page = await open(`${site.url}/admin/articles`, { user });
  const { keyboard } = page;
  const reach = async (target, key = "Tab") => {
    await target.waitFor();
    for (let count = 0; !(await target.evaluate((one) => one === document.activeElement)); count++) {
      expect(count).toBeLessThan(90);
      await keyboard.press(key);
    }
  };
  const press = async (target, key) => {
    await reach(target, key);
    await keyboard.press("Space");
  };
  const slash = async (name) => {
    await keyboard.type(`/${name}`);
    await page.getByRole("option", { name: new RegExp(`^${name}`), selected: true }).waitFor();
    // The list takes no key in its first moments, so that a stray one chooses nothing.
    await page.evaluate(() => new Promise((resolve) => setTimeout(resolve, 100)));
    await keyboard.press("Enter");
  };
  const addStep = async (words) => {
    await press(button(page, "Add step"));
    await expect.poll(() => source(page).evaluate((one) => one === document.activeElement)).toBe(true);
    await keyboard.type(words);
  };

  await press(button(page, "New article"));
  await keyboard.type("Flüsse der Straße");
  await expectAccessible(page);
  await keyboard.press("Enter");
  await page.waitForURL("**/flusse-der-strasse");
  await page.locator(".cm-focused").waitFor();
  await keyboard.press("Control+b");
  await keyboard.type("Two");
  await keyboard.press("Control+b");
  await keyboard.type(" rivers.\n\n");

  await slash("Chart");
  await page.context().grantPermissions(["clipboard-read", "clipboard-write"]);
  await page.evaluate(() =>
    navigator.clipboard.writeText("Year\tRhine\tElbe\r\n1980\t1,5\t3\r\n1990\t4,5\t2\r\n2000\t9,25\t2\r\n"),
  );
  await reach(page.getByLabel("Cells", { exact: true }));
  await keyboard.press("Control+v");
  await page.getByText("Columns: Year, Rhine, Elbe").waitFor();
  await expectAccessible(page);
  await addStep("Both began badly.");
  await addStep("One recovered.");
  await press(page.getByRole("group", { name: "Highlight" }).getByLabel("Rhine"));
  await expectAccessible(page);

  await reach(source(page), "Shift+Tab");
  await keyboard.press("Control+End");
  const choosing = page.waitForEvent("filechooser");
  await slash("Picture");
  await (await choosing).setFiles({ name: "IMG_2041.jpg", mimeType: "image/jpeg", buffer: photo });
  await reach(page.getByLabel("What it shows"));
  await keyboard.type("The Rhine at Basel");
  await expectAccessible(page);
  await addStep("Here it is.");
  await reach(page.getByLabel("Zoom"));
  await keyboard.type("10, 20, 50, 50");

  await press(button(page, "Publish"), "Shift+Tab");
  await page.getByText("Pictures, links and packs are in order.").waitFor();
  await expectAccessible(page);
  await press(button(page, "Publish now"));
  await page.getByText("Published", { exact: true }).waitFor();

  const { source: text, warnings } = (await site.api("GET", "/api/articles/flusse-der-strasse")).body;
  expect(warnings).toEqual([]);
  expect(text).toContain("**Two** rivers.");
  expect(text).toContain('<Step show={{ highlight: "Rhine" }}>One recovered.</Step>');
  expect(text).toContain("<Step show={{ zoom: [10, 20, 50, 50] }}>Here it is.</Step>");
  const read = await open(`${site.url}/articles/flusse-der-strasse`);
  expect(await read.locator(".cb-step").count()).toBe(3);
  expect(await read.locator(".cb-pinned img").getAttribute("alt")).toBe("The Rhine at Basel");
  expect(await read.locator(".cb-pinned [data-values]").getAttribute("data-values")).toContain("9.25");
});

test("words typed after a new block leave it whole, and undo takes its ID with it", async () => {
  const [page, preview] = await edit("undone", "Intro.\n\n");
  await page.keyboard.press("Control+End");
  await button(page, "Insert").click();
  await page.getByRole("button", { name: /^Chart/ }).click();
  await expectSource(page).toContain("widget=");
  await page.locator(".cm-focused").waitFor();
  await page.keyboard.type("Next");
  await preview.getByText("Next").waitFor();
  await preview.locator(".cb-chart").waitFor();
  while ((await sourceText(page)).includes("<Chart")) await page.keyboard.press("Control+z");
  expect((await sourceText(page)).trim()).toBe("Intro.");
});

test("an ID that arrives after its tag has gone stays out of the prose", async () => {
  const [page] = await edit("gone", "");
  let release;
  const released = new Promise((done) => (release = done));
  await page.route("**/api/articles/gone", (route) => released.then(() => route.continue()));
  const saving = page.waitForRequest("**/api/articles/gone");
  await page.keyboard.insertText("<Button primary>Go</Button>");
  await saving;
  await page.keyboard.press("Control+a");
  await page.keyboard.type("Plain words");
  release();
  await expect
    .poll(async () => (await site.api("GET", "/api/articles/gone")).body.source)
    .toBe("Plain words");
});

test("one pasted column is refused, whatever commas it holds, and a note keeps to its passage", async () => {
  const [page] = await edit("column", "<Table data={[{ a: 1 }]} />\n\nNew long words.\n\nThe sea is long.");
  await user.api("POST", "/api/articles/column/notes", {
    prefix: "Gone.\n\nThe sea is ",
    quote: "long",
    body: "Wide?",
  });
  await page.reload();
  await page.locator(".cm-line").first().click();
  await page.context().grantPermissions(["clipboard-read", "clipboard-write"]);
  await page.evaluate(() => navigator.clipboard.writeText("Price\n1,200\n3,400"));
  await page.getByLabel("Cells", { exact: true }).press("Control+v");
  await page.getByText("Copy at least two columns").waitFor();
  await page.getByRole("button", { name: /^Notes/ }).click();
  await button(page, "long").click();
  await page.keyboard.type("wide");
  await expectSource(page).toContain("New long words.\n\nThe sea is wide.");
});

test("the preview goes to a new block, and draws a control once however often the text changes", async () => {
  const [page, preview] = await edit(
    "growing",
    `---\nstate: { n: 1 }\n---\n\n<Slider bind="n" label="First" />${gap(3000)}`,
  );
  await preview.getByRole("slider").waitFor();
  await page.keyboard.press("Control+End");
  await button(page, "Insert").click();
  await page.getByRole("button", { name: /^Task/ }).click();
  const task = preview.getByText("Set it above 70.");
  await expect
    .poll(() => task.evaluate((one) => one.getBoundingClientRect().bottom < innerHeight))
    .toBe(true);
  expect(await preview.getByRole("slider").count()).toBe(2);
  expect(await page.getByRole("region", { name: "Problems" }).count()).toBe(0);
});

test("cells with names make bars, and the panel asks first about a mark that they leave open", async () => {
  const [page, preview] = await edit("towns", "<Chart data={[{ x: 1, y: 2 }]} />");
  await page.keyboard.press("ArrowRight");
  await page.getByLabel("A file of cells").setInputFiles({
    name: "rents.csv",
    mimeType: "text/csv",
    buffer: Buffer.from("Town\tRent\nLeeds\t1,200\nYork\t950\n"),
  });
  await page.getByText("if it means 1200").waitFor();
  await page.getByRole("region", { name: "Widget" }).getByRole("combobox").first().selectOption("point");
  await expectSource(page).toMatch(/type="bar".*decimal="point"/);
  await preview.getByRole("img", { name: /^A bar chart of Rent/ }).waitFor();
});

test("pointing at a line, a country, a picture, a listing or a pack's controls writes the step", async () => {
  await site.addPack(
    { name: "knobs" },
    { "index.html": '<input id="speed" type="range"><p><button>Stop</button><button>Go</button>' },
  );
  const { url } = (await site.api("POST", "/api/media", photo)).body;
  const [page, preview] = await edit(
    "pointing",
    [
      "<Chart data={[{ x: 1, Up: 1, Down: 9 }, { x: 2, Up: 9, Down: 1 }]} />",
      '<Map data={[{ country: "Brazil", value: 1 }]} />',
      `![Water](${url})`,
      "```js\nconst a = 1;\nconst b = 2;\n```",
      '<Visual id="knobs" height={200} />\n',
    ].join("\n\n"),
  );
  const add = async (expected) => {
    await page.locator(".cb-previewing .cb-primary").click();
    await expectSource(page).toMatch(expected);
    await saved(page);
  };
  await preview.locator("#ww_2").scrollIntoViewIfNeeded();
  const frame = await frameOf(preview, "ww_2");
  await frame.locator("#speed").press("End");
  await frame.getByText("Go").click();
  await add(/<Step fill=\{\{ "#speed": 100 \}\} click="body > p > button:nth-of-type\(2\)">/);
  await preview.getByText("const b = 2").click();
  await add(/```\n\n<Step show=\{\{ lines: 2 \}\}>/);
  await expect.poll(() => preview.locator(".cb-scrolly").count()).toBe(2);
  const image = preview.getByAltText("Water");
  await image.evaluate((one) => one.scrollIntoView({ block: "center", behavior: "instant" }));
  const { x, y, width, height } = await image.boundingBox();
  await page.mouse.move(x + width / 4, y + height / 4);
  await page.mouse.down();
  await page.mouse.move(x + width / 2, y + height * 0.75);
  await page.mouse.up();
  await add(/zoom: \[25, 25, 25, 50\]/);
  await expect.poll(() => preview.locator(".cb-scrolly").count()).toBe(3);
  await preview.locator('[data-name="Brazil"]').click();
  await add(/focus: "Brazil", highlight: "Brazil"/);
  await expect.poll(() => preview.locator(".cb-scrolly").count()).toBe(4);
  await preview.locator("[data-series=Down]").last().click();
  await add(/highlight: "Down"/);
  expect((await site.api("GET", "/api/articles/pointing")).body.warnings).toEqual([]);
});

test("the preview and the cursor follow each other, at any size", async () => {
  const [page, preview] = await edit(
    "following",
    `Same words.${gap(3000)}Same words.${gap(3000)}The *last* line.`,
  );
  const isSeen = (locator) =>
    expect.poll(() => locator.evaluate((one) => one.getBoundingClientRect().top < innerHeight));
  await preview.getByText("last").waitFor();
  await page.keyboard.press("Control+End");
  await isSeen(preview.getByText("last")).toBe(true);
  await preview.getByText("Same words.").last().click();
  await page.keyboard.type("Here. ");
  await expectSource(page).toMatch(/^Same words.*Here\. Same words/s);
  for (const [name, width] of [
    ["Phone", 390],
    ["Desktop", 1280],
    ["Print", 720],
  ]) {
    await button(page, name).click();
    await expect.poll(() => preview.evaluate(() => innerWidth)).toBe(width);
  }
  expect(await preview.locator(".cb-bar").isVisible()).toBe(false);
});

test("before publishing, faults are listed, a draft's mark is asked about, and a future date is scheduled", async () => {
  await site.addPack({ name: "broken" }, { "index.html": recorder("notDefined()") });
  await site.publish("there", "## A place\n\nWords.\n\n## Another");
  const { url } = (await site.api("POST", "/api/media", photo)).body;
  const links =
    "[a](/articles/there#another) [b](/articles/nowhere) [c](/articles/there#absent) [d](https://example.com/x)";
  const [page] = await edit(
    "faults",
    `---\ndraft: true\ndate: 2990-01-01\n---\n\n![](${url})\n\n${links}${gap(9000)}<Visual id="broken" />`,
  );
  await button(page, "Publish").click();
  const faults = page.getByRole("region", { name: "Checks" }).getByRole("listitem");
  await expect
    .poll(() => faults.allInnerTexts())
    .toEqual(
      [/Line 6.*no alt text/s, /nowhere leads nowhere/, /#absent names a place/, /broken.*notDefined/].map(
        (one) => expect.stringMatching(one),
      ),
    );
  await page.getByLabel("It is marked as a draft").check();
  await button(page, "Schedule").click();
  await page.getByText(/^Due /).waitFor();
  const { body } = await site.api("GET", "/api/articles/faults");
  expect([body.liveRevision, body.source.includes("draft:"), body.scheduled.at.slice(0, 3)]).toEqual([
    null,
    false,
    "299",
  ]);
});

test("a contributor fills in the details, leaves a note, shares a link and asks for review", async () => {
  const [page] = await edit(
    "guest",
    "---\ntitle: Mine # for now\n---\n\nA bold claim.",
    await site.addUser("Guest", "contributor"),
  );
  await button(page, "Notes").click();
  await page.getByLabel("Note", { exact: true }).fill("Is this so?");
  await button(page, "Add note").click();
  await button(page, "A bold claim.").waitFor();
  await expectAccessible(page);
  await button(page, "Notes (1)").click();
  await button(page, "Details").click();
  await page.getByLabel("Description").pressSequentially("Why: a #1 case");
  await expectSource(page).toContain('title: Mine # for now\ndescription: "Why: a #1 case"\n---');
  await expectAccessible(page);
  await button(page, "Insert").click();
  await expectAccessible(page);
  await page.getByRole("button", { name: /^Slider/ }).click();
  await expectSource(page).toMatch(/state:\n {2}amount: 50\n---\n\n<Slider bind="amount"/);
  await button(page, "Share").click();
  await button(page, "Make a link").click();
  const shared = await open(await page.locator(".cb-copyable code").innerText());
  await expectAccessible(page);
  const sent = [];
  shared.on("request", (request) => request.method() !== "GET" && sent.push(request.url()));
  await shared.getByRole("slider").press("End");
  await shared.goto("about:blank");
  expect(sent).toEqual([]);
  await page.keyboard.press("Escape");
  await button(page, "Ask for review").click();
  await button(page, "Ask").click();
  await page.getByText("Review asked").waitFor();
});
