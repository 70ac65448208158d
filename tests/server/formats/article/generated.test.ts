// @module-tag slow
import fc from "fast-check";
import { expect, test } from "vitest";
import { parse } from "../../../../server/formats/article/syntax/parse.ts";
import { compile } from "../../../support/articles.ts";
import { scraps } from "../../../support/scraps.ts";

const runs = { seed: 4, numRuns: Number(process.env.FUZZ_RUNS ?? 150) };

test("parsing by section gives the tree that parsing whole does", () => {
  // Where a block ends, before or after its blank lines, is the one thing that a cut may move.
  const tree = (source, size) =>
    JSON.stringify(parse(source, false, size).children, (key, value) =>
      key === "position" ? value?.start : value,
    );
  fc.assert(
    fc.property(fc.array(scraps, { maxLength: 3 }), (parts) => {
      const source = parts.join("\n\n");
      expect(tree(source, 1)).toBe(tree(source, Infinity));
    }),
    runs,
  );
});

test("links, notes, code and widget IDs hold across sections", async () => {
  const filler = "Some words.\n\n".repeat(400);
  const { html, source, codes } = await compile(
    `[a].[^b]\n\n\`\`\`\n${filler}\`\`\`\n\n<!--\n\n${filler}-->\n\n${filler}<Visual id="c" />\n\n[A]: /d\n[^b]: e`,
  );
  expect(codes).toEqual([]);
  expect(html).toMatch(/^<p><a href="\/d">a<\/a>\.<Note[^>]*><span[^>]*>e</);
  expect(html.match(/<p>Some/g)).toHaveLength(400);
  expect(source).toContain('<Visual id="c" widget="ww_0" />');
});

test("diagnostics lie within the text, and writing IDs in is done once", async () => {
  await fc.assert(
    fc.asyncProperty(scraps, async (source) => {
      const first = await compile(source);
      const lines = source.split(/\r\n?|\n/);
      for (const { line, column } of first.diagnostics)
        expect(column).toBeLessThanOrEqual(lines[line - 1].length + 1);
      if (first.errors.length === 0) expect((await compile(first.source)).source).toBe(first.source);
    }),
    runs,
  );
});

test("no word of prose is lost among stray punctuation", async () => {
  const mark = fc.constantFrom(
    ..."<>{}$\\*_`~|&=\"'/#\n".split(""),
    "\n\n",
    "{{",
    "<=",
    "import",
    "<br>",
    "</div>",
  );
  await fc.assert(
    fc.asyncProperty(fc.array(mark, { maxLength: 20 }), async (marks) => {
      const { html, errors } = await compile(marks.map((one, index) => `${one} w${index}, `).join(""));
      expect(errors).toEqual([]);
      expect(marks.filter((_, index) => !html.includes(`w${index},`))).toEqual([]);
    }),
    runs,
  );
});
