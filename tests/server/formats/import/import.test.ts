import { readdirSync } from "node:fs";
import { join } from "node:path";
import spec from "commonmark-spec";
import iconv from "iconv-lite";
import { expect, test } from "vitest";
import { projectPath } from "../../../../server/base/project.ts";
import { readSettings } from "../../../../server/base/settings.ts";
import { readTree } from "../../../../server/cli/files.ts";
import { splitAuthors } from "../../../../server/formats/byline.ts";
import { importDocuments } from "../../../../server/formats/import/import-documents.ts";
import { listDocuments, treeOf } from "../../../../server/formats/import/site.ts";
import { compile } from "../../../support/articles.ts";
import { png } from "../../../support/media.ts";
import { styledWorksheet, wordFile, worksheet } from "../../../support/word.ts";

const cases = projectPath("tests/server/formats/import/cases");

async function importAll(files) {
  const tree = treeOf(new Map([...files].map(([path, content]) => [path, Buffer.from(content)])));
  const paths = tree.read("pasted.html") ? ["pasted.html"] : listDocuments(tree, "");
  const imported = [];
  for await (const one of importDocuments(tree, paths, {
    limits: readSettings({}),
    fragment: paths[0] === "pasted.html",
  }))
    imported.push(one);
  return imported;
}

const shortened = (source) => source.replace(/(?<=\/media\/\w{6})\w{58}/g, "…");

test.each(readdirSync(cases))("%s gives the MDX and the warnings beside it", async (name) => {
  const imported = await importAll(await readTree(join(cases, name, "input")));
  for (const { slug, source, draft } of imported) {
    await expect(shortened(source)).toMatchFileSnapshot(
      join(cases, name, draft ? "drafts" : "articles", `${slug}.mdx`),
    );
    expect((await compile(source)).errors).toEqual([]);
  }
  const warnings = imported.flatMap(({ diagnostics }) =>
    diagnostics.map(({ file, line, code }) => `${file}:${line} ${code}\n`),
  );
  await expect(warnings.join("")).toMatchFileSnapshot(join(cases, name, "warnings.txt"));
});

test.each([
  ["Windows line ends and a mark", (text) => `\ufeff${text.replaceAll("\n", "\r\n")}`],
  ["old Mac line ends", (text) => text.replaceAll("\n", "\r")],
  ["UTF-16", (text) => iconv.encode(text, "utf-16le", { addBOM: true })],
])("every case reads the same with %s", async (_, save) => {
  for (const name of readdirSync(cases)) {
    const files = await readTree(join(cases, name, "input"));
    const saved = [...files].map(([path, bytes]) => [
      path,
      /\.(?:mdx?|qmd|ipynb|html)$/.test(path) ? save(String(bytes)) : bytes,
    ]);
    expect(await importAll(saved)).toEqual(await importAll(files));
  }
});

test("a Word file keeps its structure, pictures, notes and equations", async () => {
  const [{ source, files, diagnostics }] = await importAll([["Tide report.docx", await wordFile(png(4, 4))]]);
  expect(shortened(source).replace(/\/media\/\w+…/, "/media/…")).toBe(
    [
      "# Tides",
      "## Causes",
      "The **moon** pulls: $\\frac{m}{r^2}$[^1]",
      "$$\n\\sum_i^n x\n$$",
      "q",
      '![A pier](/media/….png "The pier")',
      "- Spring\n  - Full moon\n- Neap",
      "[^1]: And the sun.\n",
    ].join("\n\n"),
  );
  expect([files.length, diagnostics.map(({ code }) => code)]).toEqual([1, ["equation-lost"]]);
});

test("a Word worksheet keeps its numbers, gaps and signs, and not its hidden answer", async () => {
  const [{ source }] = await importAll([["Sheet.docx", await worksheet(png(4, 4))]]);
  expect(source.split("---\n\n")[1]).toBe(
    "1. Six sevens? Think.\n2. <u>One</u> cat \\_\\_\\_\\_\n\nThen:\n\n3. 5 Ω\n\nAnew:\n\n1. First\n",
  );
});

