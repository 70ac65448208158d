import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { projectPath } from "../../../server/base/project.ts";
import { titleOf, toneOf } from "../../../server/formats/callouts.ts";
import { useSite } from "../../support/site.ts";

const site = useSite();
const read = (path) => readFileSync(projectPath(path), "utf8");
const folder = "server/formats/languages";
const english = JSON.parse(read(`${folder}/en.json`));
const parts = ["article", "entry", "server"];
const sources = ["server", "viewer"]
  .flatMap((top) => readdirSync(projectPath(top), { recursive: true }).map((file) => `${top}/${file}`))
  .filter((file) => /\.tsx?$/.test(file))
  .map((file) => ({ file, text: read(file) }));

test("what the source says is in the part that reaches it, and nothing there is left over", () => {
  const all = Object.assign({}, ...parts.map((part) => english[part]));
  const missing = sources.flatMap(({ file, text }) => {
    const words = /^server|components\/(?:chrome|question)\.tsx$/.test(file)
      ? all
      : file.startsWith("viewer/admin")
        ? english.entry
        : english.article;
    return [...text.matchAll(/\bsay\(\s*("(?:[^"\\]|\\.)*")/g)]
      .map(([, key]) => JSON.parse(key))
      .filter((key) => !(key in words));
  });
  expect(missing).toEqual([]);
  const isCallout = (key) => toneOf(key.replace(" ", "")) && titleOf(key.replace(" ", "")) === key;
  expect(
    Object.keys(all).filter(
      (key) => !isCallout(key) && !sources.some(({ text }) => text.includes(JSON.stringify(key))),
    ),
  ).toEqual([]);
});

test.each(readdirSync(projectPath(folder)))("%s has every phrase, with its blanks", (file) => {
  const shape = (language) =>
    parts.map((part) =>
      Object.entries(language[part]).map(([key, words]) => [
        key,
        Boolean(words),
        words.match(/{\w+}/g)?.sort(),
      ]),
    );
  expect(shape(JSON.parse(read(`${folder}/${file}`)))).toEqual(shape(english));
});

test("a page speaks its article's language, else the site's, and carries no other", async () => {
  const source = (lang) => `---
${lang ? `lang: ${lang}` : ""}
date: 2021-03-04
state: { n: 1234.5 }
references: [{ id: a, title: T, author: [{ family: A }, { family: B }], page: 1-2 }]
---

![Alt](https://example.com/a.png "Sea {#fig:sea}")

> [!WARNING]
> See @fig:sea [@a]. <Metric label="N" value={n} />`;
  for (const [slug, lang] of Object.entries({ german: "de-DE", plain: "", italian: "it" }))
    await site.publish(slug, source(lang));
  const expectWords = async (path, ...words) => {
    const html = await site.html(path);
    for (const word of words) expect(html, path).toContain(word);
    return html;
  };
  expect(await expectWords("/articles/plain", "Figure 1. ", "4 March 2021")).not.toContain('id="cb-words"');
  await site.api("PATCH", "/api/site", { language: "fr" });
  const german = [
    "Abbildung 1. ",
    "Abbildung\u00a01",
    "Warnung",
    "Literatur",
    "A und B",
    "S. 1–2",
    "4. März 2021",
    "1.234,5",
    '"Reply":"Antworten"',
  ];
  for (const path of ["/articles/german", "/articles/german/export.html"])
    expect(await expectWords(path, ...german)).not.toContain("Répondre");
  await expectWords("/articles/plain", '<html lang="fr"', "Avertissement", "Références", "4 mars 2021");
  await expectWords("/articles/italian", "Figure 1. ", "4 marzo 2021");
  await expectWords("/", "Se connecter");
  expect(await (await site.get("/articles/absent", { headers: { Accept: "text/html" } })).text()).toContain(
    "Il n’y a pas d’article",
  );
});
