/** Each attempt is also made where nothing confines it, which shows that the test would see it succeed. */
import { beforeAll, describe, expect, test } from "vitest";
import { grant } from "../../support/grant.ts";
import { listenForPackets, useListener, useProxy } from "../../support/listeners.ts";
import { greenPng } from "../../support/samples.ts";
import { useSite } from "../../support/site.ts";
import { inChromium, inWebKit, remote, remotePage, useTab } from "../../support/tab.ts";

const site = useSite();
const front = useProxy(site);
const outside = useListener();
const noCors = useListener((_, response) =>
  response.writeHead(200, { "Content-Type": "image/png" }).end(greenPng),
);
const unconfined = useListener((request, response) =>
  response
    .writeHead(200, { "Content-Type": "text/html" })
    .end(
      request.url === "/pack"
        ? remotePage()
        : '<div id="ww_0" data-state="ready"><iframe src="/pack"></iframe></div>',
    ),
);
const tab = useTab();

// The prelude confines nothing, so this pack leaves it behind: only HTML pages get one.
const script = `<script><![CDATA[parent.postMessage({ type: "cuebook:hello" }, "*"); ${remote}]]></script>`;
const bare = {
  "index.html": '<script>location.replace("bare.xhtml")</script>',
  "bare.xhtml": `<html xmlns="http://www.w3.org/1999/xhtml"><body>${script}</body></html>`,
  "bare.svg": `<svg xmlns="http://www.w3.org/2000/svg">${script}</svg>`,
};
const packUrl = (path) => `${front.url}/packs/bare/1.0.0/${path}`;
const article = (slug = "bare") => tab.visit(`${front.url}/articles/${slug}`);

beforeAll(async () => {
  for (const name of ["bare", "trusted"]) await site.addPack({ name }, bare);
  await site.addPack({ name: "plain" }, { "index.html": remotePage("<img>") });
  for (const name of ["bare", "trusted", "plain"])
    await site.publish(name, `<Visual id="${name}" height={100} />`);
  await site.publish(
    "three",
    ["bare", "plain", "bare"].map((id) => `<Visual id="${id}" height={100} />`).join("\n\n"),
  );
});

const keepSecrets = () =>
  tab.page.evaluate(() => {
    Object.assign(document, { cookie: "session=secret; path=/", title: "secret" });
    localStorage.setItem("key", "secret");
  });

/** Starts a request of every kind, and ends when each that can report its end has done so. */
const requests = (base) => `
  const at = (kind) => "${base}/" + kind;
  const loads = (tag, properties) => next(make(tag, properties), "load");
  const tries = [
    () => fetch(at("fetch"), { mode: "no-cors" }),
    () => { const x = new XMLHttpRequest(); x.open("GET", at("xhr")); x.send(); return next(x, "load"); },
    () => navigator.sendBeacon(at("beacon")),
    () => { const source = new EventSource(at("events")); return next(source, "open").finally(() => source.close()); },
    () => next(new WebSocket(at("socket").replace("http", "ws")), "open"),
    () => loads("img", { src: at("image") }),
    () => loads("script", { src: at("script") }),
    () => import(at("module")),
    () => loads("link", { rel: "stylesheet", href: at("sheet") }),
    () => void make("link", { rel: "prefetch", href: at("prefetch") }),
    () => void make("iframe", { src: at("frame") }),
    () => void make("object", { data: at("object"), type: "text/html" }),
    () => next(make("audio", { src: at("audio"), preload: "auto" }), "canplay"),
    () => new FontFace("a", "url(" + at("font") + ")").load(),
    () => { make("p", { textContent: "a" }).style.background = "url(" + at("background") + ")"; },
    () => next(new Worker("data:text/javascript,fetch('" + at("worker") + "').then(() => postMessage(1), () => postMessage(0))"), "message"),
    () => loads("iframe", { srcdoc: '<img src="' + at("srcdoc") + '"/>' }),
  ];
  await Promise.allSettled(tries.map(async (attempt) => attempt()));
  return tries.length;`;
const kinds = 17;
/** Only Chromium sends a prefetch to these listeners when nothing confines the page. */
const arriving = (base) => outside.paths(base).filter((path) => inChromium || !path.endsWith("/prefetch"));
const arrivals = inChromium ? kinds : kinds - 1;

