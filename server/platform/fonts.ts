/** Which characters this machine's fonts can draw, as Fontconfig tells Chromium. */
import { execFile } from "node:child_process";
import { promisify } from "node:util";
import { LRUCache } from "lru-cache";

/** One byte for each code point. It is read again now and then, since the cure is to install a font. */
const coverage = new LRUCache<"all", Uint8Array>({
  max: 1,
  ttl: 60_000,
  async fetchMethod() {
    const drawn = new Uint8Array(0x110000);
    const options = { timeout: 20_000, maxBuffer: 2 ** 27 };
    const listing = await promisify(execFile)("fc-list", ["--format", "%{charset}\n"], options).catch(
      () => undefined,
    );
    // Systems without Fontconfig come with fonts for every script.
    if (!listing) return drawn.fill(1);
    for (const [, first = "", last = first] of listing.stdout.matchAll(/([\da-f]+)(?:-([\da-f]+))?/g))
      drawn.fill(1, Number.parseInt(first, 16), Number.parseInt(last, 16) + 1);
    return drawn;
  },
});

export async function lettersWithoutFont(text: string): Promise<string[]> {
  const drawn = await coverage.forceFetch("all");
  return [...text].filter((letter) => !drawn[letter.codePointAt(0) ?? 0]);
}
