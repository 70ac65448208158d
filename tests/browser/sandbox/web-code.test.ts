import { beforeAll, describe, expect, test } from "vitest";
import { fromPackage, greenPng, greenShare, silentWav } from "../../support/samples.ts";
import { useSite } from "../../support/site.ts";
import { inWebKit, remotePage, showPack, useTab } from "../../support/tab.ts";

const site = useSite();
const tab = useTab();

const files = {
  "index.html": remotePage(`<link rel="stylesheet" href="/css/site.css"><img id="tag" src="dot.png">
    <script type="importmap">{ "imports": { "answer": "/js/answer.js", "lib/": "./js/" } }</script>
    <svg><use id="icon" href="icons.svg#box" /></svg>
    <script>
      async function green(image) {
        await until(() => image.complete && image.naturalWidth);
        const context = document.createElement("canvas").getContext("2d");
        context.drawImage(image, 0, 0);
        return context.getImageData(0, 0, 1, 1).data[1];
      }
      const answer = async (worker) => (await next(worker, "message")).data;
      const blob = (code) => URL.createObjectURL(new Blob([code], { type: "text/javascript" }));
      const markup = (html, place = make("div")) => Object.assign(place, { innerHTML: html }).lastChild;
      const fetched = (name) =>
        until(() => performance.getEntriesByName(new URL(name, location).href).length > 0);
    </script>`),
  "css/site.css": '@font-face { font-family: Sheet; src: url("/font.woff2") }',
  "font.woff2": fromPackage("@fontsource/inter/files/inter-latin-400-normal.woff2"),
  "dot.png": greenPng,
  "tone.wav": silentWav,
  "data.json": "42",
  "empty.wasm": Buffer.from("0061736d01000000", "hex"),
  "icons.svg": '<svg xmlns="http://www.w3.org/2000/svg"><rect id="box" width="42" height="9"/></svg>',
  "js/answer.js": "export default 42;",
  "js/global.js": "self.loaded = 42;",
  "js/classic.js": 'importScripts("global.js"); postMessage(loaded);',
  "js/module.js": 'import answer from "./answer.js"; postMessage(answer);',
  "js/fetching.js":
    'Promise.all(["../data.json", "/data.json"].map(async (url) => (await fetch(url)).json())).then(postMessage);',
  "js/nesting.js": 'new Worker("classic.js").onmessage = ({ data }) => postMessage(data);',
  "js/worklet.js": 'registerProcessor("quiet", class extends AudioWorkletProcessor { process() {} });',
  "inner.html": '<script>localStorage.a = 42; parent.postMessage({ inner: localStorage.a }, "*")</script>',
};

describe("on one page", () => {
  beforeAll(() => showPack(site, tab, "ordinary", files));

  test.each([
    ["a module", 'return (await import("./js/answer.js")).default', 42],
    ["a module by root path", 'return (await import("/js/answer.js")).default', 42],
    [
      "an import map",
      'return (await import("answer")).default + (await import("lib/answer.js")).default',
      84,
    ],
    [
      "a script by root path",
      'await next(make("script", { src: "/js/global.js" }), "load"); return loaded',
      42,
    ],
    ["fetch", 'return (await fetch("data.json")).json()', 42],
    [
      "fetch with credentials",
      'return (await fetch(new Request("/data.json", { credentials: "include" }))).json()',
      42,
    ],
    ["fetch with a header", 'return (await fetch("data.json", { headers: { "X-Any": "1" } })).json()', 42],
    ["fetch from location.origin", 'return (await fetch(location.origin + "/data.json")).json()', 42],
    [
      "synchronous XHR",
      'const x = new XMLHttpRequest(); x.open("GET", "/data.json", false); x.send(); return x.response',
      "42",
    ],
    [
      "XHR with credentials",
      'const x = new XMLHttpRequest(); x.open("GET", "data.json"); x.withCredentials = true; x.send(); await next(x, "load"); return x.response',
      "42",
    ],
    ["WebAssembly", 'return "instance" in await WebAssembly.instantiateStreaming(fetch("empty.wasm"))', true],
    ["eval", 'return new Function("return 42")()', 42],
    [
      "localStorage",
      'localStorage.a = 1; localStorage.setItem("b", 2); delete localStorage.a; return JSON.stringify(localStorage)',
      '{"b":"2"}',
    ],
    [
      "sessionStorage",
      'sessionStorage.setItem("a", "b"); return [sessionStorage.a, sessionStorage.length, sessionStorage.key(0)]',
      ["b", 1, "a"],
    ],
    [
      "cookies",
      'for (const one of ["a=1; path=/", "b=2", "b=; max-age=0", "c=3"]) document.cookie = one; return document.cookie',
      "a=1; c=3",
    ],
    [
      "feature tests",
      'return ["indexedDB" in window, "caches" in window, "serviceWorker" in navigator]',
      [true, false, false],
    ],
    ["a worker", 'return answer(new Worker("js/classic.js"))', 42],
    ["a module worker", 'return answer(new Worker("/js/module.js", { type: "module" }))', 42],
    ["fetch in a worker", 'return answer(new Worker("js/fetching.js"))', [42, 42]],
    ["a worker's worker", 'return answer(new Worker("js/nesting.js"))', 42],
    ["a blob worker", 'return answer(new Worker(blob("postMessage(42)")))', 42],
    [
      "a blob module worker",
      'return answer(new Worker(blob("postMessage(42); export {}"), { type: "module" }))',
      42,
    ],
    [
      "an audio worklet",
      'const c = new OfflineAudioContext(1, 1, 8000); await c.audioWorklet.addModule("/js/worklet.js"); return true',
      true,
    ],
    ["pixels of an image tag", "return green(tag)", 255],
    [
      "pixels of a scripted image",
      'return green(Object.assign(new Image(), { src: "/dot.png?scripted" }))',
      255,
    ],
    [
      "pixels of an image in innerHTML",
      `return green(markup('<p><img src="dot.png?html">').firstChild)`,
      255,
    ],
    ["a root path in innerHTML", `return green(markup('<img src="/dot.png?root">'))`, 255],
    [
      "a root path in srcset",
      'return green(make("img", { srcset: "/dot.png?one 1x, /dot.png?two 2x" }))',
      255,
    ],
    [
      "a root path in a shadow root",
      `return green(markup('<img src="/dot.png?shadow">', make("div").attachShadow({ mode: "closed" })))`,
      255,
    ],
    [
      "a root path in a style attribute",
      'make("p", { textContent: "a" }).style.backgroundImage = "url(/dot.png?style)"; return fetched("dot.png?style")',
      true,
    ],
    [
      "a root path in a style element",
      'make("style", { textContent: "body { background: url(/dot.png?sheet) }" }); return fetched("dot.png?sheet")',
      true,
    ],
    ["cssRules", "return document.styleSheets[0].cssRules.length", 1],
    ["a stylesheet's font", 'return (await document.fonts.load("1em Sheet"))[0].status', "loaded"],
    ["a scripted font", 'return (await new FontFace("Made", "url(/font.woff2)").load()).status', "loaded"],
    [
      "audio",
      'const audio = new Audio("/tone.wav"); await next(audio, "loadedmetadata"); return audio.duration',
      1,
    ],
    [
      "audio in innerHTML",
      `const audio = markup('<audio><source src="/tone.wav"></audio>'); return until(() => audio.duration)`,
      1,
    ],
    ["a sprite", "return until(() => icon.getBBox().width)", 42],
    [
      "a sprite in innerHTML",
      `const svg = markup('<svg><use xlink:href="/icons.svg#box"/></svg>'); return until(() => svg.getBBox().width)`,
      42,
    ],
    [
      "a page inside the page",
      'got.length = 0; make("iframe", { src: "/inner" }); await until(() => got.some((one) => one.inner)); return got.filter((one) => one.type !== "visibility")',
      [{ inner: "42" }],
    ],
    [
      "a form's submit event",
      'const form = make("form"); let seen; form.onsubmit = () => !(seen = true); form.requestSubmit(); return seen',
      true,
    ],
    [
      "history",
      'history.pushState({ step: 2 }, "", "/step/2#b"); return [history.state, location.hash]',
      [{ step: 2 }, "#b"],
    ],
  ])("%s", async (_, code, expected) => {
    expect(await tab.run(code)).toEqual(expected);
  });

  test("and none of that is reported as a problem", async () => {
    expect(await tab.problems()).toEqual([]);
  });
});

