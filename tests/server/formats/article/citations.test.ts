import { expect, test } from "vitest";
import { compile } from "../../../support/articles.ts";

const fenced = (text) => `\n\n\`\`\`bibliography\n${text}\n\`\`\``;
const bibtex = fenced(String.raw`@string{bstj = "Bell System Technical Journal"}
@article{shannon, author = {Shannon, Claude E.}, title = {A Mathematical Theory of Communication}, journal = bstj,
  volume = 27, number = 3, pages = {379--423}, year = 1948, doi = {10.1002/j.1538-7305.1948.tb01338.x}}
@book{goedel:1940, author = {Kurt G{\"o}del}, title = {The Consistency of the Continuum Hypothesis},
  publisher = {Princeton University Press}, year = 1940}
@misc{unused, title = {Never cited}}`);
const words = ({ html }) => html.replace(/<\/(?:p|h2|li)>/g, "|").replace(/<(?:"[^"]*"|[^>"])*>/g, "");

test("citations are numbered in reading order, and only what is cited is listed", async () => {
  const compiled = await compile(
    `A [@goedel:1940]. B [see @shannon, p. 3; @goedel:1940]. C [@shannon; @goedel:1940]. \`[@unused]\`${bibtex}`,
  );
  expect(words(compiled).split("|")).toEqual([
    "A [1]. B [see 2, p. 3; 1]. C [2, 1]. [@unused]",
    "References",
    "K. Gödel. The Consistency of the Continuum Hypothesis. Princeton University Press, 1940. ",
    "C. E. Shannon. A Mathematical Theory of Communication. Bell System Technical Journal, 27(3), pp. 379–423, 1948. https://doi.org/10.1002/j.1538-7305.1948.tb01338.x",
    "",
  ]);
  expect(compiled.html).toMatch(/href="#cb-ref-2".*<li id="cb-ref-2">C\. E\./);
  expect(compiled.codes).toEqual([]);
});

const item = {
  id: "w3",
  title: "<script>HTML</script>",
  author: [{ literal: "W3C" }],
  issued: { "date-parts": [[2014]] },
  URL: "javascript:alert(1)",
  page: {},
};
test.each([
  ["a block", `See [@w3].\n\n## Sources${fenced(JSON.stringify([item]))}`],
  ["the front matter", `---\nreferences: ${JSON.stringify([item])}\n---\n\nSee [@w3].\n\n## Sources`],
])("CSL JSON in %s stays text, and goes under the author's own heading", async (_, source) => {
  const compiled = await compile(source);
  expect(words(compiled)).toBe("See [1].|Sources|W3C. &lt;script>HTML&lt;/script>. 2014. |");
  expect(compiled.html).not.toContain("javascript");
});

test("without a bibliography, a name in brackets is only text", async () => {
  expect(await compile("Thanks, [@octocat].")).toMatchObject({
    html: "<p>Thanks, [@octocat].</p>",
    codes: [],
  });
});

test.each([
  [
    `One\ntwo [@shanon].${bibtex}`,
    { code: "unknown-citation", line: 2, column: 5 },
    'Did you mean "shannon"?',
  ],
  [
    `[@good]${fenced("@misc{good, title={Fine}}\n@misc{bad, title={Open}")}`,
    { code: "bad-bibliography", line: 5 },
    "@misc{bad",
  ],
  [`Text${fenced("[{")}`, { code: "bad-bibliography" }, "not valid CSL JSON"],
  [`Text${fenced('[{"title": "A"}]')}`, { code: "bad-bibliography" }, 'has no "id"'],
  [
    `Text${fenced("@misc{a, title={A}}\n@misc{a, title={B}}")}`,
    { code: "bad-bibliography" },
    "Two references",
  ],
  ["---\nbibliography: refs.bib\n---\n\nText", { code: "bad-bibliography", line: 2 }, "Upload it"],
  [
    "$$a \\label{eq:area}$$\n\nSee @eq:aera.",
    { code: "unknown-label", line: 3, column: 5 },
    'Did you mean "eq:area"?',
  ],
  ["$$a \\label{eq:a}$$\n\n$$b \\label{eq:a}$$", { code: "duplicate-label", line: 3 }, "Rename"],
])("%j has one warning", async (source, place, message) => {
  expect((await compile(source)).diagnostics).toMatchObject([
    { severity: "warning", ...place, message: expect.stringContaining(message) },
  ]);
});

