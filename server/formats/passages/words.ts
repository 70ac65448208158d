/** Turns text into terms: words without their endings or accents, less those that every text has. */

import snowball from "snowball-stemmers";
import * as stopword from "stopword";
import { fold } from "../fold.ts";

/** The library's English list lacks most of the words that questions are made of. */
const moreEnglish = `why when whom whose does doing done not no so its she hers us will shall may just please tell
  explain mean means it's what's how's that's there's don't doesn't isn't aren't can't i'm yes ok okay`;

const languages: Record<string, [stemmer: string | undefined, stopWords: string[]]> = {
  ar: ["arabic", stopword.ara],
  ca: ["catalan", stopword.cat],
  cs: ["czech", stopword.ces],
  da: ["danish", stopword.dan],
  de: ["german", stopword.deu],
  en: ["english", [...stopword.eng, ...moreEnglish.split(/\s+/)]],
  es: ["spanish", stopword.spa],
  fi: ["finnish", stopword.fin],
  fr: ["french", stopword.fra],
  hu: ["hungarian", stopword.hun],
  it: ["italian", stopword.ita],
  ja: [undefined, stopword.jpn],
  nb: ["norwegian", stopword.nob],
  nl: ["dutch", stopword.nld],
  no: ["norwegian", stopword.nob],
  pt: ["portuguese", stopword.por],
  ro: ["romanian", stopword.ron],
  ru: ["russian", stopword.rus],
  sv: ["swedish", stopword.swe],
  tr: ["turkish", stopword.tur],
  zh: [undefined, stopword.zho],
};

/** `und` is any language whose words are matched as they are written. */
export function languageOf(tag = "en"): string {
  const primary = tag.split("-")[0]?.toLowerCase() ?? "";
  return Object.hasOwn(languages, primary) ? primary : "und";
}

export interface Word {
  /** Empty for a word that every text has. */
  term: string;
  /** A second term: that of its spelling without accents, or of a Korean word without its particle. */
  other: string;
  /** The whole word, without accents. */
  plain: string;
  from: number;
  to: number;
}

/** With `all`, it also gives the words that every text has. */
export type Analyser = (text: string, all?: boolean) => Word[];

const unspaced = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Thai}\p{sc=Lao}\p{sc=Khmer}\p{sc=Myanmar}]/u;
const segmenter = new Intl.Segmenter("und", { granularity: "word" });
const particle =
  /(?<=.)들?(?:(?:에서|에게|한테|으로|부터|까지|처럼|보다|[에로와과])[는도만의]?|입니다|이다|이란|[은는이가을를의도만])$/u;

const commonWords = new Map<string, Set<string>>();

const bounded = (term: string): string => fold(term).slice(0, 40).toWellFormed();

/** It remembers the words that it has met, so make one for each piece of work. */
export function createAnalyser(language: string): Analyser {
  const [algorithm, stopWords = []] = languages[language] ?? [];
  const stemmer = algorithm ? snowball.newStemmer(algorithm) : undefined;
  const common = commonWords.get(language) ?? new Set([...stopWords, ...stopWords.map(fold)]);
  commonWords.set(language, common);
  const stem = (word: string): string => bounded(stemmer?.stem(word) ?? word);
  const known = new Map<string, Omit<Word, "from" | "to">>();
  const read = (written: string): Omit<Word, "from" | "to"> => {
    const word = written.normalize("NFKC").toLowerCase().replaceAll("’", "'");
    const plain = bounded(word);
    const term = common.has(word) ? "" : stem(word);
    const bare = plain.replace(particle, "");
    const forms = { term, other: term && bare !== word ? stem(bare) : term, plain };
    known.set(written, forms);
    return forms;
  };
  // In English an apostrophe is inside a word. In French or Italian it is between two.
  const run =
    language === "en" ? /[\p{L}\p{N}\p{M}]{1,200}(?:['’]\p{L}{1,2}\b)?/gu : /[\p{L}\p{N}\p{M}]{1,200}/gu;
  return (text, all) => {
    const words: Word[] = [];
    for (const { 0: letters, index: start } of text.matchAll(run)) {
      const parts = unspaced.test(letters) ? segmenter.segment(letters) : [{ segment: letters, index: 0 }];
      for (const { segment, index } of parts) {
        const forms = known.get(segment) ?? read(segment);
        if (all ? forms.plain : forms.term)
          words.push({
            term: forms.term,
            other: forms.other,
            plain: forms.plain,
            from: start + index,
            to: start + index + segment.length,
          });
      }
    }
    return words;
  };
}

/** A whole word as the index knows it, apart from the stems. */
export const wholeTerm = (plain: string): string => `=${plain}`;

/** Every term under which a word is found. */
export function formsOf({ term, other, plain }: Word): string[] {
  return [...new Set([term, other, wholeTerm(plain)])].filter(Boolean);
}

/** An analyser that gives a text's words the term of the question's word that they match. */
export function analyseFor(question: string, analyse: Analyser): Analyser {
  const asked = new Map(
    analyse(question).flatMap(
      ({ term, other }) =>
        [
          [other, term],
          [term, term],
        ] as const,
    ),
  );
  return (text) =>
    analyse(text).map((word) => ({
      ...word,
      term: asked.get(word.term) ?? asked.get(word.other) ?? word.term,
    }));
}

export const termsOf = (analyse: Analyser, text: string): string[] => [
  ...new Set(analyse(text).map(({ term }) => term)),
];