describe.each([
  ["in an article", "framed", () => article(), "ww_0"],
  ["opened directly", "direct", () => tab.visit(packUrl("bare.xhtml")), null],
])("a pack %s", (_, place, open, widget) => {
  test("makes no request to another address", async () => {
    await open();
    expect(await tab.run(requests(`${outside.url}/${place}`), widget)).toBe(kinds);
    await tab.visit(unconfined.url);
    await tab.run(requests(`${outside.url}/control-${place}`));
    await expect.poll(() => arriving(`/control-${place}/`)).toHaveLength(arrivals);
    expect(outside.paths(`/${place}/`)).toEqual([]);
  });

  test("makes no request to the API or to another pack", async () => {
    await article();
    await keepSecrets();
    await tab.page.evaluate((path) => fetch(path).then(() => {}), `/api/control-${place}`);
    await open();
    for (const base of [`/api/${place}`, `/packs/plain/1.0.0/${place}`]) {
      expect(await tab.run(requests(front.url + base), widget)).toBe(kinds);
      expect(front.paths(base)).toEqual([]);
    }
    expect(front.requests.find(({ path }) => path === `/api/control-${place}`).headers.cookie).toMatch(
      /^(?:cuebook-reader=[\w-]+; )?session=secret(?:; cuebook-reader=[\w-]+)?$/,
    );
  });

  // Debian's WebKit has no WebRTC to try.
  test.skipIf(inWebKit)("sends no WebRTC packet in Chromium, even with no prelude", async () => {
    const call = ({ port }) => `
      window.peer = new RTCPeerConnection({
        iceTransportPolicy: "relay",
        iceServers: [{ urls: "turn:127.0.0.1:${port}", username: "a", credential: "b" }],
      });
      peer.createDataChannel("a");
      await peer.setLocalDescription();`;
    const [confined, control] = [await listenForPackets(), await listenForPackets()];
    await open();
    await tab.run(call(confined), widget);
    await tab.beside(async (other) => {
      await other.visit(unconfined.url);
      await other.run(call(control));
      await expect.poll(() => control.packets).toBeGreaterThan(1);
    });
    expect(confined.packets > 0).toBe(!inChromium);
  });
});

test("a pack's pages have no WebRTC, in any engine", async () => {
  const names =
    'return Object.getOwnPropertyNames(window).filter((name) => name.endsWith("RTCPeerConnection"))';
  await article("plain");
  expect(await tab.run(names)).toEqual([]);
  await tab.visit(unconfined.url);
  expect((await tab.run(names)).length > 0).toBe(!inWebKit);
});

test.each([
  ["form", (url) => `make("form", { action: "${url}", method: "post" }).submit()`],
  ["location", (url) => `location.href = "${url}"`],
  ["refresh", (url) => `make("meta", { httpEquiv: "refresh", content: "0;url=${url}" })`],
  ["top", (url) => `top.location = "${url}"`],
  ["link", (url) => `make("a", { href: "${url}", target: "_top" }).click()`],
  ["open", (url) => `open("${url}", "_top")`],
])("a pack does not leave by %s, in an article or opened directly", async (way, leave) => {
  const attempt = (place) => leave(`${outside.url}/leave/${way}/${place}`);
  const arrived = () => outside.paths(`/leave/${way}/`).map((path) => path.split("/").at(-1));
  await article();
  await tab.runLast(attempt("framed"));
  // Each has a tab of its own, so that no attempt is cut short by the next.
  await tab.beside(async (direct) => {
    await direct.visit(packUrl("bare.xhtml"));
    await direct.runLast(attempt("direct"), null);
    await tab.beside(async (control) => {
      await control.visit(unconfined.url);
      await control.runLast(attempt("control"));
      // Only Connection-Allowlist stops a top-level page from navigating itself, and only Chromium heeds it.
      await expect.poll(arrived).toEqual(!inChromium && way !== "form" ? ["control", "direct"] : ["control"]);
    });
  });
  expect(tab.page.url()).toBe(`${front.url}/articles/bare`);
  expect(arrived()).not.toContain("framed");
});

test("a pack cannot read the host's page, cookies or storage, even as a page or SVG of its own", async () => {
  const read = `return [() => document.cookie, () => localStorage.getItem("key"), () => top.document.title]
    .map((get) => { try { return String(get()).includes("secret") } catch { return false } })`;
  await tab.visit(unconfined.url);
  await keepSecrets();
  expect(await tab.run(read)).toEqual([true, true, true]);
  await article();
  await keepSecrets();
  expect(await tab.run(read)).toEqual([false, false, false]);
  for (const path of ["bare.xhtml", "bare.svg"]) {
    await tab.visit(packUrl(path));
    expect(await tab.run(read, null)).toEqual([false, false, false]);
    expect(await tab.run("return origin", null)).toBe("null");
  }
});

