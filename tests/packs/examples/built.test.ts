import { existsSync, readdirSync, readFileSync } from "node:fs";
import { expect, it } from "vitest";

const built = new URL("../../../dist/examples/", import.meta.url);
const packs = readdirSync(new URL("../../../packs/examples", import.meta.url)).filter((name) =>
  existsSync(new URL(`../../../packs/examples/${name}/manifest.json`, import.meta.url)),
);

it.each(packs)("the built %s holds the scripts and styles that its page leads to, and no others", (pack) => {
  const folder = new URL(`${pack}/`, built);
  const reached = new Set(["index.html"]);
  for (const name of reached) {
    const text = readFileSync(new URL(name, folder), "utf8");
    for (const [, used] of text.matchAll(/"(?:\.\/)?([\w./-]+\.(?:js|css))"/g)) reached.add(used);
  }
  const held = readdirSync(folder).filter((name) => /\.(?:html|js|css)$/.test(name));
  expect([...reached].sort()).toEqual(held.sort());
});