test("links lead to the pack's other pages, whatever their root or target", async () => {
  await showPack(site, tab, "linked", {
    "index.html": remotePage('<a href="/docs/" target="_blank">On</a>'),
    "docs/index.html": remotePage("<title>Docs</title>"),
  });
  await expect.poll(tab.state).toBe("ready");
  await tab.page.evaluate(() => addEventListener("message", ({ data }) => (window.last = data.type)));
  await tab.run("setTimeout(() => document.links[0].click())");
  await expect.poll(() => tab.page.evaluate(() => window.last)).toBe("ready");
  expect(await tab.run("return document.title")).toBe("Docs");
});

test("a page that replaces itself with document.write stays up, and is still heard", async () => {
  const second = JSON.stringify(remotePage('<body style="background: #0f0">')).replaceAll("<", "\\x3c");
  await showPack(site, tab, "rewritten", {
    "index.html": `<script>onload = () => setTimeout(() => { document.open(); document.write(${second}); document.close(); })</script>`,
  });
  await tab.run('setTimeout(() => { throw new Error("later") })');
  // WebKit keeps an error's words from a page with an opaque origin.
  await expect.poll(tab.problems).toEqual([expect.stringContaining(inWebKit ? "Script error" : "later")]);
  await expect.poll(() => greenShare(tab)).toBeGreaterThan(0.9);
});

test("a page that takes the focus as it starts does not scroll the article", async () => {
  await site.addPack({ name: "eager" }, { "index.html": remotePage("<input>") });
  await site.publish("eager", '<div style="height: 900px"></div>\n\n<Visual id="eager" height={200} />');
  await tab.visit(`${site.url}/articles/eager`);
  await tab.run('document.querySelector("input").focus()');
  // WebKit gives a frame the focus only after a click.
  expect(await tab.run("return document.activeElement.localName")).toBe(inWebKit ? "body" : "input");
  expect(await tab.page.evaluate(() => scrollY)).toBe(0);
});

test("a busy page ends with the same markup as without the prelude", async () => {
  const work = `async function work() {
    const svg = document.body.appendChild(document.createElementNS("http://www.w3.org/2000/svg", "svg"));
    for (let i = 0; i < 2000; i++) svg.append(document.createElementNS(svg.namespaceURI, "circle"));
    for (let frame = 0; frame < 10; frame++) {
      for (const dot of svg.children) { dot.setAttribute("cx", frame); dot.style.opacity = frame / 10; }
      await null;
    }
    return svg.innerHTML;
  }`;
  // A srcdoc frame has no prelude.
  await showPack(site, tab, "busy", { "index.html": remotePage(`<script>${work}</script>`) });
  const same = await tab.run(`
    make("iframe", { srcdoc: "<body><script>" + work + "; work().then((markup) => parent.postMessage({ markup }, '*'))</" + "script>" });
    return (await until(() => got.find((one) => one.markup))).markup === await work();`);
  expect(same).toBe(true);
});
