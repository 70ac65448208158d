/** The words that Cuebook itself shows a reader. The English is the key to the others: see server/formats/languages/. */
export type Words = Record<string, string>;

let words: Words | undefined;

/** For a server, round work that does not wait. A browser finds the words in its page. */
export function withWords<Result>(given: Words, work: () => Result): Result {
  const before = words;
  words = given;
  try {
    return work();
  } finally {
    words = before;
  }
}

/** `{name}` in the text stands for that value. */
export function say(english: string, values: Record<string, unknown> = {}): string {
  words ??= JSON.parse(globalThis.document?.getElementById("cb-words")?.textContent ?? "{}") as Words;
  return (Object.hasOwn(words, english) ? String(words[english]) : english).replace(
    /{(\w+)}/g,
    (whole, name) => `${values[name] ?? whole}`,
  );
}

/** The language of those words, which is English where Cuebook lacks the page's. */
export function tongue(): { lang: string; dir: string } {
  return { lang: say("en"), dir: say("ltr") };
}

/** A sentence in three parts, with `link` in place of its `{link}`. */
export function around<Link>(sentence: string, link: Link): [string, Link, string] {
  const [before = "", ...after] = sentence.split("{link}");
  return [before, link, after.join("{link}")];
}

/** The server's refusal. One for too many requests has numbers in it, and is told more simply. */
export function sayRefusal(status: number, message: string): string {
  return status === 429 && tongue().lang !== "en" ? say("Too many requests. Try again later.") : say(message);
}
