import { expect, test } from "vitest";
import { projectPath } from "../../server/base/project.ts";
import { expectAccessible } from "../support/axe.ts";
import { useBrowser } from "../support/browser.ts";
import { useSite } from "../support/site.ts";

const site = useSite({
  CUEBOOK_EXAMPLES: "true",
  CUEBOOK_HANDLERS: projectPath("packs/examples/example-live.ts"),
});
const open = useBrowser();

/** A reader whose every received byte is kept, and whose sockets can be cut. */
async function read(slug = "example-live") {
  const got = [];
  const sockets = [];
  const page = await open(`${site.url}/articles/${slug}`, {
    async before(one) {
      one.on("response", (response) => got.push(response.text().catch(() => "")));
      one.on("websocket", (socket) =>
        sockets.push(socket.on("framereceived", ({ payload }) => got.push(payload))),
      );
      await one.addInitScript(() => {
        window.WebSocket = class extends WebSocket {
          constructor(url) {
            super(url);
            window.socket = this;
          }
        };
      });
    },
  });
  return { page, got, sockets, connected: () => page.waitForFunction(() => window.socket?.readyState === 1) };
}
const choose = (page, name) => page.getByRole("button", { name, exact: true }).click();

test("two readers are apart, two tabs are together, and no secret is sent", async () => {
  const [one, two] = [await read(), await read()];
  await Promise.all([one.connected(), two.connected()]);
  const tab = await one.page.context().newPage();
  await tab.goto(one.page.url());
  await choose(two.page, "57");
  await two.page.getByText("Not that one.").waitFor();
  await choose(one.page, "23");
  for (const page of [one.page, tab]) await page.getByText("You have 1 of 2 right.").waitFor();
  await tab.getByLabel("People in a room").press("ArrowRight");
  await expect.poll(() => one.page.getByLabel("People in a room").inputValue()).toBe("24");
  expect([
    await two.page.getByText("You have 0 of 2 right.").count(),
    await two.page.getByLabel("People in a room").inputValue(),
  ]).toEqual([1, "23"]);

  const everything = (await Promise.all(two.got)).join();
  expect(everything).toContain("Not that one.");
  expect(everything).not.toMatch(/_answer|253 pairs|remembers nothing/);
  await expectAccessible(one.page);
  await choose(one.page, "Reset");
  await tab.getByText("You have 0 of 2 right.").waitFor();
});

test("a long job streams, and a reconnect in the middle neither loses nor repeats it", async () => {
  const { page, sockets, connected } = await read();
  await connected();
  const lines = async () =>
    (await page.locator(".cb-status").last().innerText()).split("\n").filter(Boolean).length;
  await choose(page, "Fill the rooms");
  await page.waitForFunction(() => {
    const { value } = document.querySelector("progress");
    return value > 0 && value < 1 && !socket.close();
  });
  await page.locator('[aria-busy="true"]').waitFor({ state: "detached" });
  expect([
    sockets.length,
    await lines(),
    await page.locator("progress").evaluate(({ value }) => value),
  ]).toEqual([2, 10, 1]);
  // Events run in order, so a second run would have to end before this is answered.
  const seen = await page.evaluateHandle(() => {
    const values = [];
    new MutationObserver(() => values.push(document.querySelector("progress").value)).observe(
      document.querySelector("progress"),
      { attributes: true },
    );
    return values;
  });
  await choose(page, "A half");
  await page.getByText("The coin remembers nothing.").waitFor();
  expect(await seen.jsonValue()).toEqual([]);
});

test("a refusal shows at its widget, and other articles open no socket", async () => {
  await site.publish("wrong", '<Button handler="answer" payload={{ question: 9, choice: "x" }}>Go</Button>');
  const { page, connected } = await read("wrong");
  await connected();
  await choose(page, "Go");
  expect(await page.locator("#ww_0 + [role=alert]").innerText()).toContain("Reset the page");
  const plain = await read("example-components");
  await plain.page.waitForLoadState("networkidle");
  expect(plain.sockets).toEqual([]);
});
