import { quote } from "../../base/diagnostics.ts";
import type { Report } from "../../formats/article/tree/report.ts";
import type { Outline } from "../../formats/article/widgets/stored-outline.ts";
import { lettersWithoutFont } from "../../platform/fonts.ts";

/** Debian's names. The first that fits a character is its cure. */
const packages: [RegExp, string][] = [
  [/[\p{scx=Han}\p{scx=Hiragana}\p{scx=Katakana}\p{scx=Hangul}\uff00-\uffef]/u, "fonts-noto-cjk"],
  [/[\p{Extended_Pictographic}\p{Emoji_Presentation}]/u, "fonts-noto-color-emoji"],
  [/./u, "fonts-noto-core"],
];

/** One warning for each font that the PDF needs and the server lacks. */
export async function checkFonts(letters: Outline["letters"], report: Report): Promise<void> {
  const named = new Set<string | undefined>();
  for (const { text, at } of letters ?? []) {
    for (const letter of await lettersWithoutFont(text)) {
      const cure = packages.find(([kind]) => kind.test(letter))?.[1];
      if (named.has(cure)) continue;
      named.add(cure);
      report.warn(
        "missing-font",
        `The PDF will have empty boxes for ${quote(letter)} and others like it, because the server has no font for them. The page is not affected. Ask the operator to install ${cure}.`,
        at,
      );
    }
  }
}
