/** What a reader's query asks for, in one language. */
import { fold } from "../../formats/fold.ts";
import type { Passage } from "../../formats/passages/passages.ts";
import { type Analyser, type Word, wholeTerm } from "../../formats/passages/words.ts";

export interface Wanted {
  /** An article must hold one of these. */
  terms: string[];
  /** Or, failing that, a word that starts so. */
  start?: string;
}

export interface Query {
  words: Wanted[];
  /** The words of each phrase. */
  phrases: Word[][];
}

const mostWords = 10;
const quoted = /["“”„«»「」]([^"“”„«»「」]+)["“”„«»「」]/g;

export function readQuery(text: string, analyse: Analyser): Query {
  const phrases = [...text.matchAll(quoted)]
    .map(([, inside = ""]) => analyse(inside, true))
    .filter(({ length }) => length);
  const loose = text.replace(quoted, " ");
  const words = analyse(loose, true).flatMap(({ term, other, plain, to }): Wanted[] => {
    const starred = loose[to] === "*";
    if (!term && !starred) return [];
    // Two letters start too many words, but two syllables do not.
    const telling = plain.length > 2 || /\p{sc=Hangul}|\p{sc=Han}/u.test(plain);
    const terms = term ? [...new Set([term, other])] : [wholeTerm(plain)];
    return [{ terms, start: starred || telling ? wholeTerm(plain) : undefined }];
  });
  // A phrase's rarer words narrow the search most.
  const exact = phrases
    .flat()
    .toSorted((a, b) => Number(!a.term) - Number(!b.term))
    .map(({ plain }) => ({ terms: [wholeTerm(plain)] }));
  const distinct = new Map<string, Wanted>([...words, ...exact].map((word) => [word.terms.join(), word]));
  return { words: [...distinct.values()].slice(0, mostWords), phrases };
}

/** The words of a text that stand as the phrase has them. */
function findPhrase(phrase: Word[], words: Word[]): Word[] {
  return words.flatMap((_, at) =>
    phrase.every(({ plain }, index) => words[at + index]?.plain === plain)
      ? words.slice(at, at + phrase.length)
      : [],
  );
}

export function holdsPhrases({ phrases }: Query, passages: Passage[], analyse: Analyser): boolean {
  return phrases.every((phrase) =>
    passages.some(({ text }) => mayHold(text, phrase) && findPhrase(phrase, analyse(text, true)).length > 0),
  );
}

/** A quick test, which spares analysing most passages. */
function mayHold(text: string, phrase: Word[]): boolean {
  const folded = fold(text).replaceAll("’", "'");
  return phrase.every(({ plain }) => folded.includes(plain));
}

/** An analyser under which each word that the query matches has one of `terms`. */
export function markFor(
  { words, phrases }: Query,
  analyse: Analyser,
): { terms: string[]; analyse: Analyser } {
  const loose = words.filter(({ terms, start }) => start || !terms[0]?.startsWith(wholeTerm("")));
  return {
    terms: [...loose, ...phrases].map((_, index) => `#${index}`),
    analyse(text) {
      const all = analyse(
        text,
        phrases.length > 0 || loose.some(({ terms }) => terms[0]?.startsWith(wholeTerm(""))),
      );
      const inPhrases = phrases.map((phrase) => new Set(findPhrase(phrase, all)));
      return all.map((word) => {
        const at = loose.findIndex(
          ({ terms, start }) =>
            terms.includes(word.term) ||
            terms.includes(word.other) ||
            (start && wholeTerm(word.plain).startsWith(start)),
        );
        const phrase = inPhrases.findIndex((found) => found.has(word));
        word.term = at >= 0 ? `#${at}` : phrase >= 0 ? `#${loose.length + phrase}` : "";
        return word;
      });
    },
  };
}
