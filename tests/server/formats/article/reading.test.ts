import { describe, expect, test } from "vitest";
import { compile } from "../../../support/articles.ts";

const p = (html) => `<p>${html}</p>`;
const visual = '<Visual id="a" height="200" widget="ww_0"></Visual>';

/** Each source, the markup that it gives, and its warnings. */
const kinds = {
  comments: [
    ["<!-- a -->\nb", p("b")],
    ["a <!-- b\nc --> d", p("a  d")],
    ["<!--\n\n# a\n\n<Visual />\n\n-->\n\nb", p("b")],
    ["a <!-- b\n\nc --> d", `${p("a &lt;!-- b")}${p("c --> d")}`],
    ["{/* a\n\nb */}\n\nc", p("c")],
    ["`<!-- a -->`", p("<code>&lt;!-- a --></code>")],
    ["```\n<!-- a -->\n```", "<pre><code>&lt;!-- a --></code></pre>"],
    ["> <!-- a\n> b -->\n> c", "<blockquote><p>c</p></blockquote>"],
  ],
  "angle brackets": [
    ["<https://a.org/b>", p('<a href="https://a.org/b">https://a.org/b</a>')],
    ["<a@b.org>", p('<a href="mailto:a@b.org">a@b.org</a>')],
  ],
  braces: [
    ['a{" "}b', p("a b")],
    ...["{#b}", "{: #b}", "[[b]]"].map((id) => [`## A ${id}`, '<h2 id="b">A</h2>']),
    ["## A `{#b}`", '<h2 id="a-b">A <code>{#b}</code></h2>'],
  ],
  HTML: [
    ["a<br>b</br>c", p("a<br>b<br>c")],
    ["<img src=a.png alt='A' width=200>", '<img src="a.png" alt="A" width="200">'],
    [
      '<div class="a" style="color: red">\n<p>b\n<p>c\n</div>',
      '<div className="a" style="color: red"><p>b</p><p>c</p></div>',
    ],
    [
      '<span className="a" style={{ fontSize: 12 }}>b</span>',
      p('<span className="a" style="font-size: 12px">b</span>'),
    ],
    [
      "<details><summary>a</summary>\n\n*b*\n\n</details>",
      "<details><summary>a</summary><p><em>b</em></p></details>",
    ],
    ["<ul>\n<li>a\n<li>b\n</ul>", "<ul><li>a</li><li>b</li></ul>"],
    ["<CENTER>a</CENTER>", "<center>a</center>"],
    ["<div>\n\n    *a*\n\n</div>\n\n    *b*", "<div><p><em>a</em></p></div><pre><code>*b*</code></pre>"],
    ["<pre>\n*a*\n\n{b}</pre>", "<pre>*a*\n\n{b}</pre>"],
    ["<noscript>a</noscript>", p("a"), "html-removed"],
    ['<iframe src="https://a.org/b"></iframe>', '<Embed src="https://a.org/b"></Embed>'],
    [
      '<img src="{{ "/a.png" | relative_url }}" alt="b">',
      '<img src="{{ &quot;/a.png&quot; | relative_url }}" alt="b">',
    ],
  ],
  maths: [
    ["$a_{i}*b*c$", p("<Maths>a_{i}*b*c</Maths>")],
    ["\\(a<b\\) \\\\(c_1\\\\)", p("<Maths>a&lt;b</Maths> <Maths>c_1</Maths>")],
    ["a $$b$$ c", p("a <Maths>b</Maths> c")],
    ["$$a<b$$", "<Display>a&lt;b</Display>"],
    ["$$\na\n\n- b\n$$", "<Display>a\n\n- b</Display>"],
    ["\\[ a^b \\]", "<Display>a^b</Display>"],
    ["```math\na^b\n```", "<Display>a^b</Display>"],
    [
      "\\begin{align}\na &= b_1 \\\\\nc &= d_1\n\\end{align}",
      "<Display>\\begin{align}\na &amp;= b_1 \\\\\nc &amp;= d_1\n\\end{align}</Display>",
    ],
    ["$$a \\label{b}$$", '<span id="cb-b"></span><Display>a \\label{b}</Display>'],
    ["$5 or $2^n$", p("$5 or <Maths>2^n</Maths>")],
    ["\\[1\\] and \\$a\\$", p("[1] and $a$")],
    ["`$a$`", p("<code>$a$</code>")],
    ["$\\nope$", p("<Maths>\\nope</Maths>"), "bad-maths"],
  ],
  "curly quotes": ["“a”", "”a”", "„a“", "‘a’", "{“a”}"].map((id) => [
    `<Visual id=${id} height={200} />`,
    visual,
  ]),
  imports: [
    ['import A from "./a.js"\n\nb', p("b"), "module-ignored"],
    ["export const a = {\n\n  b: <i>c</i>,\n};\n\nd", p("d"), "module-ignored"],
  ],
  "unknown components": [
    ['<Box level="3">\n\nb\n\n</Box>', p("b"), "unknown-component"],
    ["a <B.C d={e()}>f</B.C>", p("a f"), "unknown-component"],
    ["<Tip>\n- a\n  </Tip>", "<ul><li>a</li></ul>", "unknown-component"],
    ['<TabItem value="a" label="B">\n    c\n</TabItem>', p("B") + p("c"), "unknown-component"],
    ['<Quiz choices={[\n\t{ text: "a", explain: "b" },\n\n]}\n/>', p("a") + p("b"), "unknown-component"],
  ],
};