test("figures and equations are mentioned by label, before or after they appear", async () => {
  const compiled =
    await compile(String.raw`See @fig:dot, [@fig:orbit], @ww_0, @eq:b, \eqref{eq:a} and \ref{eq:own}. Not me@fig:dot.

<Visual id="orbit">An *orbit*. {#fig:orbit}</Visual>

![A dot](https://example.com/dot.png "Unlike @fig:orbit. {#fig:dot}")

$$x$$

\begin{align} a &= 1 \label{eq:a} \\ z &= 0 \\ b &= \eqref{eq:a} \label{eq:b} \end{align}

$$c \tag{A} \label{eq:own}$$`);
  const links = [...compiled.html.matchAll(/<a href="(#.*?)">(.*?)<\/a>/g)].map(
    ([, href, text]) => `${text.replace("\u00a0", " ")} ${href}`,
  );
  expect(links).toEqual([
    "Figure 2 #cb-fig:dot",
    "Figure 1 #ww_0",
    "Figure 1 #ww_0",
    "Equation 2 #cb-eq:b",
    "(1) #cb-eq:a",
    "A #cb-eq:own",
  ]);
  for (const id of ["cb-fig:dot", "cb-eq:a", "cb-eq:b", "cb-eq:own"])
    expect(compiled.html).toContain(`id="${id}"`);
  expect(compiled.html).toContain('caption="Unlike Figure\u00a01."');
  expect(compiled.html).not.toContain("{#");
  expect(compiled.tree).toContain(JSON.stringify(String.raw`b &= \text{(1)} \tag{2} \end{align*}`).slice(1));
  expect(compiled.codes).toEqual([]);
});

test.each([
  [
    String.raw`@inproceedings{a, title = {Sorting in $O(n^2) \log n$ on $\mathbb{R}^n$}, booktitle = {Proceedings}, doi = {10.1000/978-0\_28}}`,
    "Sorting in O(n²) log n on ℝⁿ. In Proceedings. https://doi.org/10.1000/978-0_28",
  ],
  [
    "@phdthesis{a, title = {Levels}, school = {A university}, year = 2011}",
    "Levels. PhD thesis, A university, 2011.",
  ],
  ["@mastersthesis{a, title = {Levels}, school = {A university}}", "Levels. Master's thesis, A university."],
  [
    "@techreport{a, title = {Gauges}, institution = {An agency}, number = {TR-7}}",
    "Gauges. Technical report TR-7, An agency.",
  ],
  [
    "@misc{a, title = {Surges}, eprint = {2101.00001}, archivePrefix = {arXiv}}",
    "Surges. arXiv:2101.00001. https://arxiv.org/abs/2101.00001",
  ],
  [
    "@article{a, title = {Surges}, journal = {arXiv preprint arXiv:2101.00001}}",
    "Surges. arXiv preprint arXiv:2101.00001. https://arxiv.org/abs/2101.00001",
  ],
  [
    "@article{a, title = {Tea at $5}, journal = {Costs}, abstract = {It costs $5 a day.}}",
    "Tea at $5. Costs.",
  ],
  [
    String.raw`@misc{a, title = {Tables}, howpublished = {\url{https://example.com/a\_b}}}`,
    "Tables. https://example.com/a_b",
  ],
  [
    String.raw`@article{a, title = {Stars}, journal = {\apj}, volume = 3, number = 2}`,
    "Stars. The Astrophysical Journal, 3(2).",
  ],
  ["@book{a, title = {Tides}, publisher = {Ebb and Flow}}", "Tides. Ebb and Flow."],
  ["@article{a, title = {Tides}, journal = {Seas}, publisher = {A press}}", "Tides. Seas."],
  ["@book{a, author = {Gauss, CF}, title = {Tides}, edition = 2}", "C. F. Gauss. Tides. 2nd edition."],
  [
    "@incollection{a, author = {{A group}}, title = {Ebb}, crossref = {b}}\n@collection{b, editor = {{A board}}, title = {Tides}, year = 2001}",
    "A group. Ebb. In A board (ed.), Tides, 2001.",
  ],
])("%s is listed as a journal would", async (entry, listed) => {
  const compiled = await compile(`[@a]${fenced(entry)}`);
  expect([words(compiled).split("|")[2].trim(), compiled.codes]).toEqual([listed, []]);
});

test("a title keeps its italics and indices", async () => {
  const { html } = await compile(
    `[@a]${fenced(JSON.stringify({ id: "a", title: "<i>E. coli</i> at 10<sup>-3</sup> M" }))}`,
  );
  expect(html).toContain("<i>E. coli</i> at 10<sup>-3</sup> M");
});
