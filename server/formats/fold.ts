const spelt: Record<string, string> = {
  æ: "ae",
  œ: "oe",
  ß: "ss",
  ø: "o",
  ł: "l",
  đ: "d",
  ð: "d",
  þ: "th",
  ı: "i",
  ħ: "h",
  ς: "σ",
  ى: "ي",
  ی: "ي",
  ک: "ك",
  ـ: "",
};
const special = new RegExp(`[${Object.keys(spelt).join("")}]`, "g");

/** Text as someone types it who has no key for its accents, ligatures or vowel points. */
export function fold(text: string): string {
  if (/^[ -~]*$/.test(text)) return text.toLowerCase();
  return text
    .normalize("NFKD")
    .toLowerCase()
    .replace(/(?=\p{M})[\u0300-\u036f\u0591-\u05c7\u064b-\u0670]/gu, "")
    .replace(special, (letter) => spelt[letter] ?? letter)
    .normalize("NFC");
}
