// @module-tag slow
import fc from "fast-check";
import { expect, test, vi } from "vitest";
import { previewArticle } from "../../../../server/core/articles/preview.ts";
import { useSite } from "../../../support/site.ts";

const site = useSite();
const blocks = [
  "---\nstate: { n: 2 }\n---",
  "# Title",
  "A *plain* paragraph, with $x_{1}$ and [a link](https://example.com).",
  "It has\ntwo lines.",
  "```\n\nInside a listing.\n\n```",
  "Said twice.",
  "Said twice.",
  "<Callout>",
  "Inside a component.",
  "</Callout>",
  '<Visual id="absent" caption="A figure {#fig:a}" />',
  "It is {n}, by [ref] and a note.[^1]",
  "[ref]: https://example.com",
  "[^1]: The note.",
  `\`\`\`\n${"padding ".repeat(2600)}\n\`\`\``,
  "The last words.",
];
const source = blocks.join("\n\n");
const preview = async (text) => (await site.api("POST", "/api/articles/long/preview", { source: text })).body;

test("an edit to a plain paragraph renders only that paragraph", async () => {
  await preview(source);
  const jobs = vi.spyOn(site.site.lanes.previews, "run");
  expect((await preview(source.replace("*plain*", "**very bold**"))).html).toContain(
    "A <strong>very bold</strong> paragraph",
  );
  expect(jobs.mock.calls.map(([name]) => name)).not.toContain("renderArticle");
  jobs.mockRestore();
});

test("after any edit the preview is what a whole compile gives", async () => {
  const typed = [
    "word ",
    "*",
    "`",
    "$",
    "$y$",
    "{n}",
    "{1 + 1}",
    '{" "}',
    "[ref]",
    "[^1]",
    "@fig:a",
    "@ww_0",
    "<b>",
    "\n",
    "\n\n",
    "# ",
    "- ",
    "import ",
    "&amp;",
    "\\",
    "|",
    "é",
    "",
  ];
  const places = [...source.matchAll(/(?<!padding |\w)(?!padding)[\w\n]|$/g)].map(({ index }) => index);
  await fc.assert(
    fc.asyncProperty(
      fc.constantFrom(...places),
      fc.nat(3),
      fc.constantFrom(...typed),
      async (at, cut, insert) => {
        await preview(source);
        const edited = source.slice(0, at) + insert + source.slice(at + cut);
        expect(await preview(edited)).toEqual(
          JSON.parse(JSON.stringify(await previewArticle(site.site, "long", edited, { forWriter: true }))),
        );
      },
    ),
    { seed: 7, numRuns: 100 },
  );
});
