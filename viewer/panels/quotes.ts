/** How a quote is found in a text. The server and the page must agree, so both use this. */

export interface Quote {
  quote: string;
  prefix?: string;
  suffix?: string;
}

/** White space differs between source, page and selection, so it is left out of every comparison. */
export const squash = (text: string): string => text.replace(/\s+/g, "");

/** Where it starts in squashed text, or -1. Of several places, the one whose surroundings fit best. */
export function findQuote(text: string, { quote, prefix = "", suffix = "" }: Quote): number {
  const [wanted, before, after] = [squash(quote), squash(prefix), squash(suffix)];
  let [best, bestFit] = [-1, -1];
  for (let at = wanted ? text.indexOf(wanted) : -1; at >= 0; at = text.indexOf(wanted, at + 1)) {
    let [left, right] = [0, 0];
    while (left < before.length && text[at - 1 - left] === before.at(-1 - left)) left++;
    while (right < after.length && text[at + wanted.length + right] === after[right]) right++;
    if (left + right > bestFit) [best, bestFit] = [at, left + right];
  }
  return best;
}