test("a Word style can number a paragraph, and hide text", async () => {
  const [{ source }] = await importAll([["Sheet.docx", await styledWorksheet(png(4, 4))]]);
  expect(source.split("---\n\n")[1]).toBe("1. Six sevens?\n\nThink.\n\n2. Seven eights?\n");
});

test("a Pandoc table may have rows of several lines", async () => {
  const table = [
    "--------------------------",
    "Kind of      What it does",
    "tide",
    "----------   -------------",
    "Spring       Runs high,",
    "             and low.",
    "",
    "Neap         Little",
    "--------------------------",
  ];
  const [{ source }] = await importAll([["a.qmd", `Before.\n\n${table.join("\n")}\n\nAfter.`]]);
  expect(source).toContain(
    "Before.\n\n| Kind of tide | What it does |\n|---|---|\n| Spring | Runs high, and low. |\n| Neap | Little |\n\nAfter.",
  );
});

test("what Quarto and knitr keep from readers stays out", async () => {
  const [{ source, diagnostics }] = await importAll([
    [
      "a.qmd",
      'Ask [secret]{.content-hidden} this.\n\n::: {.content-visible when-profile="teacher"}\nsecret\n:::\n\n```{r setup, include=FALSE}\nknitr::opts_chunk$set(echo = FALSE)\n```\n\n```{r}\nsecret <- 1\n```\n\n```{r, echo=TRUE}\nshown <- 1\n```',
    ],
  ]);
  expect(source).not.toContain("secret");
  expect(source).toContain("shown <- 1");
  expect(diagnostics.map(({ code }) => code)).toEqual(["no-counterpart", "not-run"]);
});

test("R Markdown keeps its pictures, references and simple tables", async () => {
  const text = [
    "## Method {#how}",
    "See Section \\@ref(how) and Figure \\@ref(fig:flow).",
    '```{r flow, echo=FALSE, fig.cap="A flow", fig.alt="Boxes"}\nknitr::include_graphics("a.png")\n```',
    "Name     Mark\n-----    -----\nAnn      12\n         9",
    "Table: Marks",
  ];
  const [{ source, diagnostics }] = await importAll([
    ["a.Rmd", text.join("\n\n")],
    ["a.png", png(2, 2)],
  ]);
  expect(diagnostics).toEqual([]);
  expect(source).toContain("See Section [Method](#how) and [@fig:flow].");
  expect(source).toMatch(/^!\[Boxes\]\(\/media\/\w+\.png "A flow \{#fig:flow\}"\)$/m);
  expect(source).toContain("| Name | Mark |\n|---|---|\n| Ann | 12 |\n|  | 9 |\n\n**Marks**");
});

test("a list that is pasted from Word nests by its styles", async () => {
  const item = (style, list) => `<p class="${style}" style="mso-list:l${list} level1 lfo1">${style}</p>`;
  const [{ source }] = await importAll([
    ["pasted.html", item("MsoListBullet", 0) + item("MsoListBullet2", 1)],
  ]);
  expect(source).toBe("- MsoListBullet\n  - MsoListBullet2\n");
});

test.each([
  ["Eva Maier, Jan Roth und Hans von Berg", ["Eva Maier", "Jan Roth", "Hans von Berg"]],
  ["Lagrange et Laplace", ["Lagrange", "Laplace"]],
  ["José Ortega y Gasset", ["José Ortega y Gasset"]],
  ["Amt für Wald und Natur", ["Amt für Wald und Natur"]],
  ['["Curie, Marie", "Meitner, Lise"]', ["Curie, Marie", "Meitner, Lise"]],
])("the author %s is %j", async (author, people) => {
  const [{ source }] = await importAll([["a.md", `---\nauthor: ${author}\n---\nWords.`]]);
  expect(splitAuthors(/^author: (.*)/m.exec(source)[1])).toEqual(people);
});

