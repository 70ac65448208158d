/** Debian's WebKitGTK, over plain WebDriver, behind the few methods of a Playwright page that `tab.ts` uses. */
import { spawn } from "node:child_process";
import { once } from "node:events";
import { createServer } from "node:net";
import pLimit from "p-limit";
import sharp from "sharp";
import { vi } from "vitest";

async function freePort() {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address();
  await once(server.close(), "close");
  return port;
}

export async function launchWebKit(path) {
  const port = await freePort();
  // WebKit's own sandbox needs namespaces that a container lacks. It is not the sandbox under test.
  const env = {
    ...process.env,
    WEBKIT_DISABLE_SANDBOX_THIS_IS_DANGEROUS: "1",
    NO_AT_BRIDGE: "1",
    no_proxy: "*",
  };
  const driver = spawn(path, [`--port=${port}`], { stdio: "ignore", env });
  const ended = once(driver, "exit");
  let base = `http://127.0.0.1:${port}`;
  const call = async (method, route, body = undefined) => {
    const { value } = await (await fetch(base + route, { method, body: JSON.stringify(body) })).json();
    if (value?.error) throw new Error(`${value.error}: ${value.message}`);
    return value;
  };
  await vi.waitFor(() => call("GET", "/status"), 60_000);
  const capabilities = { alwaysMatch: { timeouts: { script: 90_000 } } };
  base += `/session/${(await call("POST", "/session", { capabilities })).sessionId}`;

  /** A session speaks to one window at a time. */
  const inTurn = pLimit(1);
  let current;
  const first = await call("GET", "/window");
  const within = (handle, ...request) =>
    inTurn(async () => {
      if (current !== handle) await call("POST", "/window", { handle });
      current = handle;
      return call(...request);
    });

  return {
    async newPage({ viewport }) {
      const { handle } = await within(first, "POST", "/window/new", { type: "window" });
      const send = (...request) => within(handle, ...request);
      let [address, atStart] = ["", () => {}];
      const page = {
        url: () => address,
        async evaluate(code, argument = null) {
          const script = `const [argument, done] = arguments;
            (async () => ${typeof code === "string" ? code : `(${code})(argument)`})().then(
              (value) => done(JSON.stringify({ value, at: location.href })), (error) => done(JSON.stringify({ failure: String(error) })))`;
          const answer = await send("POST", "/execute/async", { script, args: [argument] }).catch(
            ({ message }) => {
              throw new Error(message.replace(/unload/, "navigation"));
            },
          );
          const { value, failure, at = address } = JSON.parse(answer ?? "{}");
          address = at;
          if (failure) throw new Error(failure);
          return value;
        },
        /** WebDriver has no way to run first, so this runs once the page has loaded. */
        addInitScript: (script) => void (atStart = script),
        goto: (url) => send("POST", "/url", { url }).then(() => page.evaluate(atStart)),
        reload: () => send("POST", "/refresh", {}).then(() => page.evaluate(atStart)),
        waitForSelector: (selector) =>
          vi.waitUntil(() => page.evaluate((one) => Boolean(document.querySelector(one)), selector), 60_000),
        setViewportSize: ({ width, height }) => send("POST", "/window/rect", { width, height: height + 40 }),
        // The driver's own picture of an element is offset by the scroll.
        $: (selector) => ({
          async screenshot() {
            const box = await page.evaluate(
              (one) => document.querySelector(one).getBoundingClientRect().toJSON(),
              selector,
            );
            const [left, top, width, height] = [box.left, box.top, box.width, box.height].map(Math.floor);
            return sharp(Buffer.from(await send("GET", "/screenshot"), "base64"))
              .extract({ left, top, width, height })
              .png()
              .toBuffer();
          },
        }),
        mouse: {
          click(x, y) {
            const move = { type: "pointerMove", x: Math.round(x), y: Math.round(y) };
            const actions = [move, ...["pointerDown", "pointerUp"].map((type) => ({ type, button: 0 }))];
            return send("POST", "/actions", { actions: [{ type: "pointer", id: "mouse", actions }] });
          },
        },
        keyboard: {
          type(text) {
            const actions = [...text].flatMap((value) =>
              ["keyDown", "keyUp"].map((type) => ({ type, value })),
            );
            return send("POST", "/actions", { actions: [{ type: "key", id: "keys", actions }] });
          },
        },
        close: () => send("DELETE", "/window"),
      };
      await page.setViewportSize(viewport);
      return page;
    },
    async close() {
      await call("DELETE", "").catch(() => undefined);
      driver.kill();
      await ended;
    },
  };
}