describe.each(Object.entries(kinds))("%s", (_, cases) => {
  test.each(cases.map(([source, html, ...codes]) => [source, html, codes]))(
    "%j",
    async (source, html, codes) => {
      expect(await compile(source)).toMatchObject({ html, codes });
      const windows = await compile(`\ufeff${source.replaceAll("\n", "\r\n")}`);
      expect([windows.html, windows.codes]).toEqual([html, codes]);
    },
  );
});

test.each([
  "p <0.05, a <= b, <15% and x <- y <3",
  "a<b and c>d",
  "List<String>, Map<K, V> and Vec<T>",
  "<your name> and <unk>",
  "It ends with </s> or </think>.",
  'Take {1, 2}, {"a": true, ...}, {{ site.url }}, {% raw %}, {name} and a lone {',
  "{#if a === 'b'}",
  "It costs $5 now and $10 later, or $5-$10, or 5$ and 6$.",
  "Set $HOME and $PATH, or $A/$B.",
  "import duties rose.",
  "export volumes fell",
  "~5 to ~10",
  "```foo``",
])("%j reads as typed", async (source) => {
  const typed = source.replaceAll("<", "&lt;").replaceAll('"', "&quot;");
  expect(await compile(source)).toMatchObject({ html: p(typed), codes: [] });
});

test.each(["\n", "\r\n", "\r"])("front matter is read after a byte-order mark, with %j", async (end) => {
  const source = ["\ufeff---", "title: A", "authors: [B, { name: C }]", "---", "", "d"].join(end);
  expect(await compile(source)).toMatchObject({ frontMatter: { title: "A", author: "B, C" }, html: p("d") });
});

test.each([
  ["a\n\n> <Scrolly>\n", "unbalanced-tag", 3, 3],
  ["<!-- a\nb --> $x$ </Tip>", "unbalanced-tag", 2, 11],
  ['<Visual id="a\n\nb', "unbalanced-tag", 1, 1],
  ['- <Visual id="a"\r\n    height={1 +} />', "bad-expression", 2, 5],
  [`${"Some words.\n\n".repeat(900)}<Visual id={a} />`, "bad-expression", 1801, 9],
])("an error points into the text as typed: %#", async (source, code, line, column) => {
  expect((await compile(source)).errors).toMatchObject([{ code, line, column }]);
});

test.each(["$5 is the price", "$$", "{", "<!-- a", "<pre>", "<a b", "import a", "\\[ a", "\\begin{align}"])(
  "a line that starts %j and goes no further leaves later blocks alone",
  async (line) => {
    const { html } = await compile(`${line}\n\n* b\n\n> c`);
    expect(html).toContain("<ul><li>b</li></ul><blockquote><p>c</p></blockquote>");
  },
);
