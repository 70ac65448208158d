/** Finding a place in the manual, by words or by a diagnostic's code. */
import Slugger from "github-slugger";
import { fold } from "../../formats/fold.ts";

export interface Found {
  href: string;
  title: string;
  excerpt: string;
}

/** The sections that have every word, those that are headed by them first. */
export function findInManual(pages: Map<string, string>, query: string): Found[] {
  const words = fold(query).split(/\s+/).filter(Boolean).slice(0, 10);
  const found = [...pages].flatMap(([path, source]) => {
    const slugger = new Slugger();
    const [, ...sections] = source
      .replace(/^(`{3,}).*?^\1$/gms, (code) => code.replaceAll("\n", " "))
      .split(/^#+ /m);
    const plain = sections.map((section) =>
      section.replace(/\]\(.*?\)|[`*[]|-{3,}|\b_|_\b/g, "").replace(/ *\|[\s|]*/g, " · "),
    );
    const [page = ""] = plain[0]?.split("\n") ?? [];
    return plain.flatMap((section, index) => {
      const [heading = "", ...lines] = section.split("\n");
      const [title, text, anchor] = [
        index ? `${page}: ${heading}` : page,
        lines.join(" "),
        slugger.slug(heading),
      ];
      const [inTitle, inText] = [fold(title), fold(text)];
      const scores = words.map(
        (word) => (inTitle.includes(word) ? 6 : 0) + Math.min(5, inText.split(word).length - 1),
      );
      const start = Math.max(0, inText.indexOf(words[0] ?? "") - 80);
      const excerpt = `${start ? "…" : ""}${text.slice(start, start + 220).trim()}…`;
      return scores.includes(0)
        ? []
        : { href: `${path}#${anchor}`, title, excerpt, score: scores.reduce((sum, one) => sum + one, 0) };
    });
  });
  return found
    .filter(({ score }) => score > 0)
    .sort((one, other) => other.score - one.score)
    .slice(0, 20);
}

/** The first that matches a code explains it. */
export const explanations: [code: RegExp, path: string][] = [
  [/pandasuite/, "pack-developers/foreign-packs"],
  [/manifest|entry/, "pack-developers/reference/archives#the-manifest"],
  [/zip|file-(?:damaged|refused)|name-encoding|letter-case|pack-large/, "pack-developers/reference/archives"],
  [/librar|build|outside-url|snapshot|trial/, "pack-developers/libraries"],
  [/pack-error/, "pack-developers/reference/sandbox"],
  [/citation|bibliography|label/, "authors/citing"],
  [/maths/, "authors/reference/markdown#maths"],
  [/step|show|region|unmatched/, "authors/stories"],
  [/column|table|data/, "authors/state#data-files"],
  [/state|binding|expression|derived|marker|event|unknown-name/, "authors/state"],
  [/question|key$/, "authors/questions"],
  [/handler/, "operators/handlers"],
  [/cue|target/, "authors/writing#cues"],
  [/widget/, "authors/writing#widget-ids"],
  [/pack|version|prop|front-matter/, "authors/writing"],
  [/attribute|component|misplaced|children/, "authors/reference/components"],
  [/media|picture|file/, "authors/media"],
  [/font/, "authors/print"],
  [/document|import|convert/, "authors/importing"],
  [/draft|date|check|preview/, "authors/editor#publishing"],
  [/^/, "authors/reference/markdown"],
];
