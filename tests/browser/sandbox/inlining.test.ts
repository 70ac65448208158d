import { expect, onTestFinished, test } from "vitest";
import { countBytes } from "../../support/counting-proxy.ts";
import { useSite } from "../../support/site.ts";
import { remote, showPack, useTab } from "../../support/tab.ts";

const site = useSite();
const tab = useTab();

const pageOf = (tags) => `<!doctype html><script>seen = []; ${remote}</script>${tags}<body>`;

test("scripts and styles keep their meaning inside the page, and a repeat view downloads none of it", async () => {
  const proxy = await countBytes(site.url, "/packs/");
  onTestFinished(proxy.stop);
  const text = "</script><!-- 100% #1 &amp; é😀\t?";
  const files = {
    "index.html": pageOf(
      '<link rel="stylesheet" href="a.css"><script defer src="late.js"></script><script type="module" src="m.js"></script><script src="js/first.js?v=2"></script>',
    ),
    "a.css": 'body { color: #010203 } body::after { content: "é" }',
    "late.js": 'seen.push(Boolean(document.body));\nthrow new Error("on purpose") // no line break',
    "m.js": "seen.push(typeof this, shared)",
    "js/first.js": `\ufeff"use strict"; let shared = \`${text}\`; seen.push((function () { return typeof this })())`,
  };
  await showPack({ ...site, url: proxy.url }, tab, "carried", files);
  expect(await tab.run("return seen")).toEqual(["undefined", true, "undefined", text]);
  const styles =
    "return [getComputedStyle(document.body).color, document.styleSheets[0].cssRules[1].style.content]";
  expect(await tab.run(styles)).toEqual(["rgb(1, 2, 3)", '"é"']);
  await expect.poll(tab.problems).toEqual([expect.stringMatching(/Error: on purpose \(late\.js, line 2\)$/)]);

  expect(proxy.take()).toBeGreaterThan(0);
  await tab.visit(`${proxy.url}/articles/carried?again`);
  expect(await tab.run("return seen")).toHaveLength(4);
  expect(proxy.take()).toBe(0);
});

test("a module is one instance by every name, keeps its address, and is not downloaded again", async () => {
  const proxy = await countBytes(site.url, "/packs/");
  onTestFinished(proxy.stop);
  await showPack({ ...site, url: proxy.url }, tab, "modules", {
    "index.html":
      pageOf(`<script type="importmap">{ "imports": { "count": "./js/count.js", "all/": "./js/" } }</script>
      <link rel="modulepreload" href="js/count.js"><script src="large.js"></script>
      <script type="module" id="me" src="/js/main.js"></script>
      <script type="module">import { n } from "all/count.js"; seen.push(n)</script>`),
    "large.js": `/* ${"x".repeat(1_000_000)} */ seen.push([...document.scripts].at(-1).src.split("/").pop())`,
    "js/main.js": `import add, { n } from "count"; add(); window.later = () => import("./lazy.js")
      seen.push(n, me.src === import.meta.url, new URL("a.png", import.meta.url).pathname)\nsetTimeout(() => { throw new Error("on purpose") })`,
    "js/count.js": 'import "./main.js"; export let n = 0; export default () => ++n',
    "js/lazy.js": 'import add from "./count.js"; export default add()',
  });
  const seen = ["large.js", 1, true, "/packs/modules/1.0.0/js/a.png", 1];
  expect(await tab.run("return seen")).toEqual(seen);
  await expect.poll(tab.problems).toEqual([expect.stringMatching(/on purpose \(js\/main\.js, line 3\)$/)]);
  proxy.take();
  await tab.visit(`${proxy.url}/articles/modules?again`);
  expect(await tab.run("return seen")).toEqual(seen);
  expect(proxy.take()).toBe(0);
  expect(await tab.run('return (await later()).default + (await import("/js/count.js")).n')).toBe(4);
});

test.each([
  [
    "asks where it is",
    '<script src="js/a.js"></script>',
    { "js/a.js": "seen.push(document.currentScript.src.slice(-7))" },
    ["js/a.js"],
  ],
  [
    "is found by its ID",
    '<script id="me" src="js/a.js"></script>',
    { "js/a.js": "seen.push(me.src.slice(-7))" },
    ["js/a.js"],
  ],
  [
    "imports, or is imported",
    '<script type="module" src="js/a.js"></script><script type="module" src="js/b.js"></script>',
    { "js/a.js": 'export default 1; seen.push("a")', "js/b.js": 'import "./a.js"; seen.push("b")' },
    ["a", "b"],
  ],
  [
    "names a file beside it",
    '<link rel="stylesheet" href="css/a.css"><script>seen.push(getComputedStyle(document.documentElement).color)</script>',
    { "css/a.css": '@import "b.css";', "css/b.css": "html { color: #010203 }" },
    ["rgb(1, 2, 3)"],
  ],
])("a file that %s works as it did", async (name, tags, files, expected) => {
  await showPack(site, tab, name.toLowerCase().replace(/\W+/g, "-"), {
    "index.html": pageOf(tags),
    ...files,
  });
  expect(await tab.run("return seen")).toEqual(expected);
});