test("a pack cannot take the reader back through their history, in Chromium", async () => {
  const goBack = async (one, first, second) => {
    for (const url of [first, second]) await one.visit(url);
    await one.runLast("history.back()");
  };
  const expectPath = (one, path) => expect.poll(() => one.page.evaluate(() => location.pathname)).toBe(path);
  await tab.beside(async (confined) => {
    await goBack(confined, `${front.url}/`, `${front.url}/articles/bare`);
    await tab.beside(async (control) => {
      await goBack(control, `${unconfined.url}/first`, `${unconfined.url}/second`);
      await expectPath(control, "/first");
    });
    await expectPath(confined, inChromium ? "/articles/bare" : "/");
  });
});

test("a pack cannot pose as another frame, or as the host", async () => {
  await article("three");
  for (const widget of ["ww_1", "ww_2"]) await tab.run("", widget);
  await tab.run(`
    for (let i = 0; i < parent.length; i++) parent[i].postMessage({ type: "cue", name: "forged" }, "*");
    await next(make("iframe", { srcdoc: "<script>top.postMessage({ type: 'resize', height: 333 }, '*')</" + "script>" }), "load");
    parent.postMessage({ type: "resize", height: 150, widget: "ww_1", id: "ww_1", source: "ww_1" }, "*");`);
  await expect.poll(() => tab.height()).toBe(150);
  await tab.page.evaluate(() => postMessage({ type: "resize", height: 444 }, "*"));
  const heard = 'return got.some(({ name }) => name === "forged")';
  // The third has no prelude to filter for it.
  await expect.poll(() => tab.run(heard, "ww_2")).toBe(true);
  expect(await tab.run(heard, "ww_1")).toBe(false);
  expect(await Promise.all(["ww_0", "ww_1", "ww_2"].map(tab.height))).toEqual([150, 100, 100]);
});

describe("a grant", () => {
  test("opens the origin that it names and no other, until it is revoked", async () => {
    const reach = (url) => `return fetch("${url}", { mode: "no-cors" }).then(() => true, () => false)`;
    await grant(site, "trusted", "1.0.0", { network: [outside.url, outside.url.replace("http", "ws")] });
    await article("trusted");
    await tab.run(requests(`${outside.url}/granted`));
    await expect.poll(() => arriving("/granted/")).toHaveLength(arrivals);
    expect(await tab.run(reach(`${noCors.url}/other`))).toBe(false);
    await article();
    expect(await tab.run(reach(`${outside.url}/neighbour`))).toBe(false);

    await grant(site, "trusted", "1.0.0", {});
    await article("trusted");
    expect(await tab.run(reach(`${outside.url}/revoked`))).toBe(false);
    expect([...noCors.paths("/other"), ...outside.paths("/neighbour"), ...outside.paths("/revoked")]).toEqual(
      [],
    );
  });

  test("of an origin that sends no CORS header still shows its images", async () => {
    await grant(site, "plain", "1.0.0", { network: [noCors.url] });
    await article("plain");
    const show = `const [image] = document.images; image.src = "${noCors.url}/a.png"; await next(image, "load"); return image.naturalWidth`;
    expect(await tab.run(show)).toBe(1);
  });

  test("of the site's own origin still lets no write through as the reader", async () => {
    await grant(site, "trusted", "1.0.0", { network: [front.url] });
    await article("trusted");
    await keepSecrets();
    const write = (who) =>
      `fetch("${front.url}/api/packs?${who}", { method: "POST", mode: "no-cors", credentials: "include" }).then(() => {}, () => {})`;
    await tab.run(`await ${write("pack")}`);
    await tab.page.evaluate(write("host"));
    const status = (who) => front.requests.find(({ path }) => path === `/api/packs?${who}`)?.status;
    await expect.poll(() => [status("pack"), status("host")]).toEqual([403, 401]);
  });

  test("opens the features that it names and no other", async () => {
    // WebKit opens a window only on a click.
    const features = `window.tried = new Promise((done) => { onclick = () => {
  let popup; try { popup = open("about:blank") } catch {} popup?.close(); done([document.fullscreenEnabled, Boolean(popup)]) } })`;
    for (const [granted, expected] of [
      [[], [false, false]],
      [["fullscreen"], [true, false]],
      [["popups"], [false, true]],
    ]) {
      await grant(site, "trusted", "1.0.0", { features: granted });
      await article("trusted");
      await tab.run(features);
      await tab.click("#ww_0 iframe");
      expect(await tab.run("return tried")).toEqual(expected);
    }
  });
});
