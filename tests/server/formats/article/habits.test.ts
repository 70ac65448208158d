import { expect, test } from "vitest";
import { compile } from "../../../support/articles.ts";

test.each([
  ["> [!NOTE]\n> Mind *it*.", '<Callout type="note" title="Note"><p>Mind <em>it</em>.</p></Callout>'],
  ["> [!bug] A title\n> Text", '<Callout type="danger" title="A title"><p>Text</p></Callout>'],
  ["> [!faq]- Why?\n> Because.", '<Details summary="Why?"><p>Because.</p></Details>'],
  [
    ":::tip Go early\n- One\n:::\nAfter",
    '<Callout type="tip" title="Go early"><ul><li>One</li></ul></Callout><p>After</p>',
  ],
  [
    "::::note\n:::warning[In]\nA\n:::\n::::",
    '<Callout type="note" title="Note"><Callout type="warning" title="In"><p>A</p></Callout></Callout>',
  ],
  [":::note\n\nNever closed", "<p>:::note</p><p>Never closed</p>"],
  [":::other\n\nA\n\n:::", "<p>:::other</p><p>A</p><p>:::</p>"],
  ["```\n:::note\n> [!NOTE]\n:::\n```", "<pre><code>:::note\n> [!NOTE]\n:::</code></pre>"],
])("%j", async (source, html) => {
  const compiled = await compile(source);
  expect([compiled.html, compiled.codes]).toEqual([html, []]);
});

test.each([
  'filename={"a b.ts"} highlight={"1,3-4"}',
  "highlight='1, 3-4' file='a b.ts'",
  'title="a b.ts" hl_lines="1 3-4"',
])("a fence marked %s reads as our own form does", async (info) => {
  const [theirs, ours] = await Promise.all(
    [info, 'title="a b.ts" {1,3-4}'].map((one) => compile(`\`\`\`ts ${one}\na\nb\nc\nd\n\`\`\``)),
  );
  const seen = ({ tree }) => tree.match(/"title":"[^"]*"|line( highlighted)?(?=\\")/g);
  expect(seen(theirs)).toEqual(seen(ours));
  expect(seen(ours)).toHaveLength(5);
});

test("a fence has a title and marked lines, in any language", async () => {
  for (const language of ["js", "unheard-of"]) {
    const { tree } = await compile(`\`\`\`${language} title="a {1}.js" {2-3}\na\nb\nc\nd\n\`\`\``);
    expect(tree).toContain('"title":"a {1}.js"');
    expect(tree.match(/line( highlighted)?(?=\\")/g)).toEqual([
      "line",
      "line highlighted",
      "line highlighted",
      "line",
    ]);
  }
});

test("a figure whose caption has markup is numbered by its label", async () => {
  const { html } = await compile(
    "<figure>\n\n![A](https://example.com/a.png)\n\n<figcaption>Of *x* {#fig:a}</figcaption>\n\n</figure>\n\nSee @fig:a.",
  );
  expect(html).toMatch(/^<Figure>.*<figcaption>Of <em>x<\/em><\/figcaption><\/Figure>.*Figure\u00a01/s);
});

test("author-year citations name their authors, and the list is in their order", async () => {
  const entry = (key, author, title) => `@book{${key}, author={${author}}, title={${title}}, year=1900}`;
  const entries = [
    entry("c", "Curie, M. and Curie, P.", "C"),
    entry("b", "Bohr, N.", "Second"),
    entry("a", "Bohr, N.", "First"),
  ];
  const { html, codes } = await compile(
    `---\ncitations: author-year\n---\n\n@c [p. 2] agree [see @b, p. 3; @a]. Bohr [-@a] wrote to me@a.\n\n\`\`\`bibliography\n${entries.join("\n")}\n\`\`\``,
  );
  const [text, list] = html.split("References").map((part) => part.replace(/<[^>]*>/g, ""));
  expect([text, codes]).toEqual([
    "Curie and Curie (1900, p. 2) agree (see Bohr 1900b, p. 3; Bohr 1900a). Bohr (1900a) wrote to me@a.",
    [],
  ]);
  expect(list).toMatch(/First.*1900a.*Second.*1900b.*Curie/s);
});
