// @module-tag slow
import spec from "commonmark-spec";
import { parseFragment } from "parse5";
import { expect, test } from "vitest";
import { compile } from "../../../support/articles.ts";

/** The examples that are read otherwise on purpose. docs/authors/reference/markdown.md explains each reason. */
const differences = {
  "Markdown is read inside and after HTML": [
    148, 149, 150, 151, 155, 159, 161, 162, 164, 165, 166, 177, 186, 189, 191,
  ],
  "what only looks like a tag is text": [
    156, 157, 158, 173, 180, 182, 201, 491, 494, 524, 536, 613, 615, 620, 623, 627, 628, 629,
  ],
  "tags are read as JSX or as a browser would": [91, 163, 344, 476, 477, 614, 622, 632],
  "HTML and addresses are sanitised": [169, 170, 171, 172, 176, 178, 500, 597, 598, 599, 601, 616, 617],
  "a lone image with a title is a figure": [572, 573, 576, 577, 584, 585, 586, 588, 589, 591],
  "bare addresses are links": [602, 606, 608, 611, 612],
  "front matter": [98],
  "a language's name is ASCII": [34],
  "a paragraph ends an unclosed link": [187, 630, 631, 642, 643],
};

function write(node) {
  if (!node.childNodes) return node.nodeName === "#text" ? node.value : "";
  const inner = node.childNodes.map(write).join("");
  if (!node.tagName) return inner;
  const attributes = node.attrs
    .filter(({ name, value }) => !(name === "id" && /^h\d/.test(node.tagName)) && !(name === "alt" && !value))
    .map(({ name, value }) => ` ${name.replace("classname", "class")}=${value.replace(/\s+/g, " ")}`);
  return `<${node.tagName}${attributes.sort().join("")}>${inner}</${node.tagName}>`;
}
const normal = (html) =>
  write(parseFragment(html))
    .replace(/(?<=>)\n+|\n+(?=<)/g, "")
    .trim();

test("every example publishes, and reads as specified unless it is listed", async () => {
  const differing = [];
  for (const { number, markdown, html } of spec.tests) {
    const { exact, errors } = await compile(markdown.replaceAll("→", "\t"));
    expect(errors, markdown).toEqual([]);
    if (normal(exact) !== normal(html.replaceAll("→", "\t"))) differing.push(number);
  }
  expect(differing).toEqual(
    Object.values(differences)
      .flat()
      .sort((a, b) => a - b),
  );
});