test("a fence in a form that the compiler reads is left as it is", async () => {
  const fence = '```ts filename={"a b.ts"} highlight="1"\nlet a;\n```\n';
  const [{ source }] = await importAll([["a.mdx", fence]]);
  expect(source).toContain(fence);
});

test.each([`{alt="A green circle"}`, `{alt='A green circle'}`, `{fig-alt="A green circle" .wide}`])(
  "a picture's %s is its alt text",
  async (given) => {
    const [{ source }] = await importAll([
      ["a.md", `![](a.png)${given}`],
      ["a.png", png(2, 2)],
    ]);
    expect(source).toMatch(/^!\[A green circle\]\(\/media\/\w+\.png\)$/m);
  },
);

test("the files of every kind of figure are uploaded", async () => {
  const text = `<Map src="a.csv" shapes="a.topojson" />\n\n<Map shapes="us" />\n\n<Timeline src="a.csv" />\n\n<Compare before="a.png" after="a.png" />`;
  const [{ source, diagnostics }] = await importAll([
    ["a.md", text],
    ["a.csv", "a,b\nx,1"],
    ["a.topojson", "{}"],
    ["a.png", png(2, 2)],
  ]);
  expect([source.match(/"\/media\/|"us"/g).length, diagnostics]).toEqual([6, []]);
});

test("a callout may be of any kind", async () => {
  const [{ source }] = await importAll([["a.md", "!!! constructor\n    Words."]]);
  expect(source).toContain('title="Constructor"');
});

test.each([
  ["a.docx", "not a ZIP", /save it as \.docx/],
  ["a.ipynb", '{"cells": [', /Open it in Jupyter/],
  ["a.md", png(2, 2), /not text/],
])("a broken %s is an error that names the cure", async (name, content, message) => {
  const [{ source, diagnostics }] = await importAll([[name, content]]);
  expect([source, diagnostics]).toEqual([
    undefined,
    [expect.objectContaining({ severity: "error", message: expect.stringMatching(message) })],
  ]);
});

test("a link uploads no settings or source, and a file that includes itself ends", async () => {
  const [{ files, diagnostics }] = await importAll([
    ["a.qmd", "[a](.env) [b](run.py) ![c](.secrets/keys.json)\n\n{{< include a.qmd >}}\n"],
    ...[".env", "run.py", ".secrets/keys.json"].map((path) => [path, "secret"]),
  ]);
  expect([files, diagnostics.map(({ code }) => code).sort()]).toEqual([
    [],
    ["file-missing", "include-loop", "link-missing", "link-missing"],
  ]);
});

test.each([
  ["Words.", ["stale-results"], true],
  ["Newer words.", ["not-run"], false],
])("Quarto's stored results are used only with the same prose: %s", async (prose, codes, shown) => {
  const markdown = "Words.\n\n::: {.cell-output-display}\n![](a_files/figure-html/b.png){width=672}\n:::\n";
  const [{ source, diagnostics }] = await importAll([
    ["a.qmd", `${prose}\n\n\`\`\`{r}\nplot(x)\n\`\`\`\n`],
    ["_freeze/a/execute-results/html.json", JSON.stringify({ hash: "older", result: { markdown } })],
    ["_freeze/a/figure-html/b.png", png(2, 2)],
  ]);
  expect([diagnostics.map(({ code }) => code), source.includes(prose), source.includes("/media/")]).toEqual([
    codes,
    true,
    shown,
  ]);
});

test("the examples of CommonMark read the same after importing, but for their missing files", {
  tags: ["slow"],
}, async () => {
  const changed = [];
  for (const { number, markdown } of spec.tests) {
    const text = markdown.replaceAll("→", "\t");
    const [{ source, diagnostics }] = await importAll([["a.md", `# Title\n\n${text}`]]);
    if (
      diagnostics.length === 0 &&
      (await compile(source)).html !== (await compile(`# Title\n\n${text}`)).html
    )
      changed.push(number);
  }
  // Spaces at the very end of the text.
  expect(changed).toEqual([118]);
});
