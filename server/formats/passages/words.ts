/** Turns text into terms: words without their endings or accents, less those that every text has. */
import snowball from "snowball-stemmers";
import * as stopword from "stopword";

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
  term: string;
  from: number;
  to: number;
}

export type Analyser = (text: string) => Word[];

const unspaced = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Thai}\p{sc=Lao}\p{sc=Khmer}]/u;
const segmenter = new Intl.Segmenter("und", { granularity: "word" });

/** It remembers the words that it has met, so make one for each piece of work. */
export function createAnalyser(language: string): Analyser {
  const [algorithm, stopWords = []] = languages[language] ?? [];
  const stemmer = algorithm ? snowball.newStemmer(algorithm) : undefined;
  const known = new Map(stopWords.map((word) => [word, ""]));
  const toTerm = (written: string): string => {
    const word = written.normalize("NFKC").toLowerCase().replaceAll("’", "'");
    const term =
      known.get(word) ??
      (stemmer?.stem(word) ?? word)
        .normalize("NFD")
        .replace(/[\u0300-\u036f]/g, "")
        .slice(0, 40)
        .toWellFormed();
    known.set(word, term);
    return term;
  };
  // In English an apostrophe is inside a word. In French or Italian it is between two.
  const run =
    language === "en" ? /[\p{L}\p{N}\p{M}]{1,200}(?:['’]\p{L}{1,2}\b)?/gu : /[\p{L}\p{N}\p{M}]{1,200}/gu;
  return (text) => {
    const words: Word[] = [];
    for (const { 0: letters, index: start } of text.matchAll(run)) {
      const parts = unspaced.test(letters) ? segmenter.segment(letters) : [{ segment: letters, index: 0 }];
      for (const { segment, index } of parts) {
        const term = toTerm(segment);
        if (term) words.push({ term, from: start + index, to: start + index + segment.length });
      }
    }
    return words;
  };
}

export const termsOf = (analyse: Analyser, text: string): string[] => [
  ...new Set(analyse(text).map(({ term }) => term)),
];
