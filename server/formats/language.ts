/** The languages that Cuebook speaks to readers. */

import { type Words, withWords } from "../../viewer/stage/words.ts";
import ar from "./languages/ar.json" with { type: "json" };
import de from "./languages/de.json" with { type: "json" };
import en from "./languages/en.json" with { type: "json" };
import es from "./languages/es.json" with { type: "json" };
import fr from "./languages/fr.json" with { type: "json" };
import ja from "./languages/ja.json" with { type: "json" };
import pt from "./languages/pt.json" with { type: "json" };
import zh from "./languages/zh.json" with { type: "json" };

/** Who says the words: the scripts of an article, those of the sign-in pages, or only the server. */
type Part = "article" | "entry" | "server";

const languages = new Map<string, Record<Part, Words>>(Object.entries({ en, de, fr, es, pt, ja, zh, ar }));
const merged = new Map(
  [...languages].map(([code, { article, entry, server }]) => [code, { ...article, ...entry, ...server }]),
);

const codeOf = (lang = "en"): string => lang.toLowerCase().replace(/-.*/, "");

/** Runs work that does not wait, with `say` speaking that language. */
export function inLanguage<Result>(lang: string | undefined, work: () => Result): Result {
  return withWords(merged.get(codeOf(lang)) ?? {}, work);
}

/** What a page must carry for its scripts, as JSON that is safe in a script element. For English, nothing. */
export function wordsFor(lang: string | undefined, part: Exclude<Part, "server">): string | undefined {
  const words = codeOf(lang) === "en" ? undefined : languages.get(codeOf(lang))?.[part];
  return words && JSON.stringify(words).replaceAll("<", "\\u003c");
}
