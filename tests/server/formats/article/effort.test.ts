// @module-tag slow
import { expect, test } from "vitest";
import { compile } from "../../../support/articles.ts";

test.each([
  "> ",
  "- ",
  "<div>\n",
  "<b>",
  "<b>a\n\n",
  "<Tip>\n\n",
  "*a ",
  "[",
  "![",
  "a_ ",
  "<!--\n\n",
  "{/* ",
  "<pre>\n",
  "- a\n",
])("%j many times over is refused as too complex", async (unit) => {
  expect((await compile(`${unit.repeat(11_000)}a`)).errors).toMatchObject([{ code: "too-complex" }]);
});

test("a long HTML table is not taken for an attack", async () => {
  const { html, codes } = await compile(
    `<table>\n${"<tr><td>a_b</td><td>c</td></tr>\n".repeat(800)}</table>`,
  );
  expect([codes, html.match(/<tr>/g).length]).toEqual([[], 800]);
});

test("a short text cannot make a huge page by repeating a link", async () => {
  const { errors } = await compile(`[a]: /${"b".repeat(50_000)}\n\n${"[a] ".repeat(500)}`);
  expect(errors).toMatchObject([{ code: "too-complex", line: 3, message: expect.stringContaining("links") }]);
});
